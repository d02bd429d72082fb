import { isUtf8 } from "node:buffer";
import { readFileSync, realpathSync } from "node:fs";
import { isSchemaObject as isObject } from "../../../runtime/schema/schema.js";
import { Code, fail } from "../../diagnostics.js";
import { writeWhole } from "../../hosts/project/output.js";
import { shown } from "../../hosts/project/paths.js";
import { decodeText } from "../../text.js";
import { type JsonPath, setValue } from "./json-edit.js";

export type JsonChange = readonly [path: JsonPath, value: unknown];

/** Reads a config that is plain JSON, such as package.json. */
export function readJsonFile(file: string): Record<string, unknown> {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(readFileSync(file)));
  } catch (error) {
    fail(Code.badProject, `${shown(file)} cannot be read: ${(error as Error).message}.`);
  }
  return isObject(json)
    ? json
    : fail(Code.badProject, `${shown(file)} cannot be read: it must hold an object.`);
}

/** Changes a JSON config, and keeps its encoding, its comments and its layout. */
export function editJsonFile(file: string, ...changes: JsonChange[]): void {
  const bytes = readFileSync(file);
  const isBigEndian = bytes[0] === 0xfe && bytes[1] === 0xff;
  if (isBigEndian) bytes.swap16();
  // Read as Latin-1, the bytes of any legacy code page come back as they were.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  const [, mark, text] = /^(\uFEFF|\xEF\xBB\xBF|)(.*)$/s.exec(bytes.toString(encoding))!;

  const edited = changes.reduce((sofar, [path, value]) => setValue(sofar, path, value), text!);
  const saved = Buffer.from(mark + edited, encoding);
  // A link stays a link.
  writeWhole(new Map([[realpathSync(file), isBigEndian ? saved.swap16() : saved]]));
}
