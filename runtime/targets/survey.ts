import { definitionNameOf } from "./references.js";
import { forEachSubschema, type SchemaObject } from "./schema.js";

/** What one walk finds out, so that passes with nothing to do need no walk of their own. */
export interface Survey {
  unions: SchemaObject[];
  /** There is an `$anchor`, or an `$id` below the root. */
  hasIdentifiers: boolean;
  /** Definitions or references are spelled in some other way than `$defs` at the root. */
  isIrregular: boolean;
  hasDynamicReferences: boolean;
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

export function surveyOf(document: SchemaObject): Survey {
  const survey: Survey = {
    unions: [],
    hasIdentifiers: false,
    isIrregular: false,
    hasDynamicReferences: false,
  };

  function visit(schema: SchemaObject): void {
    if (isPlainScalar(schema)) return;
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
  }

  visit(document);
  return survey;
}
