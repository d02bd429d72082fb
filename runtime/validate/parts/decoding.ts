// Between JSON and the values that it cannot hold. The build has marked where each of those stands.
import { forEachSubschema, setOwn, typesOf } from "../../schema/schema.js";
import { childCursor, type Cursor, rootCursor } from "../interpret/cursor.js";
import { Evaluation } from "../interpret/evaluation.js";
import { isObject, type Key, keysOf, memberOf, type Members } from "../json.js";
import { NATIVE, type Native } from "../natives.js";
import { type Bundle, TARGET, type SchemaNode } from "../load/node.js";
import type { Outcome } from "../interpret/outcome.js";
import type { PreparedSchema } from "../prepared-schema.js";
import type { NativeCheck } from "../vocabulary.js";
import { Conversion } from "./conversion.js";

interface Codec {
  /** Throws for a JSON value that nothing of this kind can be made of exactly. */
  decode(json: never): unknown;
  /** `undefined` for a value of another kind, or one that its JSON form would change. */
  encode(value: unknown, node: SchemaNode): unknown;
  /** What a JSON value must be. */
  rule: string;
}

function unless<Value>(isWrong: boolean, value: Value): Value {
  if (isWrong) throw new RangeError();
  return value;
}

/** Unlike `instanceof`, this holds across realms. */
const isA = (name: string, value: unknown) => ({}).toString.call(value) === `[object ${name}]`;

/** `u` is put back where it is needed. */
const hasNoFlags = ({ flags }: RegExp) => flags === "" || flags === "u";

const DAY = 86_400_000;

const mapOf = (toKey: (name: string) => unknown, keyType: string): Codec => ({
  decode: (object: Members) =>
    new Map(
      Object.entries(object).map(([name, value]) => [
        unless(String(toKey(name)) !== name, toKey(name)),
        value,
      ]),
    ),
  encode(value) {
    const entries = isA("Map", value) ? [...(value as Map<string, unknown>)] : undefined;
    return entries?.every(([key]) => typeof key === keyType) ? Object.fromEntries(entries) : undefined;
  },
  rule: "must have names that are numbers as JavaScript writes them",
});

