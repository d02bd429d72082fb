import { createReadStream } from "node:fs";
import { type Line, linesOf, Unreadable } from "./lines.js";
import { type Position, syntaxFaultIn, withoutComments } from "./positions.js";

/** One JSON value of a file, with the text and the line that it was read from, or why there is none. */
export type Document =
  | { value: unknown; text: string; line: number; fault?: undefined }
  | { fault: Position & { reason: string } };

export interface Reading {
  /** Whether each line is a document. By default the file's name says, or else its first line. */
  lines?: boolean;
  encoding?: string;
}

export const STANDARD_INPUT = "-";
export const DATA_FILE: RegExp = /\.(?:jsonc?|jsonl|ndjson)$/i;

/** The documents of a file, some at a time. JSON Lines is streamed, so it may be of any size. */
export async function* documentsIn(file: string, { lines, encoding }: Reading): AsyncGenerator<Document[]> {
  const source = file === STANDARD_INPUT ? process.stdin : createReadStream(file);
  let isLines = lines ?? (DATA_FILE.test(file) ? !/\.jsonc?$/i.test(file) : undefined);
  let first: Line | undefined;
  const whole: Line[][] = [];
  try {
    for await (const batch of linesOf(source, encoding)) {
      const filled = batch.filter(({ text }) => /\S/.test(text));
      first ??= filled[0];
      isLines ??= first && isJson(first.text);
      if (!isLines) whole.push(batch);
      // Otherwise each of its lines would be a fault.
      else if (first && /^\s*[[{]\s*$/.test(first.text)) throw new Unreadable(NOT_LINES);
      else yield filled.map((line) => parse([line], "line"));
    }
    if (!isLines) yield [parse(whole.flat(), /\.jsonc$/i.test(file) ? "commented" : "file")];
  } catch (error) {
    yield [{ fault: { line: 1, column: 1, reason: whyUnreadable(error) } }];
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

function parse(lines: readonly Line[], kind: "line" | "file" | "commented"): Document {
  const damaged = lines.find(({ damagedAt }) => damagedAt !== undefined);
  if (damaged) return { fault: { line: damaged.number, column: damaged.damagedAt! + 1, reason: BAD_BYTES } };

  const written = lines.map((line) => line.text).join("\n");
  const text = kind === "commented" ? withoutComments(written) : written;
  const line = lines[0]!.number;
  try {
    return { value: JSON.parse(text), text, line };
  } catch {
    const fault = syntaxFaultIn(text, kind === "line" ? "line" : "file");
    return { fault: { ...fault, line: fault.line + line - 1 } };
  }
}

const NOT_LINES =
  "is not JSON Lines: its first value goes on over many lines. Pass --no-lines to read it as one document.";

const BAD_BYTES =
  "has bytes that are not valid in its encoding. Save it as UTF-8, or name the encoding, as in --encoding windows-1252.";

function whyUnreadable(error: unknown): string {
  if (error instanceof Unreadable) return error.message;
  if (error instanceof RangeError)
    return "is too large to be read as one document. Split it into JSON Lines.";
  if (error instanceof Error && "syscall" in error) return `cannot be read: ${error.message}`;
  throw error;
}
