import { setOwn, typesOf, hasOnly } from "../../schema/schema.js";
import { dispatchedBranches, pickBranches } from "../interpret/branches.js";
import { Evaluation } from "../interpret/evaluation.js";
import { isContainer, isObject, memberOf, typeOf, type Key, type Members } from "../json.js";
import { admitsTypeOf, choicesOf, conjunctsOf, TARGET, type SchemaNode } from "../load/node.js";
import type { ValidatorOptions } from "../options.js";
import { childCursor, type Cursor } from "../interpret/cursor.js";
import type { PreparedSchema } from "../prepared-schema.js";
import { otherReading } from "../scalars.js";

/** Carries out `lenient`, `defaults` and `nullAsAbsent` on one value. Whatever changes is copied first. */
export class Conversion {
  private readonly evaluation: Evaluation;
  /** Without these, unions within a recursive schema take time exponential in the depth of the data. */
  private readonly results = new Map<SchemaNode, Map<object, unknown>>();
  private readonly defaultsUnderway = new Set<SchemaNode>();
  private isInList = false;

  constructor(
    private readonly prepared: PreparedSchema,
    private readonly options: ValidatorOptions,
    /** Replaces a value before its parts are converted. This is how `encode` finds each value's subschema. */
    private readonly replace?: (node: SchemaNode, value: unknown) => unknown,
  ) {
    this.evaluation = new Evaluation(prepared);
  }

  convert(node: SchemaNode, given: Cursor): unknown {
    const cursor = this.replace ? { ...given, value: this.replace(node, given.value) } : given;
    const { value } = cursor;
    if (!isContainer(value) && typeof value !== "bigint")
      return this.options.lenient ? this.convertScalar(node, cursor) : value;

    let current = cursor;
    const become = (next: unknown) =>
      (current = next === current.value ? current : { ...cursor, value: next });
    if (Array.isArray(value)) become(this.convertItems(node, cursor));
    else if (isObject(value)) become(this.convertMembers(node, cursor));
    if (node[TARGET]) become(this.follow(node[TARGET], current));
    for (const part of node.allOf ?? []) become(this.convert(part, current));
    if (node.anyOf) become(this.convertUnion(node, node.anyOf, current));
    if (node.oneOf) become(this.convertUnion(node, node.oneOf, current));
    if (node.if) become(this.convertConditional(node, current));
    for (const [name, dependent] of Object.entries(node.dependentSchemas ?? {}))
      if (isObject(current.value) && memberOf(current.value, name) !== undefined)
        become(this.convert(dependent, current));
    if (node.unevaluatedItems || node.unevaluatedProperties) become(this.convertUnevaluated(node, current));

    // A default can break a rule about the whole, such as `maxProperties`, and must not spoil good data.
    const mayHaveSpoilt = this.options.defaults && current !== cursor && !judgesPartsAlone(node);
    return mayHaveSpoilt && !this.fits(node, current) && this.fits(node, cursor) ? value : current.value;
  }

  private fits(node: SchemaNode, cursor: Cursor, value: unknown = cursor.value): boolean {
    return this.evaluation.fits(node, { ...cursor, value });
  }

  private follow(target: SchemaNode, cursor: Cursor): unknown {
    let results = this.results.get(target);
    if (!results) this.results.set(target, (results = new Map()));
    const value = cursor.value as object;
    if (!results.has(value)) results.set(value, this.convert(target, cursor));
    return results.get(value);
  }

  private convertScalar(node: SchemaNode, cursor: Cursor): unknown {
    const { value } = cursor;
    const other = otherReading(value);
    const mayBeItem = !this.isInList && value !== null && typeOf(value) !== undefined;
    if ((other === undefined && !mayBeItem) || this.fits(node, cursor)) return value;
    if (other !== undefined && this.fits(node, cursor, other)) return other;
    const list = mayBeItem && asksForList(node) ? this.asList(node, cursor) : undefined;
    if (list !== undefined && this.fits(node, cursor, list)) return list;
    // Where none fits, the reading of the right type gets the most useful error.
    if (admitsTypeOf(node, value)) return value;
    return other !== undefined && admitsTypeOf(node, other) ? other : (list ?? value);
  }

  /** `?tags=a` is a list of one. It is never made a list of lists. */
  private asList(node: SchemaNode, cursor: Cursor): unknown {
    this.isInList = true;
    const list = this.convert(node, { ...cursor, value: [cursor.value] });
    this.isInList = false;
    return list;
  }

