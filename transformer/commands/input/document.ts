import { getHeapStatistics } from "node:v8";
import { printable, quote } from "../../../runtime/validate/interpret/wording.js";

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** Where a value starts in the text, and the name before it if it is a member. */
export interface Offsets {
  value: number;
  name?: number;
}

export interface WrittenNumber {
  text: string;
  offset: number;
}

/** What a parser makes of the text of one document. */
export interface Parsed {
  value: unknown;
  /** Finds pointers such as `#/box/a`, in the order given. */
  locate(pointers: readonly string[]): Offsets[];
  numbers(): Iterable<WrittenNumber>;
}

/** Text that gives no JSON value. Only `detail` may quote it. */
export class TextFault {
  constructor(
    readonly reason: string,
    readonly offset: number = 0,
    readonly detail?: string | undefined,
  ) {}

  get message(): string {
    return this.detail === undefined ? this.reason : `${this.reason}: ${this.detail}`;
  }
}

/** Readers disagree on which of the two counts. */
export function duplicateKey(name: string, offset: number): TextFault {
  return new TextFault("has a duplicate key", offset, printable(quote(name)));
}

/** One JSON value of a file, or why there is none. */
export class Document {
  private lineStarts?: number[];

  constructor(
    readonly content: Parsed | TextFault,
    readonly text: string = "",
    private readonly firstLine: number = 1,
  ) {}

  positionAt(offset: number): Position {
    const starts = (this.lineStarts ??= Array.from(this.text.matchAll(/(?<![^\n])/g), ({ index }) => index));
    const before = countBelow(starts, offset + 1) - 1;
    return { line: this.firstLine + before, column: offset - starts[before]! + 1 };
  }
}

const MEGABYTE = 2 ** 20;

/** V8 counts its space for new objects into the limit, and a document cannot stay there. */
const NEW_SPACE = (parseInt(process.versions.node) < 23 ? 48 : 192) * MEGABYTE;
const OWN_NEEDS = 24 * MEGABYTE;
const HEAP = Math.max(getHeapStatistics().heap_size_limit - NEW_SPACE, 2 * OWN_NEEDS);

/** What the text of a usual JSON document and its value take together. */
export const HEAP_PER_CHARACTER = 5;

/** A process that runs out of heap cannot say why, so a document that would not fit is refused beforehand. */
export function requireHeap(bytes: number): void {
  if (bytes + OWN_NEEDS <= HEAP) return;
  throw new TextFault(
    `is too large for a heap of ${Math.round(HEAP / MEGABYTE)} MB. Split it into several documents, or raise the limit with NODE_OPTIONS=--max-old-space-size=MB.`,
  );
}

export function countMatches(text: string, pattern: RegExp): number {
  let count = 0;
  while (pattern.test(text)) count++;
  return count;
}

/** How many of some ascending numbers are less than `limit`. */
export function countBelow(ascending: readonly number[], limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
