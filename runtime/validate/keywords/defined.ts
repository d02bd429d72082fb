// Under `exactOptionalPropertyTypes`, an optional member may be missing but may not hold `undefined`.
import { not, or, quoted } from "../generate/code.js";
import { childCursor, type Cursor } from "../interpret/cursor.js";
import type { Members } from "../json.js";
import type { SchemaNode } from "../load/node.js";
import { DEFINED } from "../marks.js";
import type { Faults } from "./keyword.js";

function definedNames(node: SchemaNode): string[] {
  return (node[DEFINED] as string[] | undefined) ?? [];
}

const reason = () => "must be left out, not undefined";

/** The members that hold an `undefined` which they must not. */
export function wronglyUndefined(node: SchemaNode, object: Members): string[] {
  return definedNames(node).filter((name) => object[name] === undefined && name in object);
}

export function checkDefined(node: SchemaNode, cursor: Cursor<Members>, faults: Faults): void {
  for (const name of wronglyUndefined(node, cursor.value))
    faults.add({ keyword: "type", node, cursor: childCursor(cursor, name, undefined), reason });
}

export function definedCode(node: SchemaNode): string[] {
  return definedNames(node).map((name) => or([`v[${quoted(name)}]!==void 0`, not(`${quoted(name)} in v`)]));
}
