import { dirname } from "node:path";
import type { ValidatorOptions } from "../../../runtime/validate/index.js";
import type { Diagnostic } from "../../diagnostics.js";
import { shown } from "../../hosts/project/paths.js";
import type { Parsed } from "../input/document.js";
import type { Reading } from "../input/flags.js";
import { BadSchema, SchemaFiles, schemaPathOf } from "../input/schema-files.js";
import { DISK } from "../input/snapshot.js";

/** A schema from a file or from a type. */
export interface SchemaSource {
  schema: object | boolean;
  options: ValidatorOptions;
  /** For a schema from a file: all that the file holds, and the part of it that was asked for. */
  file?: { path: string; document: unknown; fragment: string; loaded(): Parsed[] };
  warnings?: Diagnostic[];
}

/** `given` is a path, perhaps with a fragment, as in `api.json#/definitions/User`. */
export function schemaInFile(given: string, reading: Reading): SchemaSource {
  const { path, fragment } = schemaPathOf(given);
  const opened = new SchemaFiles(DISK, dirname(path), reading).open({ path, fragment });
  if (!opened) throw new BadSchema(`There is no schema file "${shown(path)}".`);
  const { schema, options, document, loaded } = opened;
  return { schema, options, file: { path: shown(path), document, fragment: fragment ?? "#", loaded } };
}
