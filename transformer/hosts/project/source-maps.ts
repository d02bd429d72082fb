import type { EncodedSourceMap, SourceMapSegment } from "@jridgewell/trace-mapping";
import { lastStartingBy, type SplicedText } from "./spliced-text.js";

const INLINE_MAP =
  /(\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,)([\w+/=]+)(?=\s*$)/;

/** Passes the JSON of the map at the end of a script, if there is one, through `change`. */
export function changeInlineMap(script: string, change: (json: string) => string): string {
  return script.replace(INLINE_MAP, (_, prefix: string, encoded: string) => {
    const json = Buffer.from(encoded, "base64").toString();
    return prefix + Buffer.from(change(json)).toString("base64");
  });
}

/**
 * Takes the JSON of a map from `script.original` into `source.text`, and gives that of a map from
 * `script.text` into `source.original`. The script's splices must add no line.
 */
export function moveSourceMap(json: string, source: SplicedText, script: SplicedText): string {
  const { TraceMap, decodedMappings, encodedMappings, presortedDecodedMap } =
    require("@jridgewell/trace-mapping") as typeof import("@jridgewell/trace-mapping");
  const map = JSON.parse(json) as EncodedSourceMap;
  const [splicedLines, sourceLines, scriptLines] = [
    linesOf(source.text),
    linesOf(source.original),
    linesOf(script.original),
  ];

  const mappings = decodedMappings(new TraceMap(map)).map((segments, scriptLine) =>
    segments.map(([column, file, splicedLine, splicedColumn, ...name]): SourceMapSegment => {
      const start = scriptLines[scriptLine]?.start ?? 0;
      const movedColumn = script.fromOriginal(start + column) - script.fromOriginal(start);
      if (file === undefined) return [movedColumn];
      const origin = source.toOriginal(splicedLines[splicedLine!]!.start + splicedColumn!);
      const line = lastStartingBy(sourceLines, origin);
      return [movedColumn, file, line, origin - sourceLines[line]!.start, ...name] as SourceMapSegment;
    }),
  );
  return JSON.stringify({
    ...map,
    mappings: encodedMappings(presortedDecodedMap({ ...map, mappings })),
    sourcesContent: map.sourcesContent && [source.original],
  });
}

/** Lines end where JavaScript ends them. */
function linesOf(text: string): { start: number }[] {
  const breaks = text.matchAll(/\r\n|[\n\r\u2028\u2029]/g);
  return [{ start: 0 }, ...Array.from(breaks, (match) => ({ start: match.index + match[0].length }))];
}
