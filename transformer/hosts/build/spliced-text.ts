import type { EncodedSourceMap, SourceMapSegment } from "@jridgewell/trace-mapping";
import type { Splice } from "../../emit/rewrite-text.js";

/** A file's text after its splices, which remembers where each part came from. */
export class SplicedText {
  readonly text: string;
  /** Where the text of each splice starts in `text`. */
  private readonly starts: number[] = [];

  constructor(
    readonly original: string,
    private readonly splices: readonly Splice[],
  ) {
    let text = "";
    let copied = 0;
    for (const splice of splices) {
      text += original.slice(copied, splice.start);
      this.starts.push(text.length);
      text += splice.text;
      copied = splice.end;
    }
    this.text = text + original.slice(copied);
  }

  /** All of a splice's text comes from the start of the span that it replaced. */
  originOf(offset: number): number {
    const at = lastAtOrBefore(this.starts, offset);
    if (at < 0) return offset;
    const { start, end, text } = this.splices[at]!;
    const beyond = offset - this.starts[at]! - text.length;
    return beyond < 0 ? start : end + beyond;
  }
}

/** Turns the JSON of a source map into spliced text into that of a map into the original. */
export function withMapIntoOriginal(json: string, source: SplicedText): string {
  const { TraceMap, decodedMappings, encodedMappings, presortedDecodedMap } =
    require("@jridgewell/trace-mapping") as typeof import("@jridgewell/trace-mapping");
  const map = JSON.parse(json) as EncodedSourceMap;
  const [splicedLines, originalLines] = [lineStarts(source.text), lineStarts(source.original)];

  const mappings = decodedMappings(new TraceMap(map)).map((segments) => {
    const moved: SourceMapSegment[] = [];
    let previous: number | undefined;
    for (const [column, file, sourceLine, sourceColumn] of segments) {
      const origin = source.originOf(splicedLines[sourceLine!]! + sourceColumn!);
      // A schema's many tokens need only one segment.
      if (origin === previous) continue;
      previous = origin;
      const line = lastAtOrBefore(originalLines, origin);
      moved.push([column, file!, line, origin - originalLines[line]!]);
    }
    return moved;
  });
  return JSON.stringify({
    ...map,
    mappings: encodedMappings(presortedDecodedMap({ ...map, mappings })),
    sourcesContent: map.sourcesContent && [source.original],
  });
}

/** Lines end where the compiler ends them. */
function lineStarts(text: string): number[] {
  const breaks = text.matchAll(/\r\n|[\n\r\u2028\u2029]/g);
  return [0, ...Array.from(breaks, (match) => match.index + match[0].length)];
}

/** The index of the last number in `sorted` that is at most `value`, or -1. */
function lastAtOrBefore(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