const CODECS: Record<Native, Codec> = {
  Date: {
    decode(text: string) {
      const date = new Date(text.toUpperCase());
      return unless(Number.isNaN(date.getTime()), date);
    },
    encode(value, { format }) {
      const time = isA("Date", value) ? (value as Date).getTime() : NaN;
      if (Number.isNaN(time)) return undefined;
      const text = new Date(time).toISOString();
      return format === "date" && time % DAY === 0 ? text.slice(0, -14) : text;
    },
    rule: "must be a time that a Date can hold",
  },
  URL: {
    decode: (text: string) => new URL(text),
    encode: (value) => (isA("URL", value) ? (value as URL).href : undefined),
    rule: "must be an address that a URL can hold",
  },
  RegExp: {
    // Without the flag, `\p{L}` and a character past U+FFFF would mean something else.
    decode: (source: string) => new RegExp(source, /\\[pPu]\{|[\ud800-\udbff]/.test(source) ? "u" : ""),
    encode: (value) =>
      isA("RegExp", value) && hasNoFlags(value as RegExp) ? (value as RegExp).source : undefined,
    rule: "must be a valid regex",
  },
  bigint: {
    decode: (json: number | string) =>
      BigInt(
        unless(
          typeof json === "string" ? !/^(?:0|-?[1-9]\d*)$/.test(json) : !Number.isSafeInteger(json),
          json,
        ),
      ),
    encode: (value, node) =>
      typeof value !== "bigint"
        ? undefined
        : typesOf(node).includes("string")
          ? String(value)
          : Number(value),
    rule: "must be an integer in decimal digits",
  },
  Set: {
    decode: (items: unknown[]) => new Set(items),
    encode: (value) => (isA("Set", value) ? [...(value as Set<unknown>)] : undefined),
    rule: "must be an array",
  },
  Map: mapOf(String, "string"),
  "Map of number keys": mapOf(Number, "number"),
  "Map of bigint keys": mapOf(BigInt, "bigint"),
};

const codecOf = (node: SchemaNode): Codec | undefined => CODECS[node[NATIVE] as Native];

const UNSAFE = `must be within ±${Number.MAX_SAFE_INTEGER}, past which a JSON number loses digits`;

function checkOf(native: string): NativeCheck {
  const { decode, rule } = CODECS[native as Native];
  return {
    test(json) {
      try {
        // Of these two, each JSON form will do.
        if (json !== null && native !== "Set" && native !== "Map") decode(json as never);
        return true;
      } catch {
        return false;
      }
    },
    message: (json) => (typeof json === "number" ? UNSAFE : rule),
  };
}

/** The nodes that are marked, and all that lead to one. */
export function nodesWithNatives({ nodes }: Bundle): Set<SchemaNode> {
  const users = new Map(nodes.map((node) => [node, [] as SchemaNode[]]));
  for (const node of nodes) {
    if (node[TARGET]) users.get(node[TARGET])?.push(node);
    forEachSubschema(node, (child) => void users.get(child as SchemaNode)?.push(node));
  }
  const found = new Set(nodes.filter((node) => node[NATIVE] !== undefined));
  for (const node of found) for (const user of users.get(node)!) found.add(user);
  return found;
}

/** Gives a function that revives a value which fits the schema. Parts with nothing to revive are shared. */
function decoder(prepared: PreparedSchema): (json: unknown) => unknown {
  const relevant = nodesWithNatives(prepared.bundle);

  /** The nodes, and those below them that hold for the same value: of a union, the first branch that fits. */
  function inForce(nodes: (SchemaNode | undefined)[], cursor: Cursor, evaluation: Evaluation): SchemaNode[] {
    const parts: SchemaNode[] = [];
    const add = (node: SchemaNode | undefined) =>
      node && relevant.has(node) && !parts.includes(node) && parts.push(node);
    const fits = (branch: SchemaNode) => evaluation.fits(branch, cursor);
    nodes.forEach(add);
    for (const part of parts) {
      add(part[TARGET]);
      part.allOf?.forEach(add);
      add(part.anyOf?.find(fits));
      add(part.oneOf?.find(fits));
      if (part.if) add(fits(part.if) ? part.then : part.else);
      for (const name in part.dependentSchemas)
        if (isObject(cursor.value) && memberOf(cursor.value, name) !== undefined)
          add(part.dependentSchemas[name]);
    }
    return parts;
  }

  const schemasAt = (part: SchemaNode, key: Key) =>
    typeof key === "number" ? [part.prefixItems?.[key] ?? part.items] : prepared.schemasOfMember(part, key);

  function revive(nodes: (SchemaNode | undefined)[], cursor: Cursor, evaluation: Evaluation): unknown {
    const { value } = cursor;
    const parts = value === null || value === undefined ? [] : inForce(nodes, cursor, evaluation);
    if (parts.length === 0) return value;
    let copy: Members | undefined;
    for (const key of Array.isArray(value) || isObject(value) ? keysOf(value) : []) {
      const child = (value as Members)[key];
      const schemas =
        parts.length === 1 ? schemasAt(parts[0]!, key) : parts.flatMap((it) => schemasAt(it, key));
      const revived = revive(schemas, childCursor(cursor, key, child), evaluation);
      if (Object.is(revived, child)) continue;
      copy ??= (Array.isArray(value) ? [...value] : { ...(value as Members) }) as Members;
      setOwn(copy, key as string, revived);
    }
    const marked = parts.find(codecOf);
    return marked ? codecOf(marked)!.decode((copy ?? value) as never) : (copy ?? value);
  }

  return (json) => revive([prepared.bundle.root], rootCursor(json), new Evaluation(prepared));
}

/** What cannot be encoded is left as it is, for `verify` to find. */
function encode(prepared: PreparedSchema, value: unknown, verify: (json: unknown) => Outcome): Outcome {
  const conversion = new Conversion(prepared, {}, (node, part) => codecOf(node)?.encode(part, node) ?? part);
  const json = conversion.convert(prepared.bundle.root, rootCursor(value));
  const outcome = verify(json);
  for (const failure of outcome.ok ? [] : outcome.failures) {
    const left = failure.path.reduce((outer, key) => (outer as Members)[key], json);
    if (isA("Date", left) && Number.isNaN(Number(left))) failure.reason = "must be a valid Date";
    if (isA("RegExp", left) && !hasNoFlags(left as RegExp))
      failure.reason = "has flags, which its JSON form cannot hold";
  }
  return outcome;
}

export const decoding: { checkOf: typeof checkOf; decoder: typeof decoder; encode: typeof encode } = {
  checkOf,
  decoder,
  encode,
};
