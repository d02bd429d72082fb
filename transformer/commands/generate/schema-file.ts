import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isSchemaObject, type SchemaObject } from "../../../runtime/schema/schema.js";
import { Code, fail } from "../../diagnostics.js";
import { isFile, shown, toFileName } from "../../hosts/project/paths.js";
import type { Project } from "../../hosts/project/project.js";
import { decodeText } from "../../text.js";
import { foreignKeysOf, looksLikeSchema } from "../schema-keywords.js";

/** A file that `generate` is to write. */
export interface SchemaFile {
  path: string;
  text: string;
  /** What messages call it, as in "The schema of User". */
  subject: string;
  project: Project;
}

export function textOfSchema(schema: unknown): string {
  return `${JSON.stringify(schema, undefined, 2)}\n`;
}

export function refuse({ subject, path }: SchemaFile, reason: string): never {
  return fail(Code.badOutput, `${subject} cannot go to ${shown(path)}, which ${reason}.`);
}

/** Whether a file has to be written. Throws if that would destroy something other than an earlier schema. */
export function isOutdated(file: SchemaFile, force: boolean): boolean {
  const { path, text, project } = file;
  const names = [path, toFileName(realPathOf(path))];
  const isRead = names.some((name) => project.sourceFiles().has(name));
  const settings = [...project.configFiles(), `${project.directory}/package.json`];
  if ((isRead && !path.endsWith(".json")) || names.some((name) => settings.includes(name)))
    refuse(file, "is one of the project's own files");
  if (!isFile(path)) return true;

  // Git may have checked the file out with other line ends.
  const present = decodeText(readFileSync(path)).replaceAll("\r\n", "\n");
  if (present === text) return false;
  const reason = force ? undefined : reasonToKeep(present, JSON.parse(text), isRead);
  if (reason) refuse(file, `${reason}. Write somewhere else, or pass --force to replace it`);
  return true;
}

/** How our files begin. One that does, and is no longer JSON, has been through a merge conflict. */
const OUR_START = /^\{\n {2}"\$schema": "https?:\/\/json-schema\.org\//;

/** Other keywords are everyday words too: `{ "items": [] }` and `{ "format": "csv" }` are more likely data. */
const TELLING_KEYWORDS = "$schema $ref $defs definitions type enum const anyOf allOf oneOf not if".split(" ");

function reasonToKeep(present: string, next: SchemaObject, isRead: boolean): string | undefined {
  if (present.trim() === "") return undefined;
  let value: unknown;
  try {
    value = JSON.parse(present);
  } catch {
    return OUR_START.test(present) ? undefined : "is not a schema";
  }
  if (!isSchemaObject(value)) return "is not a schema";
  const isLaidOutByUs = present === textOfSchema(value);
  // The schema of `unknown` has annotations at most, as `{ "title": "My site" }` does.
  const isOfUnknown = isLaidOutByUs && next.$schema === undefined && foreignKeysOf(value).length === 0;
  const isSchema = looksLikeSchema(value, Object.keys(next)) && TELLING_KEYWORDS.some((key) => key in value);
  if (!isSchema && !isOfUnknown && !holdsOnlyComponents(value, next)) return "is not a schema";
  // A program may well import what an earlier run wrote.
  const isFromEarlierRun = isLaidOutByUs && (value.$schema !== undefined || next.$schema === undefined);
  return isRead && !isFromEarlierRun ? "the program reads" : undefined;
}

/** Whether an OpenAPI document has nothing of its own beside the schemas, which `next` replaces. */
function holdsOnlyComponents(document: SchemaObject, next: SchemaObject): boolean {
  const frameOf = ({ openapi, components, ...rest }: SchemaObject) =>
    JSON.stringify([rest, Object.keys(components ?? {})]);
  return document.openapi !== undefined && frameOf(document) === frameOf(next);
}

/** Where a path leads once links are followed, even if its end does not exist yet. */
export function realPathOf(path: string): string {
  const isRoot = dirname(path) === path;
  return existsSync(path) || isRoot ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}
