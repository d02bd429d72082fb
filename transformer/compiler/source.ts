import type * as ts from "typescript";
import type { Place } from "../diagnostics.js";
import { memoize } from "../memoize.js";
import type { Adapter, Origin } from "./adapter.js";

/** Facts read from the text of files, which no host can skip or parse differently. */
export interface SourceReader {
  fileOf(node: ts.Node): ts.SourceFile;
  originOf(node: ts.Node): Origin;
  /** A node's span without its leading comments. */
  placeOf(node: ts.Node): Place;
  textOf(node: ts.Node): string;
  /** The span of a declaration's doc comment, between its opening and closing marks. */
  docCommentOf(declaration: ts.Node): Place | undefined;
}

const TRIVIA = /\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)|^#!.*/y;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

export function sourceReader(adapter: Adapter): SourceReader {
  const originOfFile = memoize((file: ts.SourceFile) => adapter.originOf(file));

  function fileOf(node: ts.Node): ts.SourceFile {
    while (node.kind !== adapter.SyntaxKind.SourceFile) node = node.parent;
    return node as ts.SourceFile;
  }

  function placeOf(node: ts.Node): Place {
    const { fileName, text } = fileOf(node);
    return { fileName, text, start: leadingTrivia(text, node.pos).end, end: node.end };
  }

  function docCommentOf(declaration: ts.Node): Place | undefined {
    const { fileName, text } = fileOf(declaration);
    const { name, modifiers } = declaration as ts.PropertyDeclaration;
    // People also write the comment between a member's decorators and its name.
    const positions = [declaration, ...(modifiers ?? []), ...(modifiers && name ? [name] : [])];
    for (const { pos } of positions) {
      const { doc, end } = leadingTrivia(text, pos);
      if (!doc) continue;
      const trailsEarlierLine =
        pos > 0 && !LINE_BREAK.test(text.slice(pos, doc.start)) && LINE_BREAK.test(text.slice(doc.end, end));
      if (!trailsEarlierLine) return { fileName, text, start: doc.start + 3, end: doc.end - 2 };
    }
    return undefined;
  }

  return {
    fileOf,
    placeOf,
    docCommentOf,
    originOf: (node) => originOfFile(fileOf(node)),
    textOf(node) {
      const { text, start, end } = placeOf(node);
      return text.slice(start, end);
    },
  };
}

/** Where the trivia that starts at `position` ends, and the last doc comment in it. */
function leadingTrivia(
  text: string,
  position: number,
): { end: number; doc?: { start: number; end: number } } {
  let doc;
  let end = position;
  for (TRIVIA.lastIndex = end; TRIVIA.test(text); end = TRIVIA.lastIndex) {
    if (text.startsWith("/**", end) && text[end + 3] !== "/") doc = { start: end, end: TRIVIA.lastIndex };
  }
  return { end, doc };
}
