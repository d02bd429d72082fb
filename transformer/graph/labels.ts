// What the source says of single values: an enum member's name, and the comment on it or on a union's literal.
// Unions merge literals into one `enum`, so labels travel in a list beside it until the schema is written.
import {
  type JsonValue,
  literalsOf,
  mapSubschemas,
  type SchemaObject,
  typesOf,
} from "../../runtime/schema/schema.js";
import { replaceKeyword } from "../../runtime/targets/edit.js";

export const LABELS = "x-schema-of-labels";

/** The annotations of one value, which is its `const`. */
export type Label = SchemaObject & { const: JsonValue };

export function labelsOf(schema: SchemaObject): readonly Label[] {
  return (schema[LABELS] as Label[] | undefined) ?? [];
}

export function withLabels(schema: SchemaObject, labels: readonly Label[]): SchemaObject {
  return labels.length > 0 ? { ...schema, [LABELS]: labels } : schema;
}

/** Writes labelled values as `oneOf`, with a `const` and its annotations for each. */
export function spellLabels(written: SchemaObject): SchemaObject {
  const { [LABELS]: _labels, ...schema } = mapSubschemas(written, spellLabels);
  // Of two enum members with one value, the first names it.
  const labels = new Map([...labelsOf(written)].reverse().map((label) => [label.const, label]));
  const branches = valuesOf(schema).map((value) => labels.get(value) ?? { const: value });
  if (schema.oneOf || branches.every((branch) => Object.keys(branch).length === 1)) return schema;
  if (schema.enum) return replaceKeyword(schema, "enum", { oneOf: branches });
  return branches.length > 1 ? { ...schema, oneOf: branches } : { ...branches[0], ...schema };
}

/** `true | false` has become a type, which lists no values. */
function valuesOf(schema: SchemaObject): JsonValue[] {
  const types = typesOf(schema);
  const booleans = types.includes("null") ? [true, false, null] : [true, false];
  return literalsOf(schema) ?? (types[0] === "boolean" ? booleans : []);
}
