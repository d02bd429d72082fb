import { restate, without } from "./edit.js";
import { everywhere, everywhereBut, type Pass, type RuleSite, type Rule, type UnionStyle } from "./pass.js";
import { resolverOf, type Resolver } from "./references.js";
import { isSchemaObject, literalsOf, type SchemaObject } from "../schema/schema.js";
import { isPlainScalar } from "./survey.js";
import { branchesOf, tagFinder, type TagGroup, type TagValue, type UnionTag } from "../schema/union-tags.js";

/** Validators check properties in order, so a leading tag fails a wrong branch at once. Must run first. */
export const putTagsFirst: Pass = (document, context) => {
  if (context.survey.unions.length === 0) return document;
  const resolve = resolverOf(document);
  const findTag = tagFinder(resolve);
  const seen = new Set<SchemaObject>();
  const misplaced = new Map<SchemaObject, string>();

  // A branch that two unions share follows the one whose tag the user chose.
  const { unions } = context.survey;
  for (const union of [...unions.filter((it) => it.discriminator), ...unions]) {
    const tag = seen.has(union) ? undefined : findTag(union);
    if (!tag) continue;
    const pending = [union];
    for (let schema = pending.pop(); schema; schema = pending.pop()) {
      if (seen.has(schema)) continue;
      seen.add(schema);
      const { properties } = schema;
      if (properties && Object.hasOwn(properties, tag.name) && Object.keys(properties)[0] !== tag.name)
        misplaced.set(schema, tag.name);
      const target = schema.$ref === undefined ? undefined : resolve(schema.$ref);
      if (target) pending.push(target);
      for (const branch of branchesOf(schema)) pending.push(branch);
    }
  }
  if (misplaced.size === 0) return document;

  const moveTag: Rule = (schema) => {
    const name = misplaced.get(schema);
    if (name === undefined) return schema;
    return { ...schema, properties: { [name]: schema.properties![name]!, ...schema.properties } };
  };
  return everywhereBut(isPlainScalar, [moveTag])(document, context);
};

/** Gives what stands for a tagged `anyOf`, or `undefined` to keep it. */
export type UnionSpelling = (tag: UnionTag, resolve: Resolver, site: RuleSite) => SchemaObject | undefined;

/** Respells tagged unions, if the target has a spelling for the style that was asked for. */
export function spellUnions(spellings: Partial<Record<UnionStyle, UnionSpelling>>): Pass {
  return (document, context) => {
    const spell = spellings[context.unions];
    if (!spell || context.survey.unions.length === 0) return document;
    const resolve = resolverOf(document);
    const findTag = tagFinder(resolve);
    return everywhere((schema, site) => {
      const tag = schema.anyOf && findTag(schema);
      const spelled = tag && spell(tag, resolve, site);
      return spelled ? restate(without(schema, "discriminator"), "anyOf", spelled) : schema;
    })(document, context);
  };
}

export function anyOf(branches: SchemaObject[]): SchemaObject {
  return branches.length === 1 ? branches[0]! : { anyOf: branches };
}

/** Accepts the objects whose tag is one of `values`. */
function hasTag(name: string, values: TagValue[], type: "number" | "boolean" | undefined): SchemaObject {
  const tag = values.length === 1 ? { const: values[0] } : { enum: values };
  return { type: "object", properties: { [name]: type ? { type, ...tag } : tag }, required: [name] };
}

/** Up to this many groups are tried in turn. More are halved, which keeps both nesting and tests few. */
const LONGEST_CHAIN = 4;

export function dispatchWithIf(tag: UnionTag, resolve: Resolver): SchemaObject | undefined {
  const others = new Set(tag.others);
  // The last resort would be the same union again.
  if (tag.groups.every((group) => group.branches.every((branch) => others.has(branch)))) return undefined;

  const valuesOf = (groups: TagGroup[]) => groups.flatMap((group) => group.values);
  // A validator that coerces, as for a query string, needs the type to make 1 of "1".
  const type = (["number", "boolean"] as const).find((it) =>
    valuesOf(tag.groups).every((value) => typeof value === it),
  );

  /** Without `otherwise`, the value is known to belong to one of `groups`. */
  function dispatch(groups: TagGroup[], otherwise?: SchemaObject): SchemaObject {
    if (groups.length === 0) return otherwise!;
    if (groups.length === 1 && !otherwise) return anyOf(groups[0]!.branches);
    const split = groups.length > LONGEST_CHAIN ? groups.length >> 1 : 1;
    const first = groups.slice(0, split);
    return {
      if: hasTag(tag.name, valuesOf(first), type),
      then: dispatch(first),
      else: dispatch(groups.slice(split), otherwise),
    };
  }

  if (tag.others.length > 0) return dispatch(tag.groups, anyOf(tag.others));

  // A union within the union checks the tag itself, so its values need not be listed again.
  const widest = tag.groups.reduce((most, group) =>
    group.values.length > most.values.length ? group : most,
  );
  const { $ref } = anyOf(widest.branches);
  if (widest.values.length > LONGEST_CHAIN && $ref !== undefined && resolve($ref)?.anyOf) {
    const rest = tag.groups.filter((group) => group !== widest);
    return dispatch(rest, anyOf(widest.branches));
  }
  // The last resort always fails, with an error that lists the tags.
  return dispatch(tag.groups, hasTag(tag.name, valuesOf(tag.groups), type));
}

/** A `oneOf` with a `discriminator`, which has room for objects with string tags alone. */
export function discriminate(
  tag: UnionTag,
  branchFor: (group: TagGroup) => SchemaObject,
): SchemaObject | undefined {
  // ajv keeps the tags as keys of a plain object, and takes inherited ones for duplicates.
  const isUsable = (value: TagValue) => typeof value === "string" && !(value in Object.prototype);
  if (!tag.groups.every((group) => group.values.every(isUsable))) return undefined;

  const others = new Set(tag.others);
  const objectPart = (branch: SchemaObject): SchemaObject => {
    if (Array.isArray(branch.type)) return { ...branch, type: "object" };
    if (!branch.anyOf) return branch;
    const parts = branchesOf(branch).filter((part) => [part.type ?? "object"].flat().includes("object"));
    return { ...branch, anyOf: parts.map(objectPart) };
  };
  const oneOf = tag.groups.map(({ values, branches }) =>
    branchFor({ values, branches: branches.map((it) => (others.has(it) ? objectPart(it) : it)) }),
  );
  const objects: SchemaObject = { type: "object", oneOf, discriminator: { propertyName: tag.name } };
  return anyOf([objects, ...tag.others]);
}

export function discriminateForAjv(tag: UnionTag, resolve: Resolver): SchemaObject | undefined {
  return discriminate(tag, ({ values, branches }) => {
    const branch = anyOf(branches);
    const target =
      branch.$ref !== undefined && Object.keys(branch).length === 1 ? resolve(branch.$ref) : branch;
    const property = target?.required?.includes(tag.name) && target.properties?.[tag.name];
    // ajv reads the values from the branch itself, so any other branch gets them as a heading.
    if (isSchemaObject(property) && literalsOf(property)?.length === values.length && property.const !== "")
      return branch;
    const heading = { properties: { [tag.name]: { enum: values } }, required: [tag.name] };
    return { ...heading, allOf: [branch] };
  });
}
