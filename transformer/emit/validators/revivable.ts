// Under `decode`, whether each JSON value that fits a schema stands for just one value of its type.
import { type JsonType, literalsOf, pathStep, typesOf, isNever } from "../../../runtime/schema/schema.js";
import { rootCursor } from "../../../runtime/validate/interpret/cursor.js";
import { Evaluation } from "../../../runtime/validate/interpret/evaluation.js";
import { memberOf } from "../../../runtime/validate/json.js";
import { NATIVE, type Native, RETYPED } from "../../../runtime/validate/marks.js";
import { choicesOf, conjunctsOf, partsOf, type SchemaNode } from "../../../runtime/validate/load/node.js";
import { hasCodec, leadingTo } from "../../../runtime/validate/convert/mode.js";
import type { PreparedSchema } from "../../../runtime/validate/prepared-schema.js";
import { Code, type Diagnostic } from "../../diagnostics.js";
import { memoize, PairMap } from "../../memoize.js";
import { pathsOf } from "./member-paths.js";

const JSON_TYPES: Record<Native, JsonType[]> = {
  Date: ["string"],
  URL: ["string"],
  RegExp: ["string"],
  bigint: ["integer", "string"],
  Set: ["array"],
  Map: ["object"],
  "Map of number keys": ["object"],
  "Map of bigint keys": ["object"],
};

/** An error for each member that cannot be revived. */
export function revivalErrors(prepared: PreparedSchema, label: string): Diagnostic[] {
  const messages: string[] = [];
  const unions = new Ambiguities(prepared);
  for (const [node, path] of pathsOf(prepared.bundle, label)) {
    const cause = whyNotRevivable(node);
    if (cause)
      messages.push(
        `${path}: decode cannot make this type from JSON, since it ${cause}. Give the member a type of plain data, give the validator a codec for it, or leave decode off.`,
      );
    const clash = choicesOf(node).reduce<Clash | undefined>(
      (found, it) => found ?? unions.among(it),
      undefined,
    );
    if (clash)
      messages.push(
        `${path}${clash.path}: decode cannot tell ${clash.kinds.join(" from ")}, since JSON writes them alike. Keep one of the two, or put them in objects with a tag.`,
      );
  }
  return [...new Set(messages)].map((message) => ({ severity: "error", code: Code.notRevivable, message }));
}

/** The same for values that are only encoded. What a type "has" beside its JSON form is simply left out. */
export function encodingErrors({ bundle }: PreparedSchema, label: string): Diagnostic[] {
  return [...pathsOf(bundle, label)].flatMap(([node, path]): Diagnostic[] => {
    const cause = whyNotRevivable(node);
    if (cause === undefined || cause.startsWith("has ")) return [];
    const message = `${path}: this type cannot be encoded, since it ${cause}. Give the member a type of plain data, or give a codec for it.`;
    return [{ severity: "error", code: Code.notRevivable, message }];
  });
}

function whyNotRevivable(node: SchemaNode): string | undefined {
  const keyParts = node.propertyNames ? partsOf(node.propertyNames) : [];
  if (keyParts.some((part) => part["~tidy"] ?? part["~codecs"]))
    return "has keys that are tidied or have a codec, which could make two of them one";
  const mark = node[NATIVE] as string | undefined;
  if (mark === undefined || !Object.hasOwn(JSON_TYPES, mark)) return mark;
  const types = conjunctsOf(node).flatMap(typesOf);
  if (types.length === 0 || types.some((it) => it !== "null" && !JSON_TYPES[mark as Native].includes(it)))
    return RETYPED;
  return mark === "Date" && /^(?:time|iso-time|duration)$/.test(node.format ?? "")
    ? `is a Date in the format ${node.format}, which has no day`
    : undefined;
}

/** Two things that one JSON value could be revived as, and where below the union. */
interface Clash {
  path: string;
  kinds: [string, string];
}

class Ambiguities {
  private readonly relevant: Set<SchemaNode>;
  private readonly evaluation: Evaluation;
  private readonly clashes = new PairMap<SchemaNode, SchemaNode, Clash | false>();
  private readonly overlaps = new PairMap<SchemaNode, SchemaNode, boolean>();

  constructor(private readonly prepared: PreparedSchema) {
    this.relevant = leadingTo(prepared.bundle.root, hasCodec);
    this.evaluation = new Evaluation(prepared);
  }

  among(branches: SchemaNode[]): Clash | undefined {
    for (const first of branches.filter((branch) => this.relevant.has(branch))) {
      for (const second of branches) {
        const clash = first !== second && this.clash(first, second);
        if (clash) return clash;
      }
    }
    return undefined;
  }

  /** A node as the alternatives that it has, each with its references and `allOf` folded in. */
  private readonly casesOf = memoize((node: SchemaNode): SchemaNode[] => {
    const parts = conjunctsOf(node);
    const [choice] = parts.flatMap(choicesOf);
    if (parts.some(isNever)) return [];
    const codecs = parts.find((part) => part["~codecs"])?.["~codecs"];
    const cases = choice
      ? choice.flatMap(this.casesOf)
      : [parts.length > 1 ? Object.assign({}, ...parts.reverse()) : node];
    return choice && codecs ? cases.map((it) => ({ ...it, "~codecs": codecs })) : cases;
  });

