// Rewrites into the few shapes that structured output knows.
import { dereference } from "../definitions.js";
import { keepKeywords, mapValues, restate, without } from "../edit.js";
import { withNote } from "./descriptions.js";
import { everywhere, type Pass, type Rule } from "../pass.js";
import { resolverOf, type Resolver } from "../references.js";
import {
  asObject,
  isAnnotation,
  literalsOf,
  pathStep,
  typesOf,
  type SchemaObject,
  hasOnly,
  isNever,
} from "../../schema/schema.js";
import { isAnything, splitByType } from "../shapes.js";
import { branchesOf, tagFinder } from "../../schema/union-tags.js";

const same = (first: unknown, second: unknown) => JSON.stringify(first) === JSON.stringify(second);

/** `part` folded into `schema`, or `undefined` unless the meaning is sure to stay. */
function merge(schema: SchemaObject, part: SchemaObject): SchemaObject | undefined {
  const merged = { ...schema };
  const bothHave = (...keywords: string[]) => [schema, part].every((it) => keywords.some((key) => key in it));
  if (bothHave("items", "prefixItems")) return undefined;
  const closes = [schema, part].some((it) => "additionalProperties" in it);
  if (closes && bothHave("properties", "patternProperties", "additionalProperties")) return undefined;

  for (const [keyword, value] of Object.entries(part)) {
    const own = schema[keyword];
    if (own === undefined) merged[keyword] = value;
    else if (isAnnotation(keyword) || same(own, value)) continue;
    else if (keyword === "required") merged.required = [...new Set([...schema.required!, ...part.required!])];
    else if (keyword === "type") merged.type = typesOf(schema).filter((type) => typesOf(part).includes(type));
    else if (/^(min|exclusiveMin)/.test(keyword)) merged[keyword] = Math.max(own as number, value as number);
    else if (/^(max|exclusiveMax)/.test(keyword)) merged[keyword] = Math.min(own as number, value as number);
    else if (
      keyword === "properties" &&
      Object.keys(part.properties!).every((it) => !(it in schema.properties!))
    )
      merged.properties = { ...schema.properties, ...part.properties };
    else return undefined;
  }
  if (!Array.isArray(merged.type) || merged.type.length > 1) return merged;
  return merged.type.length === 1 ? { ...merged, type: merged.type[0] } : undefined;
}

/** A scalar is written out, so that constraints can join it. Anything else might hold itself. */
function inlineScalar(schema: SchemaObject, resolve: Resolver): SchemaObject {
  const types = schema.$ref === undefined ? [] : typesOf(resolve(schema.$ref) ?? {});
  const isScalar = types.length > 0 && !types.includes("object") && !types.includes("array");
  return isScalar ? dereference(schema, resolve) : schema;
}

/** Folds `allOf` into its schema as far as that goes, and respells `oneOf`. */
export const mergeCompositions: Pass = (document, context) => {
  const resolve = resolverOf(document);
  const findTag = tagFinder(resolve);

  function mergeAllOf(schema: SchemaObject): SchemaObject {
    if (!hasOnly(schema, "$ref")) schema = inlineScalar(schema, resolve);
    if (!schema.allOf) return schema;
    let merged = without(schema, "allOf");
    const allOf: SchemaObject[] = [];
    for (const part of schema.allOf.map((it) => mergeAllOf(inlineScalar(asObject(it), resolve)))) {
      const next = merge(merged, part);
      if (next) merged = next;
      else allOf.push(part);
    }
    return allOf.length > 0 ? { ...merged, allOf: [...(merged.allOf ?? []), ...allOf] } : merged;
  }

  const useAnyOf: Rule = (schema, site) => {
    if (!schema.oneOf || schema.anyOf) return schema;
    const values = new Set(schema.oneOf.map((branch) => asObject(branch).const));
    const isEnum = values.size === schema.oneOf.length && !values.has(undefined);
    if (!isEnum && findTag(schema)?.groups.length !== schema.oneOf.length) {
      const message = `The ${site.target} target has no "oneOf", so a value may match several branches.`;
      site.report("widened", `${message} Give the branches a tag.`);
    }
    return restate(schema, "oneOf", { anyOf: schema.oneOf });
  };

  return everywhere(mergeAllOf, useAnyOf)(document, context);
};

/** Beside a reference or a union, a `type` only repeats what they say. */
export const dropRepeatedType: Rule = (schema) =>
  schema.$ref !== undefined || (schema.anyOf && !schema.properties) ? without(schema, "type") : schema;

export function splitTypes(when: (schema: SchemaObject) => boolean): Rule {
  return (schema) =>
    Array.isArray(schema.type) && !schema.anyOf && when(schema) ? splitByType(schema, schema.type) : schema;
}

