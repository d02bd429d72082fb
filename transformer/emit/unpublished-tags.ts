// A library's users read its tags from its declaration files, from which the compiler drops some comments.
import { dirname } from "node:path";
import type { Compiler } from "../compiler/port.js";
import { Code, type Diagnostic } from "../diagnostics.js";
import { manifestAt } from "../manifest.js";
import { type Doc, readDoc, TAG_PATTERNS } from "../mapper/tags/doc.js";

const UNDER_REMOVE_COMMENTS =
  'Under "removeComments" the declaration file lacks the tags of this file, so the users of this package lose ' +
  "its constraints. Turn that option off, or use Annotated.";
const ON_A_SHARED_LINE =
  "The compiler leaves these tags out of the declaration file, so the users of this package lose them. " +
  "Put them in a doc comment that starts its line, right above the declaration.";

/** A private package with no entry point is an application, whose declaration files nobody reads. */
function isInLibrary(fileName: string): boolean {
  const manifest = manifestAt(dirname(fileName));
  if (!manifest) return false;
  return !manifest.private || ["exports", "main", "types", "typings"].some((field) => field in manifest);
}

/** Warnings for the tags that the declaration file of a library's source will lack. */
export function unpublishedTagsIn(compiler: Compiler, fileName: string): Diagnostic[] {
  const { adapter } = compiler;
  if (adapter.declarationOutput === "none" || adapter.textOf(fileName).search(TAG_PATTERNS.own) < 0)
    return [];
  const file = isInLibrary(fileName) ? adapter.file(fileName) : undefined;
  if (!file || file.isDeclarationFile || compiler.originOf(file) !== "own") return [];

  const losesAll = adapter.declarationOutput === "without comments";
  const lost = compiler
    .publishedDeclarationsIn(file)
    .filter((node) => losesAll || compiler.losesComment(node))
    .flatMap((node) => readDoc(compiler, node, { validatorTags: true }) ?? [])
    .filter(({ constraints, flags }) => constraints.length + flags.size > 0);
  return (losesAll ? lost.slice(0, 1) : lost).map(({ node, constraints }: Doc) => ({
    severity: "warning",
    code: Code.tagIgnored,
    message: losesAll ? UNDER_REMOVE_COMMENTS : ON_A_SHARED_LINE,
    place: constraints[0]?.place ?? compiler.docCommentOf(node) ?? compiler.placeOf(node),
  }));
}
