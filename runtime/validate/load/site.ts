import type { Subschema } from "../../schema/schema.js";
import type { Dialect } from "./dialects.js";

/** A subschema in its surroundings. */
export interface Site {
  schema: Subschema;
  /** Its document's URI and a pointer. The URI of the schema that was asked for is left out. */
  location: string;
  /** The URI by which its document was loaded. */
  document: string;
  /** The URI of the nearest schema with an identifier, against which its references are resolved. */
  base: string;
  dialect: Dialect;
  /** Whether the meta-schema has seen it. Below an unknown keyword, that waits until it is referred to. */
  isVetted: boolean;
}

export function invalidSchema(location: string, cause: string): Error {
  return new Error(`Invalid schema at ${location}: ${cause}`);
}
