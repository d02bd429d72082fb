import { inlineDefinitions } from "../definitions.js";
import { keepKeywords, replaceKeyword, widen, withAllOf, without } from "../edit.js";
import { dropRepeatedIdentifiers } from "../identifiers.js";
import * as keywords from "../keywords.js";
import { discriminateForOpenApi, dropIgnoredDiscriminator, mapDiscriminators } from "./discriminators.js";
import { everywhere, type Pass, type Rule, type Target } from "../pass.js";
import { replacePropertyNames } from "../property-names.js";
import { definitionNameOf, forEachReference } from "../references.js";
import {
  asObject,
  isSchemaObject,
  literalsOf,
  typesOf,
  type SchemaObject,
  type Subschema,
  hasOnly,
} from "../../schema/schema.js";
import { dropRedundantPatterns, flattenKeyPatterns, flattenTuples, splitByType } from "../shapes.js";
import { dispatchWithIf, dropTagHint, putTagsFirst, spellUnions } from "../unions.js";

const checkComponentNames: Pass = (document, context) => {
  for (const name of context.layout === "set" ? Object.keys(document.$defs ?? {}) : []) {
    if (/^[\w.-]+$/.test(name)) continue;
    const message =
      'An OpenAPI component\'s name may hold only letters, digits, ".", "_" and "-". Rename it.';
    context.report("refused", message, "", name);
  }
  return document;
};

function toComponent(reference: string): string {
  const name = definitionNameOf(reference);
  return name === undefined ? reference : `#/components/schemas/${name}`;
}

const referToComponents: Rule = (schema, site) => {
  if (!site.document.$defs) return schema;
  if (schema.$ref !== undefined) schema = { ...schema, $ref: toComponent(schema.$ref) };
  if (!schema.discriminator?.mapping) return schema;
  const mapping = Object.entries(schema.discriminator.mapping).map(([tag, to]) => [tag, toComponent(to)]);
  return { ...schema, discriminator: { ...schema.discriminator, mapping: Object.fromEntries(mapping) } };
};

/** Below an `$id`, `#/components` would be looked for in that schema and not in the document. */
const dropIdAroundReferences: Rule = (schema, site) => {
  if (schema.$id === undefined) return schema;
  let refers = false;
  forEachReference(schema, (reference) => (refers ||= definitionNameOf(reference) !== undefined));
  if (!refers) return schema;
  site.report(
    "widened",
    `The $id "${schema.$id}" is left out, because it would break the references to other components. ` +
      `Remove the @id.`,
  );
  return without(schema, "$id");
};

/** 3.0 has one `type` at most, and null only as `nullable` beside it. */
const useNullable: Rule = (schema) => {
  const types = typesOf(schema);
  const [type, second] = types.filter((it) => it !== "null");
  if (second !== undefined) return splitByType(schema, types);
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

/** How OpenAPI 3.0 spells the keywords of 2020-12. */
export const OPENAPI_30: Rule[] = [
  keywords.dropDynamicReferences,
  keywords.replaceUnevaluated,
  useNullable,
  keywords.useEnumForConst,
  keywords.replaceEmptyEnum,
  keywords.useBooleanExclusiveBounds,
  keywords.replaceConditional,
  keywords.dropContainsCounts,
  keywords.replaceContains,
  flattenTuples(),
  requireItems,
  replaceDependencies,
  listPropertyNames,
  dropRedundantPatterns,
  flattenKeyPatterns(),
  keywords.replaceBooleanSchemas,
  keywords.dropEmptyRequirements,
  useExample,
  useByteFormat,
  dropUnknownKeywords,
  wrapReference,
];

export const openApi30: Target = {
  sets: "components",
  passes: [
    checkComponentNames,
    putTagsFirst,
    spellUnions({ discriminator: discriminateForOpenApi }),
    inlineDefinitions,
    mapDiscriminators,
    everywhere(dropTagHint, dropIgnoredDiscriminator, referToComponents, ...OPENAPI_30),
  ],
};

export const openApi31: Target = {
  sets: "components",
  passes: [
    checkComponentNames,
    putTagsFirst,
    spellUnions({ if: dispatchWithIf, discriminator: discriminateForOpenApi }),
    inlineDefinitions,
    mapDiscriminators,
    dropRepeatedIdentifiers,
    everywhere(dropTagHint, dropIgnoredDiscriminator, dropIdAroundReferences, referToComponents),
  ],
};
