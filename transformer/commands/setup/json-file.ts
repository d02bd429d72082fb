import { deepEqual } from "node:assert";
import { isUtf8 } from "node:buffer";
import { readFileSync, realpathSync } from "node:fs";
import { applyEdits, type JSONPath, modify, parse, stripComments } from "jsonc-parser";
import { isSchemaObject as isObject } from "../../../runtime/schema/schema.js";
import { decodeText, markedEncoding } from "../../../runtime/text.js";
import { Code, fail } from "../../diagnostics.js";
import { writeWhole } from "../../hosts/project/output.js";
import { shown } from "../../hosts/project/paths.js";
import { withPlainSpaces } from "../../hosts/project/tsconfig.js";

export type JsonChange = readonly [path: JSONPath, value: unknown];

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

/** Changes a JSON config, and keeps its encoding and its comments. */
export function editJsonFile(file: string, ...changes: JsonChange[]): void {
  const bytes = readFileSync(file);
  const marked = markedEncoding(bytes);
  const isBigEndian = marked === "utf-16be";
  if (isBigEndian) bytes.swap16();
  // Read as Latin-1, the bytes of any legacy code page come back as they were.
  const encoding = marked?.startsWith("utf-16") ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  const [, mark, text] = /^(\uFEFF|\xEF\xBB\xBF|)(.*)$/s.exec(bytes.toString(encoding))!;

  const edited = changes.reduce((sofar, change) => setValue(file, sofar, change), text!);
  const saved = Buffer.from(mark + edited, encoding);
  // A link stays a link.
  writeWhole(new Map([[realpathSync(file), isBigEndian ? saved.swap16() : saved]]));
}

function setValue(file: string, text: string, [path, value]: JsonChange): string {
  const plain = withPlainSpaces(text);
  const indent = /^[ \t]+(?=")/m.exec(plain)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  // A member that is added last would come between the one before it and that one's comment.
  const getInsertionIndex = (keys: string[]) => (stripComments(plain) === plain ? keys.length : 0);
  try {
    const edited = applyEdits(text, modify(plain, path, value, { formattingOptions, getInsertionIndex }));
    // Of a key that is written twice, `modify` changes the first, and readers take the last.
    deepEqual(
      path.reduce((inner, key) => inner[key], parse(withPlainSpaces(edited))),
      value,
    );
    return edited;
  } catch {
    const cause = "a key on the way to it is written twice, or holds the wrong kind of value";
    return fail(Code.badProject, `"${path.join(".")}" cannot be set in ${shown(file)}: ${cause}.`);
  }
}
