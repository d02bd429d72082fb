// Schemas from JSON, JSON with comments and YAML files.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { fileLoader } from "../../../runtime/validate/files.js";
import type { ValidatorOptions } from "../../../runtime/validate/index.js";
import type { Diagnostic } from "../../diagnostics.js";
import { isFile, shown } from "../../hosts/project/paths.js";
import { documentsInBytes } from "./documents.js";

export interface SchemaSource {
  schema: object | boolean;
  options: ValidatorOptions;
  /** For a schema from a file: all that the file holds, and the part of it that was asked for. */
  file?: { path: string; document: unknown; fragment: string };
  warnings?: Diagnostic[];
}

/** The schema cannot be had, or is no schema. */
export class BadSchema extends Error {}

export const SCHEMA_FILE: RegExp = /\.(?:jsonc?|ya?ml)$/i;

/** `name` is the file's, and tells its syntax. */
export function schemaInBytes(name: string, bytes: Buffer, encoding?: string): object | boolean {
  const documents = documentsInBytes(name, bytes, encoding);
  for (const { fault } of documents)
    if (fault) throw new BadSchema(`The schema ${name}(${fault.line},${fault.column}) ${fault.reason}`);
  const [document] = documents;
  if (!document || document.fault || documents.length > 1)
    throw new BadSchema(`The schema ${name} holds ${documents.length} documents, and must hold one.`);
  return document.value as object;
}

/** `given` is a path, perhaps with a fragment, as in `api.json#/definitions/User`. */
export function schemaInFile(given: string, encoding?: string): SchemaSource {
  const [, path = given, fragment] = (!isFile(given) && /^(.+?)(#.*)$/s.exec(given)) || [];
  if (!isFile(path)) throw new BadSchema(`There is no schema file "${path}".`);
  const read = (name: string) => schemaInBytes(shown(name), readFileSync(name), encoding);
  const uri = pathToFileURL(path).href;
  const load = fileLoader(dirname(resolve(path)), read);
  const document = read(path);
  const file = { path, document, fragment: fragment ?? "#" };
  if (fragment === undefined) return { schema: document, options: { baseUri: uri, load }, file };
  return { schema: { $ref: uri + fragment }, options: { schemas: { [uri]: document }, load }, file };
}
