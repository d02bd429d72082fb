// Checks of a whole file's tags, which need no call.
import type { Compiler, Node, SourceFile } from "../../compiler/port.js";
import { Code } from "../../diagnostics.js";
import { slipsInAnnotated } from "./annotated.js";
import { type Doc, readDoc, TAG_PATTERNS, type TagProblem } from "./doc.js";

/**
 * Every wrong value, slip and ignored tag in a file, in order, each with its place and any suggestions.
 * Whether a constraint fits its type (SO202) is known only once that type is mapped.
 */
export function tagProblemsIn(
  compiler: Compiler,
  file: SourceFile,
  extraTags: readonly string[] = [],
): TagProblem[] {
  const docs = [file, ...compiler.declarationsIn(file)].map((node) =>
    readDoc(compiler, node, { validatorTags: true, extraTags }),
  );
  const problems = [
    ...docs.flatMap((doc) => doc?.problems ?? []),
    ...annotatedKeywordsIn(compiler, file).flatMap((node) =>
      slipsInAnnotated(compiler, compiler.typeAt(node)),
    ),
  ];
  const inFile = problems.filter(({ place }) => place?.fileName === file.fileName);
  const distinct = new Map(inFile.map((problem) => [`${problem.place!.start} ${problem.message}`, problem]));
  return [...distinct.values()].sort((a, b) => a.place!.start - b.place!.start);
}

function annotatedKeywordsIn(compiler: Compiler, file: SourceFile): Node[] {
  if (!file.text.includes("Annotated")) return [];
  return compiler.descendants(file, compiler.adapter.SyntaxKind.TypeReference).flatMap((node) => {
    const syntax = compiler.syntaxOf(node);
    if (syntax.kind !== "reference" || syntax.typeArguments.length !== 2) return [];
    return compiler.declarationAt(syntax.name)?.name === "Annotated" ? syntax.typeArguments[1]! : [];
  });
}

const UNDER_REMOVE_COMMENTS =
  'Under "removeComments" the declaration file lacks the tags of this file, so the users of this package lose ' +
  "its constraints. Turn that option off, or use Annotated.";
const ON_A_SHARED_LINE =
  "The compiler leaves these tags out of the declaration file, so the users of this package lose them. " +
  "Put them in a doc comment that starts its line, right above the declaration.";

/** Warnings for the tags that a library's declaration file will lack. */
export function unpublishedTagsIn(compiler: Compiler, fileName: string): TagProblem[] {
  const { adapter } = compiler;
  const file = adapter.textOf(fileName).search(TAG_PATTERNS.own) < 0 ? undefined : adapter.file(fileName);
  if (!file || file.isDeclarationFile) return [];
  const losesAll = adapter.declarationOutput === "without comments";
  const lost = compiler
    .publishedDeclarationsIn(file)
    .filter((node) => losesAll || compiler.losesComment(node))
    .flatMap((node) => readDoc(compiler, node, { validatorTags: true }) ?? [])
    .filter(({ constraints, flags }) => constraints.length + flags.size > 0);
  const warning = ({ node, constraints }: Doc): TagProblem => ({
    level: "warning",
    code: Code.tagIgnored,
    message: losesAll ? UNDER_REMOVE_COMMENTS : ON_A_SHARED_LINE,
    place: constraints[0]?.place ?? compiler.docCommentOf(node) ?? compiler.placeOf(node),
  });
  return (losesAll ? lost.slice(0, 1) : lost).map(warning);
}
