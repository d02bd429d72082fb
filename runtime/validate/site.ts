import type { Subschema } from "../targets/schema.js";
import type { Dialect } from "./dialects.js";
import type { Key } from "./json.js";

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

/** Finds the way around a schema and the documents that it refers to. */
export interface Sites {
  readonly root: Site;
  /** The subschema that lies at `path` below another. */
  below(parent: Site, schema: Subschema, ...path: Key[]): Site;
  resolve(reference: string, from: Site): Site;
  /** Holds a site against its meta-schema, unless that has been done. */
  vetted(site: Site): Site;
  /** The dynamic anchors of the resource that a site is in. `$recursiveAnchor` has the empty name. */
  dynamicAnchorsAround(site: Site): ReadonlyMap<string, Site> | undefined;
}

export function invalidSchema(location: string, cause: string): Error {
  return new Error(`Invalid schema at ${location}: ${cause}`);
}
