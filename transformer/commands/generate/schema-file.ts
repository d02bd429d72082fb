import { isDeepStrictEqual } from "node:util";
import { isSchemaObject, type SchemaObject } from "../../../runtime/schema/schema.js";
import type { Project } from "../../hosts/project/project.js";
import type { OutputFile } from "../output/update.js";
import { jsonIn, type Origin } from "./manifest.js";

/** A file that `generate` is to write. */
export interface SchemaFile extends Omit<OutputFile, "reasonToKeep"> {
  project: Project;
  origin?: Origin;
}

export function textOfSchema(schema: unknown): string {
  return `${JSON.stringify(schema, undefined, 2)}\n`;
}

/** These come and go at the root as the members of a type are edited. */
const VARYING_KEYWORDS = new Set(["required", "definitions", "$defs"]);

/** No edit of a doc comment adds these, and a schema that is written by hand tends to lack one. */
const SHAPE_KEYWORDS = new Set(["type", "properties", "additionalProperties", "items", "anyOf", "$ref"]);

/** Whether a file is laid out as we write, and its root differs from `next` only as a small edit would. */
export function looksGenerated(present: string, next: SchemaObject): boolean {
  const value = jsonIn(present);
  if (!isSchemaObject(value) || present !== textOfSchema(value)) return false;
  const keysOf = (schema: SchemaObject) => Object.keys(schema).filter((key) => !VARYING_KEYWORDS.has(key));
  // A doc comment or a tag may have been added since.
  const expectedKeys = keysOf(next).filter((key) => SHAPE_KEYWORDS.has(key) || key in value);
  return isDeepStrictEqual(keysOf(value), expectedKeys) && isDeepStrictEqual(headOf(value), headOf(next));
}

/** What names a schema, and what an OpenAPI document has beside its schemas. */
function headOf({ $schema, $id, $comment, title, info, paths, components }: SchemaObject): unknown[] {
  return [$schema, $id, $comment, title, info, paths, Object.keys(components ?? {})];
}
