// The texts that an editor shows, in the keywords and places where it looks for them.
import { asObject, hasOnly, type SchemaObject } from "../../schema/schema.js";
import { keepKeywords, replaceKeyword, withAllOf, without } from "../edit.js";
import type { Rule } from "../pass.js";
import { followPointer } from "../references.js";

const DEPRECATED = "Deprecated.";

/** Editors list the values of an `enum` with their texts, and word its error better than that of a `oneOf`. */
export const describeValues: Rule = (schema) => {
  const labels = schema.oneOf?.map(asObject) ?? [];
  const isLabel = (branch: SchemaObject) => branch.const !== undefined && hasOnly(branch, "const");
  const values = labels.map((label) => label.const);
  const isEnum = labels.length > 0 && labels.every(isLabel) && new Set(values).size === values.length;
  if (!isEnum || schema.enum) return schema;

  const texts = labels.map(textOfValue);
  const described = texts.some(Boolean) ? { enumDescriptions: texts, markdownEnumDescriptions: texts } : {};
  const warnings = labels
    .filter((label) => label.deprecated)
    .map((label) => ({ if: { const: label.const }, then: deprecationOf(label) }));
  const listed = replaceKeyword(schema, "oneOf", { enum: values, ...described });
  return warnings.length > 0 ? withAllOf(listed, ...warnings) : listed;
};

function textOfValue({
  const: value,
  title,
  description,
  deprecated,
  deprecationMessage,
}: SchemaObject): string {
  // Without a comment, the name of a numeric enum's member is all that explains it.
  const text = description ?? (typeof value === "number" ? title : undefined);
  const warning = deprecationMessage ? `Deprecated: ${deprecationMessage}` : DEPRECATED;
  return [text, deprecated && warning].filter(Boolean).join("\n\n");
}

/** The YAML server knows only the message. */
function deprecationOf({ deprecationMessage = DEPRECATED }: SchemaObject): SchemaObject {
  return { deprecationMessage };
}

export const addEditorTexts: Rule = (schema) => {
  const { description, markdownDescription = description } = schema;
  if (schema.deprecated) schema = { ...schema, ...deprecationOf(schema) };
  else if (schema.deprecated === false) schema = without(schema, "deprecationMessage");
  if (description === undefined) return schema;
  return replaceKeyword(schema, "description", { description, markdownDescription });
};

/** What completing a key reads from the member itself, and not from its `allOf`. */
const READ_IN_PLACE = ["type", "description", "markdownDescription", "deprecationMessage"];

/** An editor lets a definition overwrite what stands beside a `$ref`, or ignores that as draft-07 says. */
export const isolateAnnotations: Rule = (schema, site) => {
  const { $ref } = schema;
  if ($ref === undefined || Object.keys(schema).length === 1) return schema;
  const definition = followPointer(site.document, $ref) ?? {};
  const lent = keepKeywords(definition, (keyword) => READ_IN_PLACE.includes(keyword) && !(keyword in schema));
  return withAllOf({ ...without(schema, "$ref"), ...lent }, { $ref });
};

/**
 * A hover shows the text of the first schema that matches, and subschemas match before the one that holds
 * them. So a member's own text leads its `allOf`, ahead of what its type or a branch has to say.
 */
export const putOwnTextFirst: Rule = (schema) => {
  const { title, markdownDescription, allOf = [] } = schema;
  const hasParts = ["allOf", "anyOf", "oneOf", "if"].some((keyword) => keyword in schema);
  if (!hasParts || (title ?? markdownDescription) === undefined) return schema;
  const text = keepKeywords(schema, (keyword) => keyword === "title" || keyword === "markdownDescription");
  return { ...schema, allOf: [text, ...allOf] };
};
