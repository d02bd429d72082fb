import { createReadStream } from "node:fs";
import type { Document } from "./document.js";
import { type Line, linesOf, linesOfBytes, UnreadableFile } from "./lines.js";
import { locate, syntaxFaultIn, withoutComments } from "./positions.js";

export interface FileFormat {
  /** Whether each line is a document. By default the file's name says, or else its first line. */
  lines?: boolean;
  /** Whether a file is YAML if its name does not say. */
  yaml?: boolean;
  encoding?: string;
}

export const STANDARD_INPUT = "-";
export const JSON_FILE: RegExp = /\.(?:jsonc?|jsonl|ndjson)$/i;
export const YAML_FILE: RegExp = /\.ya?ml$/i;

type Syntax = "json" | "line" | "jsonc" | "yaml";

function syntaxOf(file: string, yaml = false): Syntax {
  if (YAML_FILE.test(file) || (yaml && !JSON_FILE.test(file))) return "yaml";
  return /\.jsonc$/i.test(file) ? "jsonc" : "json";
}

/** The documents of a file, some at a time. JSON Lines is streamed, so it may be of any size. */
export async function* documentsIn(
  file: string,
  { lines, yaml, encoding }: FileFormat,
): AsyncGenerator<Document[]> {
  const source = file === STANDARD_INPUT ? process.stdin : createReadStream(file);
  const syntax = syntaxOf(file, yaml);
  let isLines =
    syntax === "yaml" ? false : (lines ?? (JSON_FILE.test(file) ? !/\.jsonc?$/i.test(file) : undefined));
  let first: Line | undefined;
  const whole: Line[][] = [];
  try {
    for await (const batch of linesOf(source, encoding)) {
      const filled = batch.filter(({ text }) => /\S/.test(text));
      first ??= filled[0];
      isLines ??= first && isJson(first.text);
      if (!isLines) whole.push(batch);
      // Otherwise each of its lines would be a fault.
      else if (first && /^\s*[[{]\s*$/.test(first.text)) throw new UnreadableFile(NOT_LINES);
      else yield filled.flatMap((line) => parse([line], "line"));
    }
    if (!isLines) yield parse(whole.flat(), syntax);
  } catch (error) {
    yield [unreadable(error)];
  }
}

/** The documents of a file that is not JSON Lines. `name` tells its syntax. */
export function documentsInBytes(name: string, bytes: Buffer, encoding?: string): Document[] {
  try {
    return parse(linesOfBytes(bytes, encoding), syntaxOf(name));
  } catch (error) {
    return [unreadable(error)];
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

function parse(lines: readonly Line[], syntax: Syntax): Document[] {
  const damaged = lines.find(({ damagedAt }) => damagedAt !== undefined);
  if (damaged)
    return [{ fault: { line: damaged.number, column: damaged.damagedAt! + 1, reason: BAD_BYTES } }];

  const written = lines.map((line) => line.text).join("\n");
  if (syntax === "yaml") return (require("./yaml.js") as typeof import("./yaml.js")).yamlDocumentsIn(written);
  const text = syntax === "jsonc" ? withoutComments(written) : written;
  const line = lines[0]!.number;
  try {
    return [{ value: JSON.parse(text), locate: (pointers) => locate(text, line, pointers) }];
  } catch {
    const fault = syntaxFaultIn(text, syntax === "line" ? "line" : "file");
    return [{ fault: { ...fault, line: fault.line + line - 1 } }];
  }
}

const NOT_LINES =
  "is not JSON Lines: its first value goes on over many lines. Pass --no-lines to read it as one document.";

const BAD_BYTES =
  "has bytes that are not valid in its encoding. Save it as UTF-8, or name the encoding, as in --encoding windows-1252.";

function unreadable(error: unknown): Document {
  return { fault: { line: 1, column: 1, reason: whyUnreadable(error) } };
}

function whyUnreadable(error: unknown): string {
  if (error instanceof UnreadableFile) return error.message;
  if (error instanceof RangeError)
    return "is too large to be read as one document. Split it into JSON Lines.";
  if (error instanceof Error && "syscall" in error) return `cannot be read: ${error.message}`;
  throw error;
}
