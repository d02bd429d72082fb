import { markedEncoding } from "../../../runtime/text.js";
import { HEAP_PER_CHARACTER, requireHeap } from "./document.js";

/** Stands for bytes that are not valid in the encoding. Neither JSON nor YAML may hold this character. */
export const BAD_BYTES = "\0";

/** The length of the longest byte-order mark. */
const MARK_LENGTH = 3;

/** Turns chunks of bytes into text whose lines end in `\n`. A byte-order mark wins over `encoding`. */
export class ChunkDecoder {
  private readonly lenient;
  /** Tells bad bytes from a replacement character that the text really has. It is dropped once it fails. */
  private strict: InstanceType<typeof TextDecoder> | undefined;
  private followsReturn = false;

  constructor(head: Uint8Array, encoding: string | undefined) {
    this.lenient = new TextDecoder(markedEncoding(head) ?? encoding);
    this.strict = new TextDecoder(this.lenient.encoding, { fatal: true });
  }

  decode(chunk: Uint8Array, isLast: boolean): string {
    try {
      this.strict?.decode(chunk, { stream: !isLast });
    } catch {
      this.strict = undefined;
    }
    const decoded = this.lenient.decode(chunk, { stream: !isLast });
    const text = this.followsReturn ? decoded.replace(/^\n/, "") : decoded;
    if (decoded !== "") this.followsReturn = decoded.endsWith("\r");
    return (this.strict ? text : text.replaceAll("\uFFFD", BAD_BYTES)).replace(/\r\n?/g, "\n");
  }
}

/** The text of a stream in blocks of whole lines. Each block but the last ends in `\n`. */
export async function* blocksOf(source: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<string> {
  let decoder: ChunkDecoder | undefined;
  let head = Buffer.alloc(0);
  let unfinished = "";
  for await (const chunk of source) {
    // A pipe may give the first bytes one by one.
    if (!decoder && (head = Buffer.concat([head, chunk])).length < MARK_LENGTH) continue;
    const bytes = decoder ? chunk : head;
    const text = (decoder ??= new ChunkDecoder(head, encoding)).decode(bytes, false);
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) yield unfinished + text.slice(0, end);
    unfinished = end > 0 ? text.slice(end) : unfinished + text;
    requireHeap(unfinished.length * HEAP_PER_CHARACTER);
  }
  const rest = decoder ? Buffer.alloc(0) : head;
  yield unfinished + (decoder ?? new ChunkDecoder(head, encoding)).decode(rest, true);
}
