import { forEachSubschema, isSchemaObject, type SchemaObject } from "../../runtime/schema/schema.js";
import { dialectNamed } from "../../runtime/validate/load/dialects.js";
import type { Draft } from "../../runtime/validate/options.js";
import { definitionsOf } from "./bundle.js";
import { CONSTRAINTS } from "./nodes.js";

const NEWER_KEYWORDS = [
  ...["prefixItems", "$dynamicRef", "$recursiveRef", "$anchor", "minContains", "maxContains"],
  ...["dependentRequired", "dependentSchemas", "unevaluatedItems", "unevaluatedProperties"],
];

/**
 * The schema with a `$schema`, if it has none and its keywords show that it is not of draft-07. OpenAPI, MCP
 * and the LLM targets write none. Read as draft-07, a change in their `prefixItems` would go unnoticed.
 */
export function withDialect<Schema>(schema: Schema): Schema {
  const draft = isSchemaObject(schema) && schema.$schema === undefined ? draftOf(schema) : undefined;
  return draft ? { $schema: dialectNamed(draft).uri, ...schema } : schema;
}

function draftOf(document: SchemaObject): Draft | undefined {
  if (typeof document.openapi === "string")
    return document.openapi.startsWith("3.0") ? "draft-04" : "draft-2020-12";
  const definitions = [...definitionsOf(document).values()].map(({ schema }) => schema);
  const all = new Set([document, ...definitions.filter(isSchemaObject)]);
  for (const schema of all) forEachSubschema(schema, (child) => all.add(child));
  const some = (test: (schema: SchemaObject) => boolean) => [...all].some(test);

  if (some((it) => typeof it.exclusiveMinimum === "boolean" || typeof it.exclusiveMaximum === "boolean"))
    return "draft-04";
  const hasNeighbours = (schema: SchemaObject) =>
    schema.$ref !== undefined &&
    Object.keys(schema).some((keyword) => keyword !== "$ref" && CONSTRAINTS.has(keyword));
  const isNewer =
    some((schema) => NEWER_KEYWORDS.some((keyword) => keyword in schema)) ||
    (!document.definitions && some(hasNeighbours));
  if (!isNewer) return undefined;
  return some((schema) => Array.isArray(schema.items) || "$recursiveRef" in schema)
    ? "draft-2019-09"
    : "draft-2020-12";
}
