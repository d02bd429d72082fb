import { compare } from "./compare.js";
import { checkDiffOptions, type DiffOptions } from "./options.js";
import { type DiffResult, resultOf } from "./result.js";

export type { Change, DiffResult, Undecided } from "./result.js";
export { InvalidSchemaError } from "./side.js";
export type { DiffOptions };

/**
 * Says which changes from one schema to the next break whom, each with a document that shows it.
 * Throws an `InvalidSchemaError` if a schema is invalid, or refers to one that cannot be found.
 */
export function diffSchemas(
  oldSchema: object | boolean,
  newSchema: object | boolean,
  options: DiffOptions = {},
): DiffResult {
  checkDiffOptions(options);
  const outcomes = compare(oldSchema, newSchema, options);
  return resultOf(
    outcomes.map((outcome) => ({ ...outcome, schema: options.name ?? "" })),
    options.allowUndecided,
  );
}