/** These APIs take only closed objects. Closing one that merely tolerates other keys loses no member. */
export const closeObjects: Rule = (schema, site) => {
  if (!typesOf(schema).includes("object")) return schema;
  const { additionalProperties: rest, properties = {} } = schema;
  const closed: SchemaObject = { ...schema, properties, additionalProperties: false };
  if (isNever(rest)) return closed;
  if (rest !== undefined && rest !== true) return schema;
  // An empty type at the root is a tool without arguments, and elsewhere it is a record.
  if (Object.keys(properties).length === 0) return site.keyword === undefined ? closed : schema;
  site.report(
    "widened",
    `The ${site.target} target takes only closed objects, so the model can send no undeclared key here. ` +
      `Declare the keys that it should send, and leave "additionalProperties" off.`,
  );
  return closed;
};

/** A closed object forbids a key by not mentioning it. */
export const dropForbiddenProperties: Rule = (schema) => {
  const { properties, required = [] } = schema;
  if (!properties || schema.additionalProperties !== false) return schema;
  const kept = Object.entries(properties).filter(([name, it]) => !isNever(it) || required.includes(name));
  return { ...schema, properties: Object.fromEntries(kept) };
};

/** `items` is compulsory, even where there can be none. */
export const giveEmptyArrayItems: Rule = (schema) =>
  schema.maxItems === 0 && isAnything(schema.items) ? { ...schema, items: { type: "null" } } : schema;

const CANNOT_BE_LEFT_OUT =
  "The openai target makes the model send null for a member that it leaves out. This one may also be null, so " +
  "it cannot be left alone, and a patch would clear it. Make it either optional or nullable, " +
  'or give "clear it" a value of its own.';

/** Every property is required, and null stands for one that is left out. */
export const requireEveryProperty: Pass = (document, context) => {
  const resolve = resolverOf(document);

  function acceptsNull(schema: SchemaObject, depth = 0): boolean {
    if (depth > 8) return false;
    if (schema.$ref !== undefined) return acceptsNull(resolve(schema.$ref) ?? {}, depth + 1);
    if (schema.anyOf) return branchesOf(schema).some((branch) => acceptsNull(branch, depth + 1));
    return typesOf(schema).includes("null") && (literalsOf(schema)?.includes(null) ?? true);
  }

  function orNull(schema: SchemaObject): SchemaObject {
    if (acceptsNull(schema)) return schema;
    if (schema.type !== undefined && !literalsOf(schema))
      return { ...schema, type: [...typesOf(schema), "null"] };
    const body = keepKeywords(schema, (keyword) => !isAnnotation(keyword));
    const branches = hasOnly(body, "anyOf") && body.anyOf ? body.anyOf : [body];
    return { ...keepKeywords(schema, isAnnotation), anyOf: [...branches, { type: "null" }] };
  }

  return everywhere((schema, site) => {
    if (!schema.properties) return schema;
    const required = new Set(schema.required);
    for (const [name, member] of Object.entries(schema.properties)) {
      if (!required.has(name) && acceptsNull(asObject(member)))
        site.report("lossy", CANNOT_BE_LEFT_OUT, pathStep("properties", name));
    }
    const properties = mapValues(schema.properties, (it, name) =>
      required.has(name) ? it : orNull(asObject(it)),
    );
    return { ...schema, properties, required: Object.keys(properties) };
  })(document, context);
};

/** A union of one keeps the description that may not stand beside a `$ref`. */
export const wrapDescribedReference: Rule = (schema) =>
  schema.$ref === undefined || hasOnlyDollarKeywords(schema)
    ? schema
    : restate(schema, "$ref", { anyOf: [{ $ref: schema.$ref }] });

function hasOnlyDollarKeywords(schema: SchemaObject): boolean {
  return Object.keys(schema).every((keyword) => keyword.startsWith("$"));
}

/** The inclusive bound is the nearest that can be enforced. The exclusive one stays, to be described. */
export const addInclusiveBounds: Rule = (schema) => {
  for (const [exclusive, inclusive, tighter, step] of [
    ["exclusiveMinimum", "minimum", Math.max, 1],
    ["exclusiveMaximum", "maximum", Math.min, -1],
  ] as const) {
    const open = schema[exclusive];
    if (typeof open !== "number") continue;
    const isExact = schema.type === "integer" && Number.isSafeInteger(open);
    const bound = isExact ? open + step : open;
    const closed = tighter(bound, (schema[inclusive] as number | undefined) ?? bound);
    schema = { ...(isExact ? without(schema, exclusive) : schema), [inclusive]: closed };
  }
  return schema;
};

export const describeNever: Rule = (schema, site) => {
  if (!isNever(schema)) return schema;
  site.report(
    "widened",
    `The ${site.target} target cannot forbid a value, so only the description does. Validate what the model returns.`,
  );
  return withNote(without(schema, "not"), "Must be left out.");
};
