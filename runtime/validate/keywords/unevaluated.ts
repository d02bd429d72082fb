import { demand, or } from "../generate/code.js";
import { childCursor } from "../interpret/cursor.js";
import { type Key, keysOf, type Members } from "../json.js";
import type { SchemaNode } from "../load/node.js";
import type { CodeWriter, Step } from "./keyword.js";

/** Runs a node's other steps, and then its `unevaluated*` keyword on what they have left. */
export function unevaluatedStep(rest: SchemaNode, steps: Step[]): Step {
  return (run, cursor, faults, outer) => {
    const { value } = cursor;
    const evaluated = new Set<Key>();
    const before = faults.count;
    for (const step of steps) if (!faults.isFull) step(run, cursor, faults, evaluated);
    // After a fault, members that a failed branch declares would be blamed as well.
    if (faults.count > before) return;
    for (const key of keysOf(value as object)) {
      if (!evaluated.has(key)) run.apply(rest, childCursor(cursor, key, (value as Members)[key]), faults);
      outer?.add(key);
    }
  };
}

/** `collected` is the code that fills the set `s`. */
export function unevaluatedCode(
  rest: SchemaNode,
  isArray: boolean,
  collected: string,
  writer: CodeWriter,
): string {
  const loop = isArray ? "for(k=0;k<v.length;k++)" : "for(k of Object.keys(v))";
  return `var s=new Set;${collected}${loop}{${demand(or(["s.has(k)", writer.testChild(rest, "v[k]")]))}}`;
}
