import type { Compiler, Node, SourceFile } from "../../compiler/port.js";
import { slipsInAnnotated } from "./annotated.js";
import { readDoc, type TagProblem } from "./doc.js";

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
