// How the drafts before 2020-12 spell its keywords.
import { mapValues, replaceKeyword, restate, widen, withAllOf, without } from "./edit.js";
import type { Rule } from "./pass.js";
import { DEFINITIONS } from "./references.js";
import {
  asObject,
  isSchemaObject,
  setOwn,
  type SchemaObject,
  type Subschema,
  hasOnly,
} from "../schema/schema.js";

export const useDefinitions: Rule = (schema, site) => {
  // Without definitions, such a reference is external and spelled as the user asked.
  if (schema.$ref?.startsWith(DEFINITIONS) && site.document.$defs)
    schema = { ...schema, $ref: `#/definitions/${schema.$ref.slice(DEFINITIONS.length)}` };
  return schema.$defs ? replaceKeyword(schema, "$defs", { definitions: schema.$defs }) : schema;
};

/** Before 2019-09, whatever stands beside a `$ref` is ignored. */
export const isolateReference: Rule = (schema) => {
  if (schema.$ref === undefined || hasOnly(schema, "$ref")) return schema;
  return replaceKeyword(schema, "$ref", { allOf: [{ $ref: schema.$ref }, ...(schema.allOf ?? [])] });
};

export const useItemsArray: Rule = (schema) => {
  const { prefixItems, items } = schema;
  if (prefixItems === undefined) return schema;
  const tail = items === undefined ? {} : { additionalItems: items };
  return replaceKeyword(schema, "prefixItems", { items: prefixItems, ...tail });
};

export const useDependencies: Rule = (schema) => {
  if (schema.dependentRequired === undefined && schema.dependentSchemas === undefined) return schema;
  for (const keyword of ["dependentRequired", "dependentSchemas"]) {
    if (schema[keyword] !== undefined) schema = restate(schema, keyword, { dependencies: schema[keyword] });
  }
  return schema;
};

const widenContainsCounts = /* @__PURE__ */ widen("minContains", "maxContains");

export const dropContainsCounts: Rule = (schema, site) => {
  if (schema.minContains === undefined && schema.maxContains === undefined) return schema;
  if (schema.contains === undefined) return without(schema, "minContains", "maxContains");
  if (schema.minContains === 0) schema = without(schema, "contains", "minContains");
  if (schema.minContains === 1) schema = without(schema, "minContains");
  return widenContainsCounts(schema, site);
};

const IN_PLACE = ["$ref", "$dynamicRef", "allOf", "anyOf", "oneOf", "if", "dependentSchemas", "contains"];
const widenUnevaluated = /* @__PURE__ */ widen("unevaluatedProperties", "unevaluatedItems");

/** Where no other subschema can evaluate anything, "unevaluated" means "additional". */
export const replaceUnevaluated: Rule = (schema, site) => {
  if (schema.unevaluatedProperties === undefined && schema.unevaluatedItems === undefined) return schema;
  if (IN_PLACE.some((keyword) => keyword in schema)) return widenUnevaluated(schema, site);
  for (const [keyword, plain] of [
    ["unevaluatedProperties", "additionalProperties"],
    ["unevaluatedItems", "items"],
  ] as const) {
    schema = replaceKeyword(schema, keyword, plain in schema ? {} : { [plain]: schema[keyword] });
  }
  return schema;
};

/** What the reference evaluated would otherwise count as unevaluated. */
const widenDynamicReference = /* @__PURE__ */ widen(
  "$dynamicRef",
  "unevaluatedProperties",
  "unevaluatedItems",
);

export const dropDynamicReferences: Rule = (schema, site) => {
  if (schema.$dynamicAnchor !== undefined) schema = without(schema, "$dynamicAnchor");
  return schema.$dynamicRef === undefined ? schema : widenDynamicReference(schema, site);
};

export const replaceConditional: Rule = (schema) => {
  if (schema.if === undefined && schema.then === undefined && schema.else === undefined) return schema;
  const { if: test, then: yes = true, else: no = true } = schema as Record<string, Subschema | undefined>;
  const rest = without(schema, "then", "else");
  if (test === undefined) return rest;
  return restate(rest, "if", { anyOf: [{ allOf: [test, yes] }, { allOf: [{ not: test }, no] }] });
};

