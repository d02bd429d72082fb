// A quick way to see that two subschemas share no object, which spares comparing each pair of branches.
import type { ValueType } from "../../../runtime/schema/schema.js";
import type { Tags, TagValue } from "../../../runtime/schema/union-tags.js";
import { conjunctsOf, summaryOf, type SchemaNode } from "../../../runtime/validate/load/node.js";
import { allowsType } from "../nodes.js";

export function tagsOf(node: SchemaNode): Tags {
  return summaryOf(node).tags ?? new Map();
}

export function clash(a: Tags, b: Tags): boolean {
  for (const [name, values] of a) {
    const others = b.get(name);
    if (others && !overlap(values, others)) return true;
  }
  return false;
}

function overlap(a: ReadonlySet<TagValue>, b: ReadonlySet<TagValue>): boolean {
  if (a.size > b.size) return overlap(b, a);
  for (const value of a) if (b.has(value)) return true;
  return false;
}

/** Whether the `type` keywords of a node and its conjuncts let a type through. */
export function mayBe(node: SchemaNode, type: ValueType): boolean {
  return conjunctsOf(node).every((part) => allowsType(part, type));
}
