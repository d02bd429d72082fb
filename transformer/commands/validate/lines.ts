/** A line of a file, without its line break. */
export interface Line {
  text: string;
  /** Counts from 1. */
  number: number;
  /** Where it holds bytes that mean nothing in the file's encoding. */
  damagedAt?: number;
}

/** A file that cannot be read as text at all. */
export class UnreadableFile extends Error {}

const LINE_BREAK = /\r\n|\r(?!$)|\n/;

/** Enough to tell the encoding by. */
const HEAD_LENGTH = 4;

/** Yields the lines of each chunk together. `encoding` is for bytes that do not show theirs. */
export async function* linesOf(source: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<Line[]> {
  const splitter = lineSplitter(encoding);
  for await (const chunk of withWholeHead(source)) yield splitter.add(chunk);
  yield [splitter.end()];
}

export function linesOfBytes(bytes: Buffer, encoding?: string): Line[] {
  const splitter = lineSplitter(encoding);
  return [...splitter.add(bytes), splitter.end()];
}

/** `add` gives the lines that a chunk completes, and `end` the last one. */
function lineSplitter(encoding = "utf-8") {
  let decoder: ChunkDecoder | undefined;
  let number = 0;
  let unfinished: string[] = [];
  let heldBack = "";
  const toLine = (ending: string): Line => {
    // Files that were joined end to end have a byte-order mark at the start of each part.
    const text = (unfinished.join("") + ending).replace(/^\uFEFF+/, "");
    unfinished = [];
    const damagedAt = decoder?.hasFailed ? text.indexOf("\uFFFD") : -1;
    return { text, number: ++number, damagedAt: damagedAt < 0 ? undefined : damagedAt };
  };

  return {
    add(chunk: Buffer): Line[] {
      decoder ??= new ChunkDecoder(encodingOf(chunk) ?? encoding);
      const parts = (heldBack + decoder.decode(chunk)).split(LINE_BREAK);
      const rest = parts.pop()!;
      const lines = parts.map(toLine);
      // A carriage return at the end may be half of a line break.
      heldBack = rest.endsWith("\r") ? "\r" : "";
      unfinished.push(rest.slice(0, rest.length - heldBack.length));
      return lines;
    },
    end: (): Line => toLine(decoder?.decode() ?? ""),
  };
}

/** A pipe may give the first bytes one by one. */
async function* withWholeHead(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of source) {
    const bytes: Buffer = head ? Buffer.concat([head, chunk]) : chunk;
    head = head && bytes.length < HEAD_LENGTH ? bytes : undefined;
    if (!head) yield bytes;
  }
  if (head) yield head;
}

/** A document starts with an ASCII character, so zero bytes show the encoding even without a byte-order mark. */
function encodingOf(bytes: Buffer): string | undefined {
  const head = bytes.toString("hex", 0, HEAD_LENGTH);
  if (/^(?:0000|(?:fffe|..00)0000)/.test(head))
    throw new UnreadableFile("is UTF-32, or no text. Save it as UTF-8.");
  if (/^(?:fffe|..00)/.test(head)) return "utf-16le";
  if (/^(?:feff|00)/.test(head)) return "utf-16be";
  return head.startsWith("efbbbf") ? "utf-8" : undefined;
}

/** Goes on past bad bytes, yet can tell them from a replacement character that the text really has. */
class ChunkDecoder {
  hasFailed = false;
  private readonly lenient;
  private readonly strict;

  constructor(encoding: string) {
    this.lenient = new TextDecoder(encoding);
    this.strict = new TextDecoder(encoding, { fatal: true });
  }

  /** Without a chunk, gives what was left over at the end. */
  decode(chunk?: Buffer): string {
    const options = { stream: chunk !== undefined };
    try {
      if (!this.hasFailed) this.strict.decode(chunk, options);
    } catch {
      this.hasFailed = true;
    }
    return this.lenient.decode(chunk, options);
  }
}
