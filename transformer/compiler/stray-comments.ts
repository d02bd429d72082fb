import type * as ts from "typescript";
import type { Place } from "../diagnostics.js";
import { PairMap, remember } from "../memoize.js";
import type { Adapter } from "./adapter.js";
import type { SourceReader } from "./source.js";

type Node = ts.Node;

export interface StrayCommentReader {
  /**
   * The doc comments in or just after a declaration that belong to no declaration, such as one inside a
   * type or at the end of a line. Only those with a match of `pattern` count.
   */
  strayCommentsOf(declaration: Node, pattern: RegExp): readonly Place[];
}

/** Strings and other comments are matched too, so that nothing inside them is taken for a doc comment. */
const COMMENT_OR_STRING = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

export function strayCommentReader(adapter: Adapter, source: SourceReader): StrayCommentReader {
  const { SyntaxKind: Kind } = adapter;
  const DECLARATIONS = new Set([
    ...[Kind.TypeAliasDeclaration, Kind.InterfaceDeclaration, Kind.ClassDeclaration, Kind.EnumDeclaration],
    ...[Kind.PropertySignature, Kind.PropertyDeclaration, Kind.IndexSignature, Kind.EnumMember],
    ...[Kind.PropertyAssignment, Kind.ShorthandPropertyAssignment, Kind.Parameter, Kind.VariableStatement],
    ...[Kind.GetAccessor, Kind.SetAccessor, Kind.MethodSignature, Kind.MethodDeclaration, Kind.Constructor],
    ...[Kind.CallSignature, Kind.ConstructSignature],
  ]);
  const CODE = new Set([Kind.Block, Kind.NoSubstitutionTemplateLiteral, Kind.TemplateExpression]);
  const byFile = new PairMap<ts.SourceFile, RegExp, Map<Node, Place[]>>();

  function docComments({ fileName, text }: ts.SourceFile, pattern: RegExp): Place[] {
    if (text.search(pattern) < 0) return [];
    return [...text.matchAll(COMMENT_OR_STRING)]
      .filter(([found]) => found.startsWith("/**") && found.search(pattern) >= 0)
      .map(({ 0: found, index }) => ({ fileName, text, start: index + 3, end: index + found.length - 2 }));
  }

  /** Walks the file in step with its comments, and only into the nodes that hold one. */
  function findIn(file: ts.SourceFile, pattern: RegExp): Map<Node, Place[]> {
    const comments = docComments(file, pattern);
    const strays = new Map<Node, Place[]>();
    const attached = new Set<number | undefined>();
    let next = 0;
    let previous: Node | undefined;

    const passBefore = (offset: number, holder: Node | undefined) => {
      for (; next < comments.length && comments[next]!.start < offset; next++) {
        const comment = comments[next]!;
        if (attached.has(comment.start)) continue;
        const isTrailing = previous && /^[ \t,;]*\/\*\*$/.test(file.text.slice(previous.end, comment.start));
        const owner = isTrailing ? previous : holder;
        if (owner) remember(strays, owner, () => []).push(comment);
      }
    };
    const visit = (node: Node, outer: Node | undefined): void => {
      if (next === comments.length) return;
      passBefore(node.pos, outer);
      const isDeclaration = DECLARATIONS.has(node.kind);
      if (comments[next] && comments[next]!.start < node.end) {
        if (isDeclaration || node.parent?.kind === Kind.TupleType)
          attached.add(source.docCommentOf(node)?.start);
        const holder = isDeclaration ? node : CODE.has(node.kind) ? undefined : outer;
        adapter.forEachChild(node, (child) => visit(child, holder));
        passBefore(node.end, holder);
      }
      if (isDeclaration) previous = node;
    };
    visit(file, undefined);
    return strays;
  }

  return {
    strayCommentsOf(declaration, pattern) {
      const file = source.fileOf(declaration);
      const strays = byFile.get(file, pattern) ?? byFile.set(file, pattern, findIn(file, pattern));
      return strays.get(declaration) ?? [];
    },
  };
}
