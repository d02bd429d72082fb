// A quick way to see that two subschemas share no object, which spares comparing each pair of branches.
import type { JsonValue } from "../../../runtime/schema/schema.js";
import { isContainer } from "../../../runtime/validate/json.js";
import {
  choicesOf,
  conjunctsOf,
  listedValues,
  type SchemaNode,
} from "../../../runtime/validate/load/node.js";
import { allowsType, perNode, type ValueType } from "../nodes.js";

/** The members that every object has, each with the scalars that it can be. */
export type Tags = ReadonlyMap<string, ReadonlySet<JsonValue>>;

export const tagsOf: (node: SchemaNode) => Tags = perNode((node) => {
  const parts = conjunctsOf(node);
  const required = new Set(parts.flatMap((part) => part.required ?? []));
  const all: Tags[] = [];
  for (const part of parts) {
    for (const name of required) {
      const values =
        part.properties && Object.hasOwn(part.properties, name) && listedValues(part.properties[name]!);
      if (values && !values.some(isContainer)) all.push(new Map([[name, new Set(values)]]));
    }
    for (const choice of choicesOf(part))
      all.push(eitherOf(choice.filter((branch) => mayBe(branch, "object")).map(tagsOf)));
  }
  return bothOf(all);
});

/** The tags of the objects that have all of these. */
export function bothOf(all: readonly Tags[]): Tags {
  const merged = new Map<string, ReadonlySet<JsonValue>>();
  for (const tags of all)
    for (const [name, values] of tags) {
      const known = merged.get(name);
      merged.set(name, known ? new Set([...values].filter((value) => known.has(value))) : values);
    }
  return merged;
}

function eitherOf(branches: readonly Tags[]): Tags {
  const shared = [...(branches[0]?.keys() ?? [])].filter((name) => branches.every((tags) => tags.has(name)));
  return new Map(shared.map((name) => [name, new Set(branches.flatMap((tags) => [...tags.get(name)!]))]));
}

export function clash(a: Tags, b: Tags): boolean {
  for (const [name, values] of a) {
    const others = b.get(name);
    if (others && !overlap(values, others)) return true;
  }
  return false;
}

function overlap(a: ReadonlySet<JsonValue>, b: ReadonlySet<JsonValue>): boolean {
  if (a.size > b.size) return overlap(b, a);
  for (const value of a) if (b.has(value)) return true;
  return false;
}

/** Whether the `type` keywords of a node and its conjuncts let a type through. */
export function mayBe(node: SchemaNode, type: ValueType): boolean {
  return conjunctsOf(node).every((part) => allowsType(part, type));
}
