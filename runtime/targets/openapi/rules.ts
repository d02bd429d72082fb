import { COMMON_OPENAPI_30 } from "../common-rules.js";
import { widen, withAllOf, without } from "../edit.js";
import * as keywords from "../keywords.js";
import type { Rule } from "../pass.js";
import { replacePropertyNames } from "../property-names.js";
import {
  asObject,
  hasOnly,
  isSchemaObject,
  typesOf,
  type SchemaObject,
  type Subschema,
} from "../../schema/schema.js";
import { dropRedundantPatterns, flattenKeyPatterns, flattenTuples, splitByType } from "../shapes.js";

/** 3.0 has one `type` at most, beside null. */
const splitTypes: Rule = (schema) => {
  const types = typesOf(schema);
  return types.filter((it) => it !== "null").length > 1 ? splitByType(schema, types) : schema;
};

/** A property is absent, or what depends on it holds. */
const replaceDependencies: Rule = (schema) => {
  for (const keyword of ["dependentRequired", "dependentSchemas", "dependencies"]) {
    const dependencies = schema[keyword];
    if (!isSchemaObject(dependencies)) continue;
    const conditions = Object.entries(dependencies).map(([name, needs]): SchemaObject => {
      const then = Array.isArray(needs) ? { required: needs } : (needs as Subschema);
      return { anyOf: [{ not: { type: "object", required: [name] } }, then] };
    });
    schema = without(schema, keyword);
    if (conditions.length > 0) schema = withAllOf(schema, ...conditions);
  }
  return schema;
};

const widenPropertyNames = widen("propertyNames");

/** With no `patternProperties`, only a list of names can be said. */
const listPropertyNames: Rule = (schema, site) => {
  const names = asObject(schema.propertyNames ?? true);
  const isList = hasOnly(names, "type", "enum") || hasOnly(names, "type", "const");
  return isList ? replacePropertyNames(schema, site) : widenPropertyNames(schema, site);
};

/** How OpenAPI 3.0 spells the keywords of 2020-12. */
export const OPENAPI_30: Rule[] = [
  keywords.dropDynamicReferences,
  keywords.replaceUnevaluated,
  splitTypes,
  keywords.replaceEmptyEnum,
  keywords.replaceConditional,
  keywords.dropContainsCounts,
  keywords.replaceContains,
  flattenTuples(),
  replaceDependencies,
  listPropertyNames,
  dropRedundantPatterns,
  flattenKeyPatterns(),
  keywords.dropEmptyRequirements,
  ...COMMON_OPENAPI_30,
];
