import MagicString from "magic-string";
import type { Compiler, Node } from "../compiler/port.js";
import { inPlaceOf } from "./placement.js";
import type { Edit, FilePlan } from "./plan.js";

/** Carries a plan out on a file's text, for hosts that take text and a source map. */
export function rewriteText(compiler: Compiler, { file, edits, variables }: FilePlan): MagicString {
  const text = new MagicString(file.text);
  const replaced = edits.filter(({ kind }) => kind === "replace").map(({ node }) => node);
  const isInsideAnother = (node: Node) =>
    replaced.some((outer) => outer !== node && outer.pos <= node.pos && node.end <= outer.end);
  for (const edit of edits) if (!isInsideAnother(edit.node)) apply(compiler, text, edit);
  // The file may hold only this import, and must stay a module.
  if (edits.some(({ kind }) => kind === "removeImport") && !/^\s*export\s/m.test(file.text))
    text.append("\nexport {};");
  if (variables.length > 0) text.append(`\nvar ${variables.join(", ")};\n`);
  return text;
}

function apply(compiler: Compiler, text: MagicString, edit: Edit): void {
  const { start, end } = compiler.placeOf(edit.node);
  if (edit.kind === "removeImport") return void text.remove(start, end);
  if (edit.kind === "replace")
    return void text.overwrite(start, end, inPlaceOf(compiler, edit.node, edit.code), { contentOnly: true });

  const added = edit.codes.join(", ");
  const last = edit.node.arguments && [...edit.node.arguments].at(-1);
  if (last) text.appendRight(last.end, `, ${added}`);
  else if (edit.node.arguments) text.appendRight(end - 1, added);
  else text.appendLeft(end, `(${added})`);
}
