import type { JsonValue } from "../../runtime/schema/schema.js";
import type { Direction } from "./changes/wording.js";
import type { Verdict } from "./compare.js";

/** A place where neither a break nor compatibility could be proved. `message` ends with the reason. */
export interface Undecided {
  /** The file's relative path, or the option `name`. */
  schema: string;
  /** The place in a document, where `*` is any item or undeclared member. It follows the `definition`. */
  pointer: string;
  /** In a bundle, the definition that the entry is about, such as `#/definitions/Order`. */
  definition?: string;
  message: string;
  breaks: Direction;
}

export interface Change extends Undecided {
  /** A document that only the old schema accepts if it breaks input, and only the new one if it breaks output. */
  witness: JsonValue;
}

export interface DiffResult {
  /** Whether the schemas are proved compatible. Under `allowUndecided`, whether no break was found. */
  ok: boolean;
  changes: Change[];
  undecided: Undecided[];
}

export function resultOf(
  outcomes: readonly (Verdict & { schema: string })[],
  allowUndecided = false,
): DiffResult {
  const changes: Change[] = [];
  const undecided: Undecided[] = [];
  for (const { schema, pointer, definition, message, breaks, witness } of outcomes) {
    const entry = { schema, pointer, ...(definition !== undefined && { definition }), message, breaks };
    // A copy, since witnesses share their parts with each other and with the schemas.
    if (witness) changes.push({ ...entry, witness: JSON.parse(JSON.stringify(witness.value)) });
    else undecided.push(entry);
  }
  return { ok: changes.length === 0 && (allowUndecided || undecided.length === 0), changes, undecided };
}
