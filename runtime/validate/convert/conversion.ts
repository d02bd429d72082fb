import { hasOnly, isNever, setOwn } from "../../schema/schema.js";
import { dispatchedBranches, pickBranches } from "../interpret/branches.js";
import { childCursor, type Cursor } from "../interpret/cursor.js";
import { Evaluation } from "../interpret/evaluation.js";
import { isA, isContainer, isObject, type Key, memberOf, type Members } from "../json.js";
import { wronglyUndefined } from "../keywords/defined.js";
import { declared, partsOf, type SchemaNode, TARGET } from "../load/node.js";
import { type Marks, NATIVE } from "../marks.js";
import type { PreparedSchema } from "../prepared-schema.js";
import type { Leniency } from "./leniency.js";
import { entriesOf, hasRequired, isIndexSignature } from "./members.js";
import { convertedBy, hasCodec, hasItems, hasMembers, type Mode } from "./mode.js";
import { Secrets } from "./secrets.js";
import { byTag, keepingMost } from "./unions.js";

/** The method of a string that each tag stands for. */
export const TIDYING: Record<Required<Marks>["~tidy"][number], "trim" | "toLowerCase" | "toUpperCase"> = {
  trim: "trim",
  lowercase: "toLowerCase",
  uppercase: "toUpperCase",
};

const convertedNodes = new WeakMap<Mode, Set<SchemaNode>>();

/**
 * Makes the JSON that is to be checked out of one value, as a mode asks. The value itself is never changed,
 * and what cannot be converted is left for the check to find.
 */
export class Conversion {
  private readonly evaluation: Evaluation;
  private readonly converted: Set<SchemaNode>;
  private readonly leniency: Leniency | undefined;
  /** Without these, unions within a recursive schema take time exponential in the depth of the data. */
  private readonly results = new Map<SchemaNode, Map<unknown, unknown>>();
  private readonly defaultsUnderway = new Set<SchemaNode>();
  private readonly secrets = new Secrets();

  constructor(
    private readonly prepared: PreparedSchema,
    private readonly mode: Mode,
    leniency?: typeof Leniency,
  ) {
    if (!convertedNodes.has(mode)) convertedNodes.set(mode, convertedBy(mode, prepared.bundle.root));
    this.converted = convertedNodes.get(mode)!;
    this.evaluation = new Evaluation(prepared);
    this.leniency = mode.lenient ? new leniency!(this) : undefined;
  }

  /** Converts the root, a member or an item. */
  convert(node: SchemaNode, cursor: Cursor): unknown {
    return this.leniency ? this.leniency.read(node, cursor) : this.walk(node, cursor);
  }

  /** Converts what is within a value. `beside` has the other subschemas that may declare members of it. */
  walk(node: SchemaNode, cursor: Cursor, beside: SchemaNode[] = []): unknown {
    const { mode } = this;
    const { value } = cursor;
    if (!this.converted.has(node) || !(isContainer(value) || mode.decode || mode.encode)) return value;

    let current = cursor;
    const become = (next: unknown) =>
      (current = next === current.value ? current : { ...cursor, value: next });
    if (mode.encode) become(this.encoded(node, value));
    if (mode.decode && typeof value === "string")
      for (const step of node["~tidy"] ?? []) become((current.value as string)[TIDYING[step]]());
    if (Array.isArray(current.value)) become(this.convertItems(node, current));
    else if (this.hasMembersFor(node, current.value)) become(this.convertMembers(node, current, beside));

    const besideOf = (...own: SchemaNode[]) => othersBeside(node, own, beside);
    if (node[TARGET]) become(this.follow(node[TARGET], current, besideOf(node[TARGET])));
    for (const part of node.allOf ?? []) become(this.walk(part, current, besideOf(part)));
    for (const branches of [node.anyOf, node.oneOf, dispatchedBranches(this.prepared, node)])
      if (branches) become(this.convertUnion(node, branches, current, besideOf(...branches)));
    if (node.if && !dispatchedBranches(this.prepared, node)) {
      const outcome = this.fits(node.if, current) ? node.then : node.else;
      if (outcome) become(this.walk(outcome, current, besideOf(outcome)));
    }
    for (const [name, dependent] of Object.entries(node.dependentSchemas ?? {}))
      if (isObject(current.value) && memberOf(current.value, name) !== undefined)
        become(this.walk(dependent, current, besideOf(dependent)));
    if (node.unevaluatedItems || node.unevaluatedProperties) become(this.convertUnevaluated(node, current));

    // A default can break a rule about the whole, such as `maxProperties`, and must not spoil good data.
    const mayHaveSpoilt = mode.defaults && isContainer(value) && !judgesPartsAlone(node);
    if (!mayHaveSpoilt || this.fits(node, current)) return current.value;
    return !mode.strip && this.fits(node, cursor) ? value : current.value;
  }

