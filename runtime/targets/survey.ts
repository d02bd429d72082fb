import { definitionNameOf } from "./references.js";
import { forEachSubschema, type SchemaObject } from "./schema.js";

/** What one walk finds out, so that passes with nothing to do need no walk of their own. */
export interface Survey {
  unions: SchemaObject[];
  /** There is an `$anchor`, or an `$id` below the root. */
  hasIdentifiers: boolean;
  /** Definitions or references are spelled in some other way than `$defs` at the root. */
  isIrregular: boolean;
}

export function surveyOf(document: SchemaObject): Survey {
  const survey: Survey = { unions: [], hasIdentifiers: false, isIrregular: false };

  function visit(schema: SchemaObject): void {
    const { $ref } = schema;
    if (schema.anyOf !== undefined) survey.unions.push(schema);
    if (schema.$anchor !== undefined) survey.hasIdentifiers = true;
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