export const useEnumForConst: Rule = (schema) =>
  schema.const === undefined ? schema : restate(schema, "const", { enum: [schema.const] });

export const useBooleanExclusiveBounds: Rule = (schema) => {
  for (const [exclusive, inclusive, sign] of [
    ["exclusiveMinimum", "minimum", 1],
    ["exclusiveMaximum", "maximum", -1],
  ] as const) {
    const [open, closed] = [schema[exclusive], schema[inclusive]];
    if (typeof open !== "number") continue;
    const closedIsTighter = typeof closed === "number" && sign * closed > sign * open;
    schema = replaceKeyword(
      schema,
      exclusive,
      closedIsTighter ? {} : { [inclusive]: open, [exclusive]: true },
    );
  }
  return schema;
};

/** Some item matches, unless every item fails to. */
export const replaceContains: Rule = (schema) =>
  schema.contains === undefined
    ? schema
    : restate(schema, "contains", { not: { type: "array", items: { not: schema.contains } } });

const objectIfBoolean = (value: unknown) => (typeof value === "boolean" ? asObject(value) : value);

/** `additionalProperties` and `additionalItems` took booleans before other keywords did. */
export const replaceBooleanSchemas: Rule = (schema) => {
  const copy = { ...schema };
  for (const keyword of ["items", "prefixItems", "not", "allOf", "anyOf", "oneOf"]) {
    const value = schema[keyword];
    if (value === undefined) continue;
    copy[keyword] = Array.isArray(value) ? value.map(objectIfBoolean) : objectIfBoolean(value);
  }
  for (const keyword of ["properties", "patternProperties", "dependencies", "definitions", "$defs"]) {
    const value = schema[keyword];
    if (isSchemaObject(value)) copy[keyword] = mapValues(value, objectIfBoolean);
  }
  return copy;
};

/** Draft-04 wants at least one name in each list of required properties. */
export const dropEmptyRequirements: Rule = (schema) => {
  if (schema.required?.length === 0) schema = without(schema, "required");
  if (!isSchemaObject(schema.dependencies)) return schema;
  const isEmpty = (needs: unknown) => Array.isArray(needs) && needs.length === 0;
  return { ...schema, dependencies: mapValues(schema.dependencies, (it) => (isEmpty(it) ? {} : it)) };
};

/** Only 2019-09 and later allow an `enum` that is empty. */
export const replaceEmptyEnum: Rule = (schema) =>
  schema.enum?.length === 0 ? restate(schema, "enum", { not: {} }) : schema;

export const useBareId: Rule = (schema) =>
  schema.$id === undefined ? schema : replaceKeyword(schema, "$id", { id: schema.$id });

export function matchesPattern(name: string, pattern: string): boolean {
  try {
    return new RegExp(pattern, "u").test(name);
  } catch {
    return false; // The validator will say what is wrong with the pattern.
  }
}

/**
 * ajv refuses a property that a pattern beside it matches. Under `allOf` it means the same,
 * as the pattern still keeps it from being additional.
 */
export const separateMatchingProperties: Rule = (schema) => {
  if (schema.patternProperties === undefined || schema.properties === undefined) return schema;
  const patterns = Object.keys(schema.patternProperties);
  const matching: SchemaObject["properties"] = {};
  const properties: SchemaObject["properties"] = {};
  for (const [name, property] of Object.entries(schema.properties))
    setOwn(patterns.some((pattern) => matchesPattern(name, pattern)) ? matching : properties, name, property);
  if (Object.keys(matching).length === 0) return schema;
  return withAllOf({ ...schema, properties }, { properties: matching });
};

/** Beside `anyOf`, a `discriminator` only says which tag to prefer. */
export const dropTagHint: Rule = (schema) =>
  schema.discriminator && schema.anyOf ? without(schema, "discriminator") : schema;