  fits(node: SchemaNode, cursor: Cursor, value: unknown = cursor.value): boolean {
    return this.evaluation.fits(node, { ...cursor, value });
  }

  /** Whether a value is one that the node's own codec decodes to. */
  isOwnedBy(node: SchemaNode, value: unknown): boolean {
    const { codecs, native } = this.prepared.vocabulary;
    const last = node["~codecs"]?.at(-1);
    return (last === undefined ? native(node[NATIVE] as string) : codecs[last]!).owns(value);
  }

  /** The JSON form that the node's codecs give a value. A value that is not theirs stays as it is. */
  encoded(node: SchemaNode, given: unknown): unknown {
    const { codecs, native } = this.prepared.vocabulary;
    let value = given;
    for (const position of [...(node["~codecs"] ?? [])].reverse())
      if (codecs[position]!.owns(value)) value = codecs[position]!.encode(value);
    const codec = node[NATIVE] ? native(node[NATIVE] as string) : undefined;
    return codec?.owns(value) ? (codec.encode(value as never, node) ?? value) : value;
  }

  /** A default that its own schema rejects would turn good data into bad, so it is passed over. */
  defaultOf(schema: SchemaNode, parent: Cursor, key: Key): unknown {
    const written = declared(schema, "default");
    if (written === undefined || this.defaultsUnderway.has(schema)) return undefined;
    const cursor = childCursor(parent, key, structuredClone(written));
    this.defaultsUnderway.add(schema);
    const filled = this.convert(schema, cursor);
    this.defaultsUnderway.delete(schema);
    return this.fits(schema, cursor, filled) ? filled : undefined;
  }

  private follow(target: SchemaNode, cursor: Cursor, beside: SchemaNode[]): unknown {
    const { value } = cursor;
    if (!isContainer(value) || beside.length > 0) return this.walk(target, cursor, beside);
    let results = this.results.get(target);
    if (!results) this.results.set(target, (results = new Map()));
    if (!results.has(value)) {
      const result = this.walk(target, cursor);
      // Another part of an `allOf` may bring the result here again.
      results.set(result, result).set(value, result);
    }
    return results.get(value);
  }

  private convertItems(node: SchemaNode, cursor: Cursor): unknown {
    if (!hasItems(node) && !this.mode.encode) return cursor.value;
    const { prefixItems, items, contains } = node;
    const converted = Array.from(cursor.value as unknown[], (item, at) => {
      const schema = prefixItems?.[at] ?? items;
      return schema ? this.convert(schema, childCursor(cursor, at, item)) : item;
    });
    if (contains && !converted.some((item, at) => this.fits(contains, childCursor(cursor, at, item)))) {
      for (const [at, item] of converted.entries()) {
        const child = childCursor(cursor, at, item);
        const candidate = this.convert(contains, child);
        if (this.fits(contains, child, candidate)) converted[at] = candidate;
      }
    }
    return converted;
  }

  private hasMembersFor(node: SchemaNode, value: unknown): boolean {
    if (!this.mode.encode) return hasMembers(node) && isObject(value);
    if (!hasMembers(node) && node.type === undefined) return false;
    // An `Error` may stand for `{ message: string }`, but a `Promise` must not pass for an empty object.
    const { required = [] } = node;
    const hasAll = isContainer(value) && required.length > 0 && required.every((name) => name in value);
    return hasAll || isObject(value);
  }

  private convertMembers(node: SchemaNode, cursor: Cursor, beside: SchemaNode[]): Members {
    const parts = [...partsOf(node), ...beside];
    const result: Members = {};
    const withheld: string[] = [];
    for (const name of this.mode.encode ? [] : wronglyUndefined(node, cursor.value as Members))
      setOwn<unknown>(result, name, undefined);
    for (const [name, given] of entriesOf(cursor.value as Members, parts)) {
      const schemas = this.prepared.schemasOfMember(node, name);
      if (this.isDropped(node, parts, name, given, schemas)) {
        if (schemas.some((schema) => schema.writeOnly && isNever(schema))) withheld.push(name);
        continue;
      }
      // The type `Error` declares a stack, which tells of the server and is not for a reply.
      if (this.mode.encode && name === "stack" && isA("Error", cursor.value) && !this.isNeeded(node, name))
        continue;
      if (given === null && this.standsForAbsent(node, childCursor(cursor, name, null))) continue;
      let member = given;
      for (const schema of schemas) member = this.convert(schema, childCursor(cursor, name, member));
      const isNeeded = () => this.isNeeded(node, name);
      if (this.leniency?.isMissing(schemas, childCursor(cursor, name, given), member, isNeeded)) continue;
      setOwn(result, name, member);
    }

    for (const [name, schema] of this.mode.defaults ? Object.entries(node.properties ?? {}) : []) {
      const filling = memberOf(result, name) !== undefined ? undefined : this.defaultOf(schema, cursor, name);
      if (filling !== undefined) setOwn<unknown>(result, name, filling);
    }
    if (this.mode.encode) this.secrets.note(result, cursor.value, parts, withheld);
    return result;
  }

