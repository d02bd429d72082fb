import type * as ts from "typescript";
import type { Place } from "../diagnostics.js";
import { PairMap, remember } from "../memoize.js";
import type { Adapter } from "./adapter.js";
import { declaredBy } from "./members.js";
import { closest } from "./mentions.js";
import { isTypedef, type SourceReader, textAt } from "./source.js";

type Node = ts.Node;

/** The inside of a comment whose tags are not read, and why not. */
export interface StrayComment extends Place {
  /** `detached` belongs to no declaration, as at the end of a line. `plain` is no doc comment. */
  reason: "detached" | "plain" | "typedef";
}

export interface CommentReader {
  /** The stray comments in or next to a declaration that match `pattern`. Any `@typedef` of its file counts. */
  strayCommentsOf(declaration: Node, pattern: RegExp): readonly StrayComment[];
  /** Every node in or at `root` that a doc comment can be about. */
  declarationsIn(root: Node): Node[];
  /** Those that a file's declaration file may have: in its exports, and in the statements that they name. */
  publishedDeclarationsIn(file: ts.SourceFile): Node[];
  /** Whether a declaration's tags would be missing from a declaration file that keeps comments. */
  losesComment(declaration: Node): boolean;
}

/** Strings are matched too, so that nothing inside them is taken for a comment. */
const COMMENT_OR_STRING = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

/** A line of a doc comment that has been commented out. */
const DISABLED_DOC = /^\/\/(?:\s*\*|.*\/\*)/;

export function commentReader(adapter: Adapter, source: SourceReader): CommentReader {
  const { SyntaxKind: Kind } = adapter;
  const DECLARATIONS = new Set([
    ...[Kind.TypeAliasDeclaration, Kind.InterfaceDeclaration, Kind.ClassDeclaration, Kind.EnumDeclaration],
    ...[Kind.PropertySignature, Kind.PropertyDeclaration, Kind.IndexSignature, Kind.EnumMember],
    ...[Kind.PropertyAssignment, Kind.ShorthandPropertyAssignment, Kind.Parameter, Kind.VariableStatement],
    ...[Kind.GetAccessor, Kind.SetAccessor, Kind.MethodSignature, Kind.MethodDeclaration, Kind.Constructor],
    ...[Kind.CallSignature, Kind.ConstructSignature, Kind.FunctionDeclaration],
  ]);
  const CODE = new Set([Kind.Block, Kind.NoSubstitutionTemplateLiteral, Kind.TemplateExpression]);
  const byFile = new PairMap<ts.SourceFile, RegExp, Map<Node, StrayComment[]>>();

  function commentsMatching({ fileName, text }: ts.SourceFile, pattern: RegExp): StrayComment[] {
    if (text.search(pattern) < 0) return [];
    return [...text.matchAll(COMMENT_OR_STRING)].flatMap(({ 0: found, index }) => {
      if (found[0] !== "/" || found.search(pattern) < 0 || DISABLED_DOC.test(found)) return [];
      const isDoc = found.startsWith("/**");
      const end = index + found.length - (found[1] === "*" ? 2 : 0);
      const place = { fileName, text, start: index + (isDoc ? 3 : 2), end };
      return { ...place, reason: !isDoc ? "plain" : isTypedef(place) ? "typedef" : "detached" };
    });
  }

  /** Walks the file in step with its comments, and only into the nodes that hold one. The file has the typedefs. */
  function findIn(file: ts.SourceFile, pattern: RegExp): Map<Node, StrayComment[]> {
    const all = commentsMatching(file, pattern);
    const comments = all.filter(({ reason }) => reason !== "typedef");
    const strays = new Map<Node, StrayComment[]>([[file, all.filter(({ reason }) => reason === "typedef")]]);
    const attached = new Set<number | undefined>();
    let next = 0;
    let previous: Node | undefined;

    const passBefore = (offset: number, holder: Node | undefined) => {
      for (; next < comments.length && comments[next]!.start < offset; next++) {
        const comment = comments[next]!;
        if (attached.has(comment.start)) continue;
        const isTrailing = previous && /^[ \t,;]*\/[*/]+$/.test(file.text.slice(previous.end, comment.start));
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

  function declarationsIn(node: Node, found: Node[] = []): Node[] {
    if (DECLARATIONS.has(node.kind) || node.parent?.kind === Kind.TupleType) found.push(node);
    adapter.forEachChild(node, (child) => declarationsIn(child, found));
    return found;
  }

  function publishedStatementsOf(file: ts.SourceFile): Node[] {
    const statements: Node[] = [...file.statements];
    const starting = (words: RegExp) => statements.filter((it) => words.test(source.textOf(it)));
    if (starting(/^(?:import|export)\b/).length === 0) return statements;
    const byName = new Map<string, Node[]>();
    for (const statement of statements) {
      const { name } = declaredBy(statement);
      if (name) remember(byName, source.textOf(name), () => []).push(statement);
    }
    const published = new Set(starting(/^(?:export|declare (?:global|module))\b|^@[^]*?\bexport\b/));
    for (const statement of published)
      for (const [word] of source.textOf(statement).matchAll(/[\p{ID_Continue}$]+/gu))
        byName.get(word)?.forEach((named) => published.add(named));
    return statements.filter((it) => published.has(it));
  }

  function losesComment(node: Node): boolean {
    const isProperty = (node as ts.ParameterDeclaration).modifiers?.some(
      ({ kind }) => kind !== Kind.Decorator,
    );
    if (node.kind === Kind.Parameter ? !isProperty : node.parent.kind === Kind.TupleType) return false;
    const comment = source.docCommentOf(node);
    // The property that a parameter declares is written without the constructor's `@param`.
    if (!comment) return true;
    const lineStart = Math.max(...["\n", "\r"].map((it) => comment.text.lastIndexOf(it, comment.start))) + 1;
    return textAt({ ...comment, start: lineStart, end: comment.start }).trim() !== "/**";
  }

  return {
    declarationsIn: (root) => declarationsIn(root),
    publishedDeclarationsIn: (file) =>
      publishedStatementsOf(file)
        .flatMap((statement) => declarationsIn(statement))
        .filter((node) => !closest(node, ({ kind }) => kind === Kind.Block)),
    losesComment,
    strayCommentsOf(declaration, pattern) {
      const file = source.fileOf(declaration);
      const strays = byFile.get(file, pattern) ?? byFile.set(file, pattern, findIn(file, pattern));
      return declaration === file
        ? strays.get(file)!
        : strays.get(file)!.concat(strays.get(declaration) ?? []);
    },
  };
}