  private convertItems({ prefixItems, items, contains }: SchemaNode, cursor: Cursor): unknown {
    const array = cursor.value as unknown[];
    const converted = array.map((item, at) => {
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
    return converted.every((item, at) => Object.is(item, array[at])) ? array : converted;
  }

  private convertMembers(node: SchemaNode, cursor: Cursor): unknown {
    const object = cursor.value as Members;
    let copy: Members | undefined;
    for (const name of Object.keys(object)) {
      const schemas = this.prepared.schemasOfMember(node, name);
      let member: unknown = object[name];
      if (member === null && this.standsForAbsent(node, childCursor(cursor, name, null))) {
        delete (copy ??= { ...object })[name];
        continue;
      }
      for (const schema of schemas) member = this.convert(schema, childCursor(cursor, name, member));
      if (!Object.is(member, object[name])) setOwn<unknown>((copy ??= { ...object }), name, member);
    }

    for (const [name, schema] of this.options.defaults ? Object.entries(node.properties ?? {}) : []) {
      const filling =
        memberOf(copy ?? object, name) === undefined ? this.defaultOf(schema, cursor, name) : undefined;
      if (filling !== undefined) setOwn<unknown>((copy ??= { ...object }), name, filling);
    }
    return copy ?? object;
  }

  private standsForAbsent({ properties, required }: SchemaNode, member: Cursor): boolean {
    const name = member.key as string;
    const schema = this.options.nullAsAbsent && !required?.includes(name) && memberOf(properties, name);
    return schema ? !this.fits(schema, member) : false;
  }

  /** A default that its own schema rejects would turn good data into bad, so it is passed over. */
  defaultOf(schema: SchemaNode, parent: Cursor, key: Key): unknown {
    const declared = declaredDefault(schema);
    if (declared === undefined || this.defaultsUnderway.has(schema)) return undefined;
    const cursor = childCursor(parent, key, structuredClone(declared));
    this.defaultsUnderway.add(schema);
    const filled = isContainer(declared) ? this.convert(schema, cursor) : declared;
    this.defaultsUnderway.delete(schema);
    return this.fits(schema, cursor, filled) ? filled : undefined;
  }

  private convertUnion(union: SchemaNode, branches: SchemaNode[], cursor: Cursor): unknown {
    const matched = branches.find((branch) => this.fits(branch, cursor));
    if (matched) return this.convert(matched, cursor);
    for (const branch of branches) {
      const converted = this.convert(branch, cursor);
      if (converted !== cursor.value && this.fits(branch, cursor, converted)) return converted;
    }
    // The value is beyond help, but its error should not blame what a conversion would have cured.
    const pick = pickBranches(this.prepared, union, branches, cursor.value);
    return "branches" in pick && pick.branches.length === 1
      ? this.convert(pick.branches[0]!, cursor)
      : cursor.value;
  }

  private convertConditional(node: SchemaNode, cursor: Cursor): unknown {
    const branches = dispatchedBranches(this.prepared, node);
    if (branches) return this.convertUnion(node, branches, cursor);
    const outcome = this.fits(node.if!, cursor) ? node.then : node.else;
    return outcome ? this.convert(outcome, cursor) : cursor.value;
  }

  private convertUnevaluated(node: SchemaNode, cursor: Cursor): unknown {
    const isArray = Array.isArray(cursor.value);
    const rest = isArray ? node.unevaluatedItems : node.unevaluatedProperties;
    if (!rest || !(isArray || isObject(cursor.value))) return cursor.value;
    const container = cursor.value as Members;
    let copy: Members | undefined;
    for (const key of this.evaluation.leftOver(node, cursor)) {
      const converted = this.convert(rest, childCursor(cursor, key, container[key]));
      if (Object.is(converted, container[key])) continue;
      copy ??= (isArray ? [...(cursor.value as unknown[])] : { ...container }) as Members;
      setOwn(copy, String(key), converted);
    }
    return copy ?? container;
  }
}

/** A schema that names no type lets a list through, but does not ask for one. */
function asksForList(node: SchemaNode): boolean {
  return conjunctsOf(node).some(
    (part) => typesOf(part).includes("array") || choicesOf(part).some((choice) => choice.some(asksForList)),
  );
}

function judgesPartsAlone(node: SchemaNode): boolean {
  return (
    hasOnly(node, "$ref") || hasOnly(node, "type", "properties", "required", "additionalProperties", "items")
  );
}

/** Looks through references, and into the one branch of a union that is not `null`. */
function declaredDefault(schema: SchemaNode): unknown {
  const parts = conjunctsOf(schema);
  const declaring = parts.find((part) => part.default !== undefined);
  if (declaring) return declaring.default;
  const branches = parts.flatMap((part) => part.anyOf ?? part.oneOf ?? []).filter((it) => it.type !== "null");
  return branches.length === 1 ? declaredDefault(branches[0]!) : undefined;
}
