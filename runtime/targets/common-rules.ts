// The last rules of the drafts and of OpenAPI 3.0. They are all that most schemas need, so that a validator's
// bundle can do without the others.
import { literalsOf, typesOf } from "../schema/schema.js";
import { drop, keepKeywords, replaceKeyword, without } from "./edit.js";
import {
  isolateReference,
  replaceBooleanSchemas,
  useBareId,
  useBooleanExclusiveBounds,
  useDefinitions,
  useEnumForConst,
} from "./keywords.js";
import type { Rule } from "./pass.js";

export const earlyDialect = (number: string): string => `http://json-schema.org/draft-${number}/schema#`;
export const datedDialect = (date: string): string => `https://json-schema.org/draft/${date}/schema`;

export const COMMON_07: Rule[] = [useDefinitions, isolateReference];

/** What draft-04 needs beyond the rules of draft-07. */
export const COMMON_04: Rule[] = [
  useEnumForConst,
  useBooleanExclusiveBounds,
  replaceBooleanSchemas,
  useBareId,
  // ajv's class for this draft refuses the later annotations.
  drop("examples", "deprecated", "readOnly", "writeOnly"),
  drop("contentEncoding", "contentMediaType", "contentSchema"),
];

/** OpenAPI 3.0 has null only as `nullable` beside it. */
const useNullable: Rule = (schema) => {
  const types = typesOf(schema);
  const type = types.find((it) => it !== "null");
  if (!types.includes("null")) return type === undefined ? schema : { ...schema, type };
  if (type !== undefined) return replaceKeyword(schema, "type", { type, nullable: true });
  const nullable = replaceKeyword(schema, "type", { type: "object", nullable: true });
  const isPossible = literalsOf(schema)?.includes(null) ?? true;
  return isPossible ? { ...without(nullable, "const"), enum: [null] } : { not: {} };
};

export const requireItems: Rule = (schema) =>
  schema.type === "array" && schema.items === undefined ? { ...schema, items: {} } : schema;

const useExample: Rule = (schema) => {
  if (!Array.isArray(schema.examples)) return schema;
  return replaceKeyword(
    schema,
    "examples",
    schema.examples.length > 0 ? { example: schema.examples[0] } : {},
  );
};

const useByteFormat: Rule = (schema) =>
  schema.contentEncoding === "base64" && schema.format === undefined ? { ...schema, format: "byte" } : schema;

const KEYWORDS_30 = new Set([
  ...["$ref", "type", "nullable", "enum", "format", "allOf", "anyOf", "oneOf", "not", "discriminator"],
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
  ...["minLength", "maxLength", "pattern", "items", "minItems", "maxItems", "uniqueItems"],
  ...["properties", "required", "additionalProperties", "minProperties", "maxProperties"],
  ...[
    "title",
    "description",
    "default",
    "example",
    "deprecated",
    "readOnly",
    "writeOnly",
    "xml",
    "externalDocs",
  ],
]);

/** Every constraint has been restated by now, so what is left only describes. `$defs` holds a set's members. */
const dropUnknownKeywords: Rule = (schema) =>
  keepKeywords(
    schema,
    (keyword) => KEYWORDS_30.has(keyword) || keyword === "$defs" || keyword.startsWith("x-"),
  );

/** 3.0 ignores even a description beside a `$ref`. */
const wrapReference: Rule = (schema) =>
  schema.$ref === undefined || Object.keys(schema).length === 1
    ? schema
    : replaceKeyword(schema, "$ref", { allOf: [{ $ref: schema.$ref }, ...(schema.allOf ?? [])] });

export const COMMON_OPENAPI_30: Rule[] = [
  useNullable,
  useEnumForConst,
  useBooleanExclusiveBounds,
  requireItems,
  replaceBooleanSchemas,
  useExample,
  useByteFormat,
  dropUnknownKeywords,
  wrapReference,
];
