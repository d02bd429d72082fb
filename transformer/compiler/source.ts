import type * as ts from "typescript";
import type { Place } from "../diagnostics.js";
import { memoize } from "../memoize.js";
import type { Adapter, Origin } from "./adapter.js";

/** Facts read from the text of files, which no host can skip or parse differently. */
export interface SourceReader {
  fileOf(node: ts.Node): ts.SourceFile;
  originOf(node: ts.Node): Origin;
  /** Whether a node is in a JavaScript file. Its types stand in comments, where the branded copy cannot find them. */
  isInScript(node: ts.Node): boolean;
  /** A node's span without its leading comments. */
  placeOf(node: ts.Node): Place;
  textOf(node: ts.Node): string;
  /** The span of a declaration's doc comment, between its opening and closing marks. */
  docCommentOf(declaration: ts.Node): Place | undefined;
  /** For a parameter, its name and the doc comment in which its `@param` would stand. */
  paramCommentOf(node: ts.Node): { name: string; comment: Place } | undefined;
}

/** Block comments are searched for by hand, which is faster. */
const TRIVIA = /\s+|\/\/.*|^#!.*/y;
const COMMENT_AHEAD = /\s*[/#]/y;
const SCRIPT = /\.[cm]?jsx?$/;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

export function sourceReader(adapter: Adapter): SourceReader {
  const originOfFile = memoize((file: ts.SourceFile) => adapter.originOf(file));
  const isScript = memoize((file: ts.SourceFile) => SCRIPT.test(file.fileName));

  function fileOf(node: ts.Node): ts.SourceFile {
    while (node.kind !== adapter.SyntaxKind.SourceFile) node = node.parent;
    return node as ts.SourceFile;
  }

  function placeOf(node: ts.Node): Place {
    const { fileName, text } = fileOf(node);
    return { fileName, text, start: leadingTrivia(text, node.pos).end, end: node.end };
  }

  function docCommentOf(declaration: ts.Node): Place | undefined {
    const file = fileOf(declaration);
    if (declaration === file) return undefined;
    const { name, modifiers } = declaration as ts.PropertyDeclaration;
    let comment = docCommentAt(file, declaration.pos);
    if (declaration.parent?.kind === adapter.SyntaxKind.UnionType)
      comment ??= docCommentAt(file, positionBeforeBar(declaration));
    if (comment || !modifiers) return comment;
    // People also write the comment between a member's decorators and its name.
    for (const { pos } of modifiers) comment ??= docCommentAt(file, pos);
    return comment ?? (name && docCommentAt(file, name.pos));
  }

  function paramCommentOf(node: ts.Node): { name: string; comment: Place } | undefined {
    const { SyntaxKind: Kind } = adapter;
    if (node.kind !== Kind.Parameter) return undefined;
    // The comment on `const f = (x) => …` or `f: (x) => …` stands before the name.
    const isNameless = [Kind.ArrowFunction, Kind.FunctionExpression, Kind.FunctionType].includes(
      node.parent.kind,
    );
    const holder = isNameless ? node.parent.parent : node.parent;
    const comment = docCommentOf(holder.kind === Kind.VariableDeclaration ? holder.parent.parent : holder);
    return comment && { name: textOf((node as ts.ParameterDeclaration).name), comment };
  }

  const textOf = (node: ts.Node) => textAt(placeOf(node));

  return {
    fileOf,
    placeOf,
    docCommentOf,
    paramCommentOf,
    textOf,
    isInScript: (node) => isScript(fileOf(node)),
    originOf: (node) => originOfFile(fileOf(node)),
  };
}

export function textAt({ text, start, end }: Place): string {
  return text.slice(start, end);
}

/** In JavaScript such a comment declares a type, and is not about the statement below it. */
export function isTypedef(comment: Place): boolean {
  return SCRIPT.test(comment.fileName) && /@(?:typedef|callback)\b/.test(textAt(comment));
}

/** The comment on a member of a union stands before its `|` more often than after it. */
function positionBeforeBar(member: ts.Node): number {
  const { types, pos } = member.parent as ts.UnionTypeNode;
  return types[types.indexOf(member as ts.TypeNode) - 1]?.end ?? pos;
}

function docCommentAt({ fileName, text }: ts.SourceFile, position: number): Place | undefined {
  COMMENT_AHEAD.lastIndex = position;
  if (!COMMENT_AHEAD.test(text)) return undefined;
  const { doc, end } = leadingTrivia(text, position);
  if (!doc) return undefined;
  const trailsEarlierLine =
    position > 0 &&
    !LINE_BREAK.test(text.slice(position, doc.start)) &&
    LINE_BREAK.test(text.slice(doc.end, end));
  if (trailsEarlierLine) return undefined;
  // Some people close a comment with two stars.
  const closing = /\s/.test(text[doc.end - 4]!) && text[doc.end - 3] === "*" ? 3 : 2;
  const comment = { fileName, text, start: doc.start + 3, end: doc.end - closing };
  return isTypedef(comment) ? undefined : comment;
}

/** Where the trivia that starts at `position` ends, and the last doc comment in it. */
function leadingTrivia(
  text: string,
  position: number,
): { end: number; doc?: { start: number; end: number } } {
  let doc;
  for (let end = position; ;) {
    const start = end;
    TRIVIA.lastIndex = start;
    if (TRIVIA.test(text)) end = TRIVIA.lastIndex;
    else if (text.startsWith("/*", start)) {
      const close = text.indexOf("*/", start + 2);
      end = close < 0 ? text.length : close + 2;
      if (text[start + 2] === "*" && text[start + 3] !== "/") doc = { start, end };
    } else return { end, doc };
  }
}
