import { createReadStream } from "node:fs";
import { Document, HEAP_PER_CHARACTER, type Parsed, requireHeap, TextFault } from "./document.js";
import { parseJson } from "./json.js";
import { BAD_BYTES, blocksOf, ChunkDecoder } from "./lines.js";

export interface FileFormat {
  /** Whether each line is a document. By default the file's name says, or else its first line. */
  lines?: boolean;
  /** Whether a file is YAML if its name does not say. */
  yaml?: boolean;
  /** Whether JSON may have comments and trailing commas, whatever its file is called. */
  jsonc?: boolean;
  encoding?: string;
}

export const STANDARD_INPUT = "-";
export const JSON_FILE: RegExp = /\.(?:jsonc?|jsonl|ndjson)$/i;
export const YAML_FILE: RegExp = /\.ya?ml$/i;

type Syntax = "json" | "jsonc" | "yaml";

function syntaxOf(file: string, { yaml, jsonc }: FileFormat): Syntax {
  if (YAML_FILE.test(file) || (yaml && !JSON_FILE.test(file))) return "yaml";
  return jsonc || /\.jsonc$/i.test(file) ? "jsonc" : "json";
}

/** The documents of a file, some at a time. JSON Lines is streamed, so it may be of any size. */
export async function* documentsIn(file: string, format: FileFormat): AsyncGenerator<Iterable<Document>> {
  const source = file === STANDARD_INPUT ? process.stdin : createReadStream(file);
  const syntax = syntaxOf(file, format);
  const isLinesByName = JSON_FILE.test(file) ? !/\.jsonc?$/i.test(file) : undefined;
  let isLines = syntax === "yaml" ? false : (format.lines ?? isLinesByName);
  let firstLine: string | undefined;
  let pending = "";
  let lineNumber = 1;
  try {
    for await (const block of blocksOf(source, format.encoding)) {
      pending += block;
      requireHeap(pending.length * HEAP_PER_CHARACTER);
      firstLine ??= /\S[^\n]*/.exec(block)?.[0].trimEnd();
      isLines ??= firstLine === undefined ? undefined : isJson(firstLine);
      if (!isLines) continue;
      // Otherwise each of its lines would be a fault.
      if (firstLine === "[" || firstLine === "{") throw new TextFault(NOT_LINES);
      const lines = pending.split("\n");
      yield documentsInLines(lines, lineNumber, syntax);
      lineNumber += lines.length - 1;
      pending = "";
    }
    if (!isLines) yield documentsInText(pending, syntax);
  } catch (error) {
    yield [new Document(faultOf(error))];
  }
}

/** The documents of a file that is not JSON Lines. `name` tells its syntax. */
export function documentsInBytes(name: string, bytes: Buffer, format: FileFormat): Document[] {
  try {
    requireHeap(bytes.length * HEAP_PER_CHARACTER);
    const text = new ChunkDecoder(bytes, format.encoding).decode(bytes, true);
    return [...documentsInText(text, syntaxOf(name, format))];
  } catch (error) {
    return [new Document(faultOf(error))];
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function* documentsInLines(lines: string[], firstLine: number, syntax: Syntax): Generator<Document> {
  const settings = { comments: syntax === "jsonc", isLine: true };
  for (let at = 0; at < lines.length; at++) {
    // Files that were joined end to end have a byte-order mark at the start of each part.
    const text = lines[at]![0] === "\uFEFF" ? lines[at]!.replace(/^\uFEFF+/, "") : lines[at]!;
    if (text.trim() !== "") yield documentOf(text, firstLine + at, () => parseJson(text, settings))!;
  }
}

function* documentsInText(whole: string, syntax: Syntax): Generator<Document> {
  const text = whole.includes("\uFEFF") ? whole.replace(/(?<![^\n])\uFEFF+/g, "") : whole;
  if (syntax !== "yaml")
    return yield documentOf(text, 1, () => parseJson(text, { comments: syntax === "jsonc" }))!;
  const { parseYaml, splitYaml } = require("./yaml.js") as typeof import("./yaml.js");
  for (const part of splitYaml(text)) {
    const document = documentOf(part.text, part.firstLine, () => parseYaml(part.text));
    if (document) yield document;
  }
}

/** `parse` gives `undefined` for text without a value. */
function documentOf(text: string, firstLine: number, parse: () => Parsed | undefined): Document | undefined {
  try {
    if (text.includes(BAD_BYTES)) throw new TextFault(NOT_TEXT, text.indexOf(BAD_BYTES));
    const parsed = parse();
    return parsed && new Document(parsed, text, firstLine);
  } catch (error) {
    return new Document(faultOf(error), text, firstLine);
  }
}

const NOT_LINES =
  "is not JSON Lines: its first value goes on over many lines. Pass --no-lines to read it as one document.";

const NOT_TEXT =
  "has bytes that are not valid in its encoding. Save it as UTF-8, or name the encoding, as in --encoding windows-1252 or --encoding utf-16le.";

function faultOf(error: unknown): TextFault {
  if (error instanceof TextFault) return error;
  if (error instanceof RangeError)
    return new TextFault("is too large or too deeply nested to be read as one document");
  if (error instanceof Error && "syscall" in error) return new TextFault(`cannot be read: ${error.message}`);
  throw error;
}