  private pairs(first: SchemaNode, second: SchemaNode): [SchemaNode, SchemaNode][] {
    return this.casesOf(first).flatMap((a) =>
      this.casesOf(second).map((b): [SchemaNode, SchemaNode] => [a, b]),
    );
  }

  private clash(first: SchemaNode, second: SchemaNode): Clash | false {
    if (!this.relevant.has(first) && !this.relevant.has(second)) return false;
    const known = this.clashes.get(first, second);
    if (known !== undefined) return known;
    // A pair that comes back to itself adds nothing to what the rest of it shows.
    this.clashes.set(first, second, false);
    for (const [a, b] of this.pairs(first, second)) {
      // `unknown` takes whatever is revived in its place.
      if ([a, b].some((it) => it.type === undefined && !literalsOf(it)) || !this.casesOverlap(a, b)) continue;
      if (decodingOf(a) !== decodingOf(b))
        return this.clashes.set(first, second, { path: "", kinds: [kindOf(a), kindOf(b)] });
      for (const [step, x, y] of this.childPairs(a, b)) {
        const inner = this.clash(x, y);
        if (inner) return this.clashes.set(first, second, { ...inner, path: step + inner.path });
      }
    }
    return false;
  }

  /** Whether some value other than null may fit both. Errs towards yes. */
  private casesOverlap(a: SchemaNode, b: SchemaNode): boolean {
    const fits = (node: SchemaNode, value: unknown) => this.evaluation.fits(node, rootCursor(value));
    const literals = literalsOf(a) ?? literalsOf(b);
    if (literals) return literals.some((value) => value !== null && fits(a, value) && fits(b, value));
    if (a.type === undefined || b.type === undefined) return true;

    const kinds = (node: SchemaNode) => typesOf(node).map((type) => type.replace("integer", "number"));
    const shared = kinds(a).find((type) => type !== "null" && kinds(b).includes(type));
    // The text of a date, an address and an integer never look alike.
    if (shared === "string") return a[NATIVE] === b[NATIVE] || ![a, b].every(hasTellingText);
    if (shared === "array") {
      const least = Math.max(a.minItems ?? 0, b.minItems ?? 0);
      if (least > Math.min(a.maxItems ?? Infinity, b.maxItems ?? Infinity)) return false;
      const needed = this.childPairs(a, b).slice(0, least);
      return needed.every(([, x, y]) => this.overlap(x, y));
    }
    if (shared !== "object") return shared !== undefined;
    return [...(a.required ?? []), ...(b.required ?? [])].every((name) => {
      const [x, y] = [a, b].map((it) => this.prepared.schemasOfMember(it, name)[0]);
      return x && y ? this.overlap(x, y) : ![x, y].some((it) => it && isNever(it));
    });
  }

  private overlap(first: SchemaNode, second: SchemaNode): boolean {
    const known = this.overlaps.get(first, second);
    if (known !== undefined) return known;
    this.overlaps.set(first, second, true);
    const takeNull = [first, second].every((it) => this.evaluation.fits(it, rootCursor(null)));
    const overlaps = takeNull || this.pairs(first, second).some(([a, b]) => this.casesOverlap(a, b));
    return this.overlaps.set(first, second, overlaps);
  }

  /** The subschemas that the two have for the same items or members, with the step that leads there. */
  private childPairs(a: SchemaNode, b: SchemaNode): [string, SchemaNode, SchemaNode][] {
    const positions = Math.max(a.prefixItems?.length ?? 0, b.prefixItems?.length ?? 0) + 1;
    const memberAt = (node: SchemaNode, name: string) =>
      memberOf(node.properties, name) ?? this.prepared.schemasOfMember(node, name)[0];
    const others = (node: SchemaNode) => [
      node.additionalProperties,
      ...Object.values(node.patternProperties ?? {}),
    ];
    return [
      ...Array.from({ length: positions }, (_, at) => [
        "[]",
        ...[a, b].map((it) => it.prefixItems?.[at] ?? it.items),
      ]),
      ...Object.keys({ ...a.properties, ...b.properties }).map((name) => [
        pathStep("properties", name),
        memberAt(a, name),
        memberAt(b, name),
      ]),
      ...others(a).flatMap((x) => others(b).map((y) => ["[*]", x, y])),
    ].filter((pair) => pair[1] && pair[2]) as [string, SchemaNode, SchemaNode][];
  }
}

const hasTellingText = (node: SchemaNode) => ["Date", "URL", "bigint"].includes(node[NATIVE] as string);

const decodingOf = (node: SchemaNode) => `${node[NATIVE]} ${node["~codecs"]}`;

function kindOf(node: SchemaNode): string {
  if (node["~codecs"]) return `the value of codecs[${node["~codecs"].at(-1)}]`;
  const kind = `${node[NATIVE] ?? typesOf(node)[0] ?? "literal"}`;
  return `${/^[aio]/.test(kind) ? "an" : "a"} ${kind}`;
}
