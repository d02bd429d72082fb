import { vet } from "./engine.js";
import { Library } from "./library.js";
import type { ValidatorOptions } from "./options.js";
import { PreparedSchema } from "./prepared-schema.js";

/** Reads a schema of any draft, with all that it refers to. Throws if it is invalid. */
export function prepare(schema: unknown, options: ValidatorOptions = {}): PreparedSchema {
  return new PreparedSchema(new Library(schema, options, vet), options);
}
