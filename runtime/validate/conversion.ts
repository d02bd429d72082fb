import { hasOnly } from "../targets/edit.js";
import { setOwn } from "../targets/schema.js";
import { dispatchedBranches, pickBranches } from "./branches.js";
import { Evaluation } from "./evaluation.js";
import { isContainer, isObject, memberOf, type Key, type Members } from "./json.js";
import { admitsTypeOf, conjunctsOf, TARGET, type Node } from "./node.js";
import type { ValidatorOptions } from "./options.js";
import { childPlace, type Place } from "./place.js";
import type { Program } from "./program.js";
import { otherReading } from "./scalars.js";

/** Carries out `lenient`, `defaults` and `nullAsAbsent` on one value. Whatever changes is copied first. */
export class Conversion {
  private readonly evaluation: Evaluation;
  /** Without these, unions within a recursive schema take time exponential in the depth of the data. */
  private readonly results = new Map<Node, Map<object, unknown>>();
  private readonly defaultsUnderway = new Set<Node>();

  constructor(
    private readonly program: Program,
    private readonly options: ValidatorOptions,
  ) {
    this.evaluation = new Evaluation(program);
  }

  convert(node: Node, place: Place): unknown {
    const { value } = place;
    if (!isContainer(value)) return this.options.lenient ? this.convertScalar(node, place) : value;

    let current = place;
    const become = (next: unknown) =>
      (current = next === current.value ? current : { ...place, value: next });
    become(Array.isArray(value) ? this.convertItems(node, place) : this.convertMembers(node, place));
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
    const mayHaveSpoilt = this.options.defaults && current !== place && !judgesPartsAlone(node);
    return mayHaveSpoilt && !this.fits(node, current) && this.fits(node, place) ? value : current.value;
  }

  private fits(node: Node, place: Place, value: unknown = place.value): boolean {
    return this.evaluation.fits(node, { ...place, value });
  }

  private follow(target: Node, place: Place): unknown {
    let results = this.results.get(target);
    if (!results) this.results.set(target, (results = new Map()));
    const value = place.value as object;
    if (!results.has(value)) results.set(value, this.convert(target, place));
    return results.get(value);
  }

  private convertScalar(node: Node, place: Place): unknown {
    const other = otherReading(place.value);
    if (other === undefined || this.fits(node, place)) return place.value;
    // Where neither fits, the reading of the right type gets the more useful error.
    const isBetter =
      this.fits(node, place, other) || (admitsTypeOf(node, other) && !admitsTypeOf(node, place.value));
    return isBetter ? other : place.value;
  }

  private convertItems({ prefixItems, items, contains }: Node, place: Place): unknown {
    const array = place.value as unknown[];
    const converted = array.map((item, at) => {
      const schema = prefixItems?.[at] ?? items;
      return schema ? this.convert(schema, childPlace(place, at, item)) : item;
    });
    if (contains && !converted.some((item, at) => this.fits(contains, childPlace(place, at, item)))) {
      for (const [at, item] of converted.entries()) {
        const child = childPlace(place, at, item);
        const candidate = this.convert(contains, child);
        if (this.fits(contains, child, candidate)) converted[at] = candidate;
      }
    }
    return converted.every((item, at) => Object.is(item, array[at])) ? array : converted;
  }

  private convertMembers(node: Node, place: Place): unknown {
    const object = place.value as Members;
    let copy: Members | undefined;
    for (const name of Object.keys(object)) {
      const schemas = this.program.schemasOfMember(node, name);
      let member: unknown = object[name];
      if (member === null && this.standsForAbsent(node, childPlace(place, name, null))) {
        delete (copy ??= { ...object })[name];
        continue;
      }
      for (const schema of schemas) member = this.convert(schema, childPlace(place, name, member));
      if (!Object.is(member, object[name])) setOwn<unknown>((copy ??= { ...object }), name, member);
    }

    for (const [name, schema] of this.options.defaults ? Object.entries(node.properties ?? {}) : []) {
      const filling =
        memberOf(copy ?? object, name) === undefined ? this.defaultOf(schema, place, name) : undefined;
      if (filling !== undefined) setOwn<unknown>((copy ??= { ...object }), name, filling);
    }
    return copy ?? object;
  }

  private standsForAbsent({ properties, required }: Node, member: Place): boolean {
    const name = member.key as string;
    const schema = this.options.nullAsAbsent && !required?.includes(name) && memberOf(properties, name);
    return schema ? !this.fits(schema, member) : false;
  }

  /** A default that its own schema rejects would turn good data into bad, so it is passed over. */
  private defaultOf(schema: Node, parent: Place, key: Key): unknown {
    const declared = declaredDefault(schema);
    if (declared === undefined || this.defaultsUnderway.has(schema)) return undefined;
    const place = childPlace(parent, key, structuredClone(declared));
    this.defaultsUnderway.add(schema);
    const filled = isContainer(declared) ? this.convert(schema, place) : declared;
    this.defaultsUnderway.delete(schema);
    return this.fits(schema, place, filled) ? filled : undefined;
  }

  private convertUnion(union: Node, branches: Node[], place: Place): unknown {
    const matched = branches.find((branch) => this.fits(branch, place));
    if (matched) return this.convert(matched, place);
    for (const branch of branches) {
      const converted = this.convert(branch, place);
      if (converted !== place.value && this.fits(branch, place, converted)) return converted;
    }
    // The value is beyond help, but its error should not blame what a conversion would have cured.
    const pick = pickBranches(this.program, union, branches, place.value);
    return "branches" in pick && pick.branches.length === 1
      ? this.convert(pick.branches[0]!, place)
      : place.value;
  }

  private convertConditional(node: Node, place: Place): unknown {
    const branches = dispatchedBranches(this.program, node);
    if (branches) return this.convertUnion(node, branches, place);
    const outcome = this.fits(node.if!, place) ? node.then : node.else;
    return outcome ? this.convert(outcome, place) : place.value;
  }

  private convertUnevaluated(node: Node, place: Place): unknown {
    const isArray = Array.isArray(place.value);
    const rest = isArray ? node.unevaluatedItems : node.unevaluatedProperties;
    if (!rest) return place.value;
    const container = place.value as Members;
    let copy: Members | undefined;
    for (const key of this.evaluation.leftOver(node, place)) {
      const converted = this.convert(rest, childPlace(place, key, container[key]));
      if (Object.is(converted, container[key])) continue;
      copy ??= (isArray ? [...(place.value as unknown[])] : { ...container }) as Members;
      setOwn(copy, String(key), converted);
    }
    return copy ?? container;
  }
}

function judgesPartsAlone(node: Node): boolean {
  return (
    hasOnly(node, "$ref") || hasOnly(node, "type", "properties", "required", "additionalProperties", "items")
  );
}

/** Looks through references, and into the one branch of a union that is not `null`. */
function declaredDefault(schema: Node): unknown {
  const parts = conjunctsOf(schema);
  const declaring = parts.find((part) => part.default !== undefined);
  if (declaring) return declaring.default;
  const branches = parts.flatMap((part) => part.anyOf ?? part.oneOf ?? []).filter((it) => it.type !== "null");
  return branches.length === 1 ? declaredDefault(branches[0]!) : undefined;
}
