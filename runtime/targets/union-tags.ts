import type { Resolver } from "./references.js";
import { literalsOf, typesOf, type JsonValue, type SchemaObject, type Subschema } from "../schema/schema.js";

export type TagValue = string | number | boolean | null;

/** Branches that the tag cannot tell apart, and the values that lead to them. */
export interface TagGroup {
  values: TagValue[];
  branches: SchemaObject[];
}

export interface UnionTag {
  /** A property that every object in the union must have, with one of a few fixed values. */
  name: string;
  /** At least two. No value and no branch is in more than one. */
  groups: TagGroup[];
  /** The branches that may accept something other than an object. One that takes both is in a group too. */
  others: SchemaObject[];
}

/** What a schema may accept, erring on the wide side. */
interface TagSummary {
  /** The possible tags of its objects, or `undefined` if it accepts no object. */
  tags: Map<string, TagValue[]> | undefined;
  acceptsOthers: boolean;
}

const ANYTHING: TagSummary = { tags: new Map(), acceptsOthers: true };

/** References and unions are followed this far, which bounds both the stack and cycles. */
const MAX_DEPTH = 32;

/** The object branches of an `anyOf` or a `oneOf`. `true` is `{}`, and `false` adds nothing. */
export function branchesOf(schema: SchemaObject): SchemaObject[] {
  const branches: Subschema[] = schema.anyOf ?? schema.oneOf ?? [];
  return branches.filter((branch) => branch !== false).map((branch) => (branch === true ? {} : branch));
}

export type TagFinder = (union: SchemaObject) => UnionTag | undefined;

/**
 * Finds the tags of the unions in one document. A union's `discriminator` names the tag to prefer;
 * otherwise the property that tells most branches apart wins.
 */
export function tagFinder(resolve: Resolver): TagFinder {
  const summaries = new Map<SchemaObject, TagSummary>();

  function summaryOf(schema: Subschema | undefined, depth: number): TagSummary {
    if (typeof schema !== "object" || depth > MAX_DEPTH) return ANYTHING;
    let summary = summaries.get(schema);
    if (summary) return summary;
    summaries.set(schema, ANYTHING);
    summary = ownSummary(schema, resolve);
    const below = (part: Subschema | undefined) => summaryOf(part, depth + 1);
    if (schema.$ref !== undefined) summary = both(summary, below(resolve(schema.$ref)));
    for (const part of schema.allOf ?? []) summary = both(summary, below(part));
    if (schema.anyOf ?? schema.oneOf) summary = both(summary, either(branchesOf(schema).map(below)));
    summaries.set(schema, summary);
    return summary;
  }

  return (union) => {
    const branches = branchesOf(union);
    const objects = branches.filter((branch) => summaryOf(branch, 0).tags);
    if (objects.length < 2) return undefined;
    const tagsOf = (branch: SchemaObject) => summaryOf(branch, 0).tags!;

    let best: { name: string; groups: TagGroup[] } | undefined;
    const preferred = union.discriminator?.propertyName;
    for (const name of [...(preferred === undefined ? [] : [preferred]), ...tagsOf(objects[0]!).keys()]) {
      if (!objects.every((branch) => tagsOf(branch).has(name))) continue;
      const groups = groupByValue(objects, (branch) => tagsOf(branch).get(name)!);
      if (groups.length <= (best?.groups.length ?? 1)) continue;
      best = { name, groups };
      if (name === preferred || groups.length === objects.length) break;
    }
    return best && { ...best, others: branches.filter((branch) => summaryOf(branch, 0).acceptsOthers) };
  };
}

function isScalar(value: JsonValue): value is TagValue {
  return value === null || typeof value !== "object";
}

function ownSummary(schema: SchemaObject, resolve: Resolver): TagSummary {
  const types = typesOf(schema);
  const acceptsOthers = types.length === 0 || types.some((type) => type !== "object");
  if ((types.length > 0 && !types.includes("object")) || literalsOf(schema)?.every(isScalar))
    return { tags: undefined, acceptsOthers };

  const tags = new Map<string, TagValue[]>();
  for (const name of Array.isArray(schema.required) ? schema.required : []) {
    // ajv does not look at a property of this name.
    if (name === "__proto__") continue;
    const values = fixedValues(schema.properties?.[name], resolve, 0);
    if (values?.length) tags.set(name, values);
  }
  return { tags, acceptsOthers };
}

function fixedValues(
  schema: Subschema | undefined,
  resolve: Resolver,
  depth: number,
): TagValue[] | undefined {
  if (typeof schema !== "object" || depth > 4) return undefined;
  const literals = literalsOf(schema);
  if (literals) return literals.every(isScalar) ? literals : undefined;
  if (schema.type === "null") return [null];
  if (schema.$ref !== undefined) return fixedValues(resolve(schema.$ref), resolve, depth + 1);
  if (schema.allOf?.length === 1) return fixedValues(schema.allOf[0], resolve, depth + 1);
  const parts = schema.anyOf?.map((part) => fixedValues(part, resolve, depth + 1));
  return parts?.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function both(first: TagSummary, second: TagSummary): TagSummary {
  const acceptsOthers = first.acceptsOthers && second.acceptsOthers;
  if (!first.tags || !second.tags) return { tags: undefined, acceptsOthers };
  return { tags: first.tags.size ? new Map([...second.tags, ...first.tags]) : second.tags, acceptsOthers };
}

function either(summaries: TagSummary[]): TagSummary {
  const acceptsOthers = summaries.some((summary) => summary.acceptsOthers);
  const all = summaries.flatMap((summary) => summary.tags ?? []);
  if (all.length < 2) return { tags: all[0], acceptsOthers };
  const tags = new Map<string, TagValue[]>();
  for (const name of all[0]!.keys()) {
    if (all.every((each) => each.has(name))) tags.set(name, [...new Set(all.flatMap((it) => it.get(name)!))]);
  }
  return { tags, acceptsOthers };
}

/** Joins branches that share a value, directly or through others, by union-find. */
function groupByValue(branches: SchemaObject[], valuesOf: (branch: SchemaObject) => TagValue[]): TagGroup[] {
  const parents = branches.map((_, at) => at);
  const leaderOf = (at: number) => {
    while (parents[at] !== at) at = parents[at] = parents[parents[at]!]!;
    return at;
  };
  const owners = new Map<TagValue, number>();
  branches.forEach((branch, at) => {
    for (const value of valuesOf(branch)) {
      const owner = owners.get(value);
      if (owner === undefined) owners.set(value, at);
      else parents[leaderOf(at)] = leaderOf(owner);
    }
  });

  const groups = new Map<number, TagGroup>();
  branches.forEach((branch, at) => {
    const group = groups.get(leaderOf(at));
    if (group) group.branches.push(branch);
    else groups.set(leaderOf(at), { values: [], branches: [branch] });
  });
  for (const [value, owner] of owners) groups.get(leaderOf(owner))!.values.push(value);
  return [...groups.values()];
}
