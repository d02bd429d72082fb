// Changes to the values that a member may hold. Its annotations stay on the outside, where they describe it.
import { isAnnotation, type SchemaObject, type Subschema } from "../../runtime/targets/schema.js";
import { type Fragment, NEVER, overlay } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import type { Mapper } from "./mapper.js";
import { applyKeywords } from "./tags/apply.js";
import { withoutNullIn } from "./tags/constrain.js";

function split(schema: Fragment): { value: Fragment; annotations: Fragment } {
  const entries = Object.entries(schema);
  return {
    value: Object.fromEntries(entries.filter(([keyword]) => !isAnnotation(keyword))),
    annotations: Object.fromEntries(entries.filter(([keyword]) => isAnnotation(keyword))),
  };
}

function around(schema: Fragment, change: (value: Fragment) => Fragment): Fragment {
  const { value, annotations } = split(schema);
  return overlay(change(value), annotations);
}

export function withKeywords(mapper: Mapper, schema: Fragment, keywords: SchemaObject): Fragment {
  const { value, annotations } = split(schema);
  return applyKeywords(mapper, value, { ...annotations, ...keywords }, "skip");
}

export function orNull(schema: Fragment): Fragment {
  return around(schema, (value) => unionOf([value, { type: "null" }]));
}

export function notNull({ graph }: Mapper, schema: Fragment): Fragment {
  const letsAnythingIn = (branch: Subschema): boolean => {
    const opened = graph.open(branch);
    if (opened.anyOf) return opened.anyOf.some(letsAnythingIn);
    const listsItsValues = ["type", "enum", "const", "$ref"].some((keyword) => keyword in opened);
    return !listsItsValues && JSON.stringify(opened) !== JSON.stringify(NEVER);
  };
  const refuseNull = (value: Fragment): Fragment =>
    value.not === undefined
      ? { ...value, not: { type: "null" } }
      : { allOf: [value, { not: { type: "null" } }] };
  return around(schema, (value) =>
    graph.defer(value, () => {
      const narrowed = withoutNullIn(graph, value);
      return letsAnythingIn(narrowed) ? refuseNull(narrowed) : narrowed;
    }),
  );
}

export function orBareItem({ graph }: Mapper, schema: Fragment): Fragment {
  const itemsIn = (branch: Subschema): Subschema[] => {
    const { anyOf, type, items, prefixItems, minItems = 0, maxItems } = graph.open(branch);
    if (anyOf) return anyOf.flatMap(itemsIn);
    return [type].flat().includes("array") && !prefixItems && minItems <= 1 && maxItems !== 0
      ? [items ?? {}]
      : [];
  };
  if (schema === NEVER) return schema;
  return around(schema, (value) => graph.defer(value, () => unionOf([value, ...itemsIn(value)])));
}
