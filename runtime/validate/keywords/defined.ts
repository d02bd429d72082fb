// Under `exactOptionalPropertyTypes`, an optional member may be missing but may not hold `undefined`.
import { not, or, quoted } from "../generate/code.js";
import { childCursor, type Cursor } from "../interpret/cursor.js";
import type { Members } from "../json.js";
import type { SchemaNode } from "../load/node.js";
import type { Faults } from "./keyword.js";

/** The build lists such members of an object under this keyword. */
export const DEFINED = "x-schema-of-defined";

export function definedNames(node: SchemaNode): string[] {
  return (node[DEFINED] as string[] | undefined) ?? [];
}

const reason = () => "must be left out, not undefined";

export function checkDefined(node: SchemaNode, cursor: Cursor<Members>, faults: Faults): void {
  for (const name of definedNames(node)) {
    if (cursor.value[name] === undefined && name in cursor.value)
      faults.add({ keyword: "type", node, cursor: childCursor(cursor, name, undefined), reason });
  }
}

export function definedCode(node: SchemaNode): string[] {
  return definedNames(node).map((name) => or([`v[${quoted(name)}]!==void 0`, not(`${quoted(name)} in v`)]));
}
