import { isImport } from "../compiler/mentions.js";
import type { Compiler, Node } from "../compiler/port.js";
import { inTextInPlaceOf } from "./placement.js";
import type { Edit, FilePlan } from "./plan.js";

/** Text that takes the place of a span, which may be empty. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** A plan as changes to its file's text, from first to last. None overlaps another. */
export function splicesOf(compiler: Compiler, plan: FilePlan): Splice[] {
  const { file, edits, variables, functions, imports } = plan;
  const replaced = edits.filter(({ kind }) => kind === "replace").map(({ node }) => node);
  const isInsideAnother = (node: Node) =>
    replaced.some((outer) => outer !== node && outer.pos <= node.pos && node.end <= outer.end);
  const splices = edits
    .filter(({ node }) => !isInsideAnother(node))
    .map((edit) => spliceFor(compiler, edit))
    // Where two calls end together, the inner one comes later in the plan but first in the text.
    .reverse()
    .sort((a, b) => a.start - b.start || a.end - b.end);
  if (imports.length > 0) {
    const { start } = compiler.placeOf([...file.statements].find((it) => isImport(compiler.adapter, it))!);
    const text = imports.map(({ name, from }) => `import * as ${name} from "${from}"; `).join("");
    const following = splices.findIndex((splice) => splice.start >= start);
    splices.splice(following < 0 ? splices.length : following, 0, insertion(start, text));
  }
  // The file may hold only this import, and must stay a module.
  if (edits.some(({ kind }) => kind === "removeImport") && !/^\s*export\s/m.test(file.text))
    splices.push(insertion(file.text.length, "\nexport {};"));
  if (variables.length > 0) splices.push(insertion(file.text.length, `\nvar ${variables.join(", ")};\n`));
  // Some hosts check the types of the text that they are handed.
  for (const code of functions) splices.push(insertion(file.text.length, `// @ts-ignore\n${code}\n`));
  return splices;
}

function spliceFor(compiler: Compiler, edit: Edit): Splice {
  const { start, end, text } = compiler.placeOf(edit.node);
  // Code without semicolons puts one before a line that opens with a bracket, where it ends the import.
  if (edit.kind === "removeImport")
    return { start, end, text: /^[([`+/<-]/.test(text.charAt(end)) ? ";" : "" };
  if (edit.kind === "replace") return { start, end, text: inTextInPlaceOf(compiler, edit.node, edit.code) };

  const added = edit.codes.join(", ");
  const last = edit.node.arguments && [...edit.node.arguments].at(-1);
  if (last) return insertion(last.end, `, ${added}`);
  return edit.node.arguments ? insertion(end - 1, added) : insertion(end, `(${added})`);
}

function insertion(position: number, text: string): Splice {
  return { start: position, end: position, text };
}