  private isDropped(
    node: SchemaNode,
    parts: SchemaNode[],
    name: string,
    value: unknown,
    schemas: SchemaNode[],
  ): boolean {
    const { strip, encode } = this.mode;
    // An own `toJSON` would decide what is sent, in place of the schema.
    if (encode && (value === undefined || typeof value === "function" || schemas.some(isNever))) return true;
    if (!strip || this.declares(node, name)) return false;
    if (schemas.some(isNever)) return true;
    return node.properties !== undefined && !parts.some((part) => this.declares(part, name));
  }

  private declares(node: SchemaNode, name: string): boolean {
    const { additionalProperties, unevaluatedProperties, required } = node;
    return (
      this.prepared.schemasOfMember(node, name).some((schema) => schema !== additionalProperties) ||
      [additionalProperties, unevaluatedProperties].some(isIndexSignature) ||
      required?.includes(name) === true
    );
  }

  private isNeeded({ properties, required }: SchemaNode, name: string): boolean {
    const schema = memberOf(properties, name);
    const isFilled = this.mode.defaults && schema && declared(schema, "default") !== undefined;
    return !isFilled && required?.includes(name) === true;
  }

  private standsForAbsent({ properties, required }: SchemaNode, member: Cursor): boolean {
    const name = member.key as string;
    const schema = this.mode.nullAsAbsent && !required?.includes(name) && memberOf(properties, name);
    return schema ? !this.fits(schema, member) : false;
  }

  private convertUnion(union: SchemaNode, all: SchemaNode[], cursor: Cursor, beside: SchemaNode[]): unknown {
    const { strip, encode, defaults } = this.mode;
    const { value } = cursor;
    const mayLose = (strip || encode) && isContainer(value);
    const isOwner = (part: SchemaNode) => hasCodec(part) && this.isOwnedBy(part, value);
    const owners = encode ? all.filter((branch) => partsOf(branch).some(isOwner)) : [];

    for (const branches of [owners, ...byTag(all, value)]) {
      const fitting = branches.filter((branch) => this.fits(branch, cursor));
      const results: unknown[] = [];
      // A user with a malformed address is still a user, and has the same secrets.
      const lookalikes: unknown[] = [];
      for (const branch of new Set([...fitting, ...branches])) {
        const result = this.walk(branch, cursor, beside);
        if (encode && hasRequired(branch, result)) lookalikes.push(result);
        if (!this.fits(branch, cursor, result)) continue;
        if (!mayLose) return result;
        results.push(result);
      }
      if (results.length === 0) continue;
      const fullest = keepingMost(results, value, Boolean(defaults));
      return lookalikes.reduce((chosen, other) => this.secrets.without(chosen, other), fullest);
    }

    // The value is beyond help, but its error should not blame what a conversion would have cured.
    const pick = owners.length > 0 ? { branches: owners } : pickBranches(this.prepared, union, all, value);
    const closest = "branches" in pick && (mayLose || pick.branches.length === 1) ? pick.branches : [];
    const results = closest.map((branch) => this.walk(branch, cursor, beside));
    return results.length > 0 ? keepingMost(results, value, Boolean(defaults)) : value;
  }

  private convertUnevaluated(node: SchemaNode, cursor: Cursor): unknown {
    const { value } = cursor;
    const isArray = Array.isArray(value);
    const rest = isArray ? node.unevaluatedItems : node.unevaluatedProperties;
    if (!rest || !(isArray || isObject(value))) return value;
    const drops = !isArray && isNever(rest) && (this.mode.strip || this.mode.encode);
    const copy = (isArray ? [...value] : { ...value }) as Members;
    for (const key of this.evaluation.leftOver(node, cursor)) {
      if (drops) delete copy[key];
      else setOwn(copy, String(key), this.convert(rest, childCursor(cursor, key, copy[key])));
    }
    return copy;
  }
}

/** What may declare members beside some of a node's own subschemas: the node, its other ones, and those around it. */
function othersBeside(node: SchemaNode, own: SchemaNode[], around: SchemaNode[]): SchemaNode[] {
  if (hasOnly(node, "$ref") || hasOnly(node, "anyOf")) return around;
  const within = new Set(own.flatMap(partsOf));
  return [
    ...around,
    ...partsOf(node).filter((part) => !within.has(part) && (hasMembers(part) || part.required)),
  ];
}

function judgesPartsAlone(node: SchemaNode): boolean {
  return (
    hasOnly(node, "$ref") || hasOnly(node, "type", "properties", "required", "additionalProperties", "items")
  );
}
