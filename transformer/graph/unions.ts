import {
  asObject,
  type JsonType,
  type JsonValue,
  literalsOf,
  type Subschema,
  typesOf,
} from "../../runtime/schema/schema.js";
import { type Fragment, hasIdentity, isNever, NEVER } from "./graph.js";
import { type Label, LABELS, labelsOf, withLabels } from "./labels.js";

export function jsonTypeOf(value: JsonValue): JsonType {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as JsonType);
}

/** The shortest spelling of "any of these". It keeps their order, with null last. */
export function unionOf(given: readonly Subschema[]): Fragment {
  if (given.length === 1) return asObject(given[0]!);
  const branches = flatten(given);
  if (branches.some((branch) => hasOnly(branch))) return {};

  const wholeTypes = new Set<JsonType>();
  for (const branch of branches)
    if (hasOnly(branch, "type")) for (const type of typesOf(branch)) wholeTypes.add(type);
  const literals = new Set<JsonValue>();
  const labels: Label[] = [];
  const others: Fragment[] = [];
  let literalsAt: number | undefined;
  let nullable = wholeTypes.has("null");

  for (const branch of branches) {
    const values = hasOnly(branch, "type", "const", "enum", LABELS) ? literalsOf(branch) : undefined;
    if (values) {
      labels.push(...labelsOf(branch));
      for (const value of values) {
        if (value === null) nullable = true;
        // A labelled value is worth offering even where its whole type is accepted.
        else if (LABELS in branch || !wholeTypes.has(jsonTypeOf(value))) literals.add(value);
      }
      if (literals.size > 0) literalsAt ??= others.length;
    } else if (hasOnly(branch, "type")) {
      for (const type of typesOf(branch)) if (type !== "null") others.push({ type });
    } else others.push(branch);
  }
  if (literalsAt !== undefined) others.splice(literalsAt, 0, withLabels(oneOfValues([...literals]), labels));

  const distinct = withoutRepeats(others);
  if (distinct.length === 0) return nullable ? { type: "null" } : NEVER;
  if (distinct.length === 1) return nullable ? orNull(distinct[0]!) : distinct[0]!;
  return { anyOf: nullable ? [...distinct, { type: "null" }] : distinct };
}

export function oneOfValues(values: readonly JsonValue[]): Fragment {
  if (values.length === 0) return NEVER;
  const types = new Set(values.map(jsonTypeOf));
  // A list of types would upset ajv's strict mode, and the values say it all.
  if (types.size > 1) return { enum: [...values] };
  const [type] = types;
  if (type === "null" || (type === "boolean" && values.length === 2)) return { type };
  return values.length === 1 ? { type, const: values[0] } : { type, enum: [...values] };
}

export function withoutRepeats(schemas: readonly Fragment[]): Fragment[] {
  if (schemas.length < 2) return [...schemas];
  const distinct = new Map<string, Fragment>();
  for (const schema of schemas) distinct.set(shortKeyOf(schema) ?? JSON.stringify(schema), schema);
  return [...distinct.values()];
}

/** Most branches are a bare reference or a bare type. */
function shortKeyOf(schema: Fragment): string | undefined {
  const keywords = Object.keys(schema);
  if (keywords.length !== 1) return undefined;
  return schema.$ref !== undefined
    ? `$ref ${schema.$ref}`
    : typeof schema.type === "string"
      ? schema.type
      : undefined;
}

function flatten(schemas: readonly Subschema[], branches: Fragment[] = []): Fragment[] {
  for (const given of schemas) {
    const schema: Fragment = asObject(given);
    if (schema.anyOf && hasOnly(schema, "anyOf")) flatten(schema.anyOf, branches);
    else if (!isNever(schema) || schema["~problems"]) branches.push(schema);
  }
  return branches;
}

function hasOnly(schema: Fragment, ...keywords: string[]): boolean {
  for (const keyword in schema) if (!keywords.includes(keyword)) return false;
  return true;
}

/** These would judge null whatever `type` says. */
const JUDGES_EVERY_TYPE = ["$ref", "allOf", "anyOf", "oneOf", "not", "if", "~rules", "~codecs"];

function orNull(schema: Fragment): Fragment {
  const types = typesOf(schema);
  const values = literalsOf(schema);
  const isSimple = !hasIdentity(schema) && !JUDGES_EVERY_TYPE.some((keyword) => keyword in schema);
  if (!isSimple || (types.length === 0 && !values)) return { anyOf: [schema, { type: "null" }] };

  const { const: _single, ...merged } = schema;
  if (types.length > 0 && !types.includes("null")) merged.type = [...types, "null"];
  if (values) merged.enum = values.includes(null) ? values : [...values, null];
  return merged;
}
