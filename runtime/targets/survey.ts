import { definitionNameOf } from "./references.js";
import { forEachSubschema, type SchemaObject } from "../schema/schema.js";

/** What one walk finds out, so that passes with nothing to do need no walk of their own. */
export interface Survey {
  unions: SchemaObject[];
  /** There is an `$anchor`, or an `$id` below the root. */
  hasIdentifiers: boolean;
  /** Definitions or references are spelled in some other way than `$defs` at the root. */
  isIrregular: boolean;
  hasDynamicReferences: boolean;
  /** The subschemas that read the same from draft-06 on, with all that they hold. Plain scalars are not listed. */
  portable: Set<SchemaObject>;
}

const PLAIN = new Set([
  "type",
  "description",
  "title",
  "format",
  "pattern",
  "minLength",
  "maxLength",
  "minimum",
  "maximum",
]);

/** Most subschemas hold no others and read the same in every draft, so walks can pass them by. */
export function isPlainScalar(schema: SchemaObject): boolean {
  for (const keyword in schema) if (!PLAIN.has(keyword)) return false;
  return true;
}

const PORTABLE = new Set([
  ...PLAIN,
  ...["properties", "required", "additionalProperties", "items", "minItems", "maxItems", "uniqueItems"],
  ...["anyOf", "const", "enum", "default", "examples", "deprecated", "readOnly", "writeOnly"],
]);

function hasPortableKeywords(schema: SchemaObject): boolean {
  for (const keyword in schema) if (!PORTABLE.has(keyword)) return false;
  return schema.enum?.length !== 0;
}

export function surveyOf(document: SchemaObject): Survey {
  const survey: Survey = {
    unions: [],
    hasIdentifiers: false,
    isIrregular: false,
    hasDynamicReferences: false,
    portable: new Set(),
  };

  let unportable = 0;

  function visit(schema: SchemaObject): void {
    if (isPlainScalar(schema)) return;
    const unportableBefore = unportable;
    if (!hasPortableKeywords(schema)) unportable++;
    const { $ref } = schema;
    if (schema.anyOf !== undefined) survey.unions.push(schema);
    if (schema.$anchor !== undefined) survey.hasIdentifiers = true;
    if (schema.$dynamicRef !== undefined) survey.hasDynamicReferences = true;
    if (schema.definitions !== undefined) survey.isIrregular = true;
    if ($ref !== undefined && $ref !== "#" && $ref.includes("#") && definitionNameOf($ref) === undefined)
      survey.isIrregular = true;
    if (schema !== document) {
      if (schema.$id !== undefined) survey.hasIdentifiers = true;
      if (schema.$defs !== undefined || schema.$schema !== undefined) survey.isIrregular = true;
    }
    forEachSubschema(schema, visit);
    if (unportable === unportableBefore) survey.portable.add(schema);
  }

  visit(document);
  return survey;
}
