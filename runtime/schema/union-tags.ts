import {
  conjunctsThrough,
  type Follow,
  literalsOf,
  typesOf,
  type JsonValue,
  type SchemaObject,
  type Subschema,
} from "./schema.js";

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

/** The members that every object has, each with the scalars that it can be. */
export type Tags = ReadonlyMap<string, ReadonlySet<TagValue>>;

/** What a schema may accept, erring on the wide side. */
export interface TagSummary {
  /** The tags of its objects, or `undefined` if it accepts no object. */
  tags: Tags | undefined;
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

export type TagReader = (schema: SchemaObject) => TagSummary;

/** Reads the tags of schemas, each of them once. */
export function tagReader(follow: Follow): TagReader {
  const summaries = new WeakMap<SchemaObject, TagSummary>();

  function summaryOf(schema: Subschema | undefined, depth: number): TagSummary {
    if (typeof schema !== "object" || depth > MAX_DEPTH) return ANYTHING;
    let summary = summaries.get(schema);
    if (summary) return summary;
    summaries.set(schema, ANYTHING);
    const below = (part: unknown) => summaryOf(part as Subschema, depth + 1);
    const parts = conjunctsThrough(follow, schema);
    const all = [ownSummary(parts, follow)];
    for (const part of parts) {
      if (part.anyOf ?? part.oneOf) all.push(either(branchesOf(part).map(below)));
      if (part.if !== undefined) all.push(either([part.then, part.else].map(below)));
    }
    const tags = all.every((it) => it.tags) ? bothOf(all.map((it) => it.tags!)) : undefined;
    summaries.set(schema, (summary = { tags, acceptsOthers: all.every((it) => it.acceptsOthers) }));
    return summary;
  }

  return (schema) => summaryOf(schema, 0);
}

function isScalar(value: JsonValue): value is TagValue {
  return value === null || typeof value !== "object";
}

/** What conjuncts say by themselves, apart from their unions. One may require a tag that another lists. */
function ownSummary(parts: SchemaObject[], follow: Follow): TagSummary {
  const acceptsOthers = !parts.some((part) => typesOf(part).join() === "object");
  const refusesObjects = (part: SchemaObject) =>
    (part.type !== undefined && !typesOf(part).includes("object")) || literalsOf(part)?.every(isScalar);
  if (parts.some(refusesObjects)) return { tags: undefined, acceptsOthers };

  const found: Tags[] = [];
  for (const name of new Set(parts.flatMap(({ required }) => (Array.isArray(required) ? required : [])))) {
    // ajv does not look at a property of this name.
    if (name === "__proto__") continue;
    for (const { properties } of parts) {
      const values = fixedValues(properties?.[name], follow, 0);
      if (values) found.push(new Map([[name, new Set(values)]]));
    }
  }
  return { tags: bothOf(found), acceptsOthers };
}

function fixedValues(schema: Subschema | undefined, follow: Follow, depth: number): TagValue[] | undefined {
  if (typeof schema !== "object" || depth > 2) return undefined;
  for (const part of conjunctsThrough(follow, schema)) {
    const literals = part.type === "null" ? [null] : literalsOf(part);
    if (literals) return literals.every(isScalar) ? literals : undefined;
    const branches = (part.anyOf ?? part.oneOf)?.map((branch) => fixedValues(branch, follow, depth + 1));
    if (branches?.every((values) => values !== undefined)) return branches.flat();
  }
  return undefined;
}

/** The tags of the objects that have all of these. */
export function bothOf(all: readonly Tags[]): Tags {
  const merged = new Map<string, ReadonlySet<TagValue>>();
  for (const tags of all)
    for (const [name, values] of tags) {
      const known = merged.get(name);
      merged.set(name, known ? new Set([...known].filter((value) => values.has(value))) : values);
    }
  return merged;
}

function either(summaries: TagSummary[]): TagSummary {
  const acceptsOthers = summaries.some((summary) => summary.acceptsOthers);
  const all = summaries.flatMap((summary) => summary.tags ?? []);
  if (all.length < 2) return { tags: all[0], acceptsOthers };
  const shared = [...all[0]!.keys()].filter((name) => all.every((tags) => tags.has(name)));
  const valuesOf = (name: string) => new Set(all.flatMap((tags) => [...tags.get(name)!]));
  return { tags: new Map(shared.map((name) => [name, valuesOf(name)])), acceptsOthers };
}

export type TagFinder = (union: SchemaObject) => UnionTag | undefined;

/** Finds the tags of the unions in one document. */
export function tagFinder(resolve: (reference: string) => SchemaObject | undefined): TagFinder {
  const summaryOf = tagReader(({ $ref }) => ($ref === undefined ? undefined : resolve($ref)));
  return (union) => findTag(union, summaryOf);
}

/** A union's `discriminator` names the tag to prefer; otherwise the property that tells most branches apart wins. */
export function findTag(union: SchemaObject, summaryOf: TagReader): UnionTag | undefined {
  const branches = branchesOf(union);
  const objects = branches.filter((branch) => summaryOf(branch).tags);
  if (objects.length < 2) return undefined;
  const tagsOf = (branch: SchemaObject) => summaryOf(branch).tags!;

  let best: { name: string; groups: TagGroup[] } | undefined;
  const preferred = union.discriminator?.propertyName;
  for (const name of [...(preferred === undefined ? [] : [preferred]), ...tagsOf(objects[0]!).keys()]) {
    if (!objects.every((branch) => tagsOf(branch).get(name)?.size)) continue;
    const groups = groupByValue(objects, (branch) => tagsOf(branch).get(name)!);
    if (groups.length <= (best?.groups.length ?? 1)) continue;
    best = { name, groups };
    if (name === preferred || groups.length === objects.length) break;
  }
  return best && { ...best, others: branches.filter((branch) => summaryOf(branch).acceptsOthers) };
}

/** Joins branches that share a value, directly or through others, by union-find. */
function groupByValue(
  branches: SchemaObject[],
  valuesOf: (branch: SchemaObject) => Iterable<TagValue>,
): TagGroup[] {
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
