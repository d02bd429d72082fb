// Any JSON object is a valid schema, since unknown keywords are ignored. These tell what was meant as one.
import { isAnnotation, isSchemaObject, type SchemaObject } from "../../runtime/schema/schema.js";

type Test = (value: unknown) => boolean;

const TYPES = ["null", "boolean", "integer", "number", "string", "array", "object"];

const isText: Test = (value) => typeof value === "string";
const isSubschema: Test = (value) =>
  typeof value === "boolean" ||
  (isSchemaObject(value) && (Object.keys(value).length === 0 || Object.entries(value).some(isKeyword)));
const listOf = (test: Test) => (value: unknown) => Array.isArray(value) && value.every(test);
const recordOf = (test: Test) => (value: unknown) =>
  isSchemaObject(value) && Object.values(value).every(test);
const each = (keywords: string, test: Test) => keywords.split(/\s+/).map((it) => [it, test] as const);

/** The keywords that can reject a value, in any draft, each with the form of its own value. */
const CONSTRAINTS = new Map<string, Test>([
  ["type", (value) => [value].flat().every((type) => TYPES.includes(type as string))],
  ["const", () => true],
  ["enum", Array.isArray],
  ["required", listOf(isText)],
  ["uniqueItems", (value) => typeof value === "boolean"],
  ["items", (value) => [value].flat().every(isSubschema)],
  ...each("$ref $dynamicRef $recursiveRef format pattern", isText),
  ...each("allOf anyOf oneOf prefixItems", listOf(isSubschema)),
  ...each("properties patternProperties dependentSchemas", recordOf(isSubschema)),
  ...each(
    "dependencies dependentRequired",
    recordOf((value) => typeof value === "object"),
  ),
  ...each(
    `not if then else contains propertyNames additionalProperties additionalItems
    unevaluatedProperties unevaluatedItems`,
    isSubschema,
  ),
  ...each(
    `minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength
    minItems maxItems minContains maxContains minProperties maxProperties`,
    (value) => typeof value === "number" || typeof value === "boolean",
  ),
]);

const OTHER_KEYWORDS = new Map<string, Test>([
  ["$schema", isMetaSchemaUri],
  ...each("$id id $anchor $dynamicAnchor contentEncoding contentMediaType", isText),
  ...each("$defs definitions", recordOf(isSubschema)),
  ...each("nullable example discriminator contentSchema", () => true),
]);

export function isMetaSchemaUri(value: unknown): boolean {
  return typeof value === "string" && /^https?:\/\/json-schema\.org\//.test(value);
}

function isKeyword([key, value]: [string, unknown]): boolean {
  return isAnnotation(key) || ((CONSTRAINTS.get(key) ?? OTHER_KEYWORDS.get(key))?.(value) ?? false);
}

/** The keys that are no keyword, or hold something that the keyword does not take. */
export function foreignKeysOf(object: SchemaObject): string[] {
  return Object.entries(object).flatMap((entry) => (isKeyword(entry) ? [] : entry[0]));
}

/** Whether an object has a key by which a validator could reject a value. */
export function hasConstraint(object: SchemaObject): boolean {
  return Object.keys(object).some((key) => CONSTRAINTS.has(key));
}

/** The schemas that a document holds by name, and the pointer to them. */
export function definitionsOf(document: SchemaObject): { pointer: string; names: string[] } | undefined {
  const { definitions, $defs, components } = document;
  const [pointer, named] =
    Object.entries({
      "#/definitions": definitions,
      "#/$defs": $defs,
      "#/components/schemas": isSchemaObject(components) && components.schemas,
    }).find(([, value]) => isSchemaObject(value) && Object.keys(value).length > 0) ?? [];
  return pointer === undefined ? undefined : { pointer, names: Object.keys(named!) };
}

/** Whether a value says that it is a schema, or has the keywords of one and no other keys but `tolerated`. */
export function looksLikeSchema(value: unknown, tolerated: readonly string[] = []): boolean {
  if (!isSchemaObject(value)) return false;
  if (isMetaSchemaUri(value.$schema)) return true;
  const foreign = foreignKeysOf(value);
  if (value.type === "object" && value.properties && !foreign.includes("properties")) return true;
  const isTolerated = (key: string) =>
    tolerated.includes(key) && !CONSTRAINTS.has(key) && !OTHER_KEYWORDS.has(key);
  return foreign.every(isTolerated) && (hasConstraint(value) || "$defs" in value || "definitions" in value);
}
