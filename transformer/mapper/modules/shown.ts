import { mapSubschemas, type SchemaObject } from "../../../runtime/schema/schema.js";
import { besideRef, type Fragment, type Graph, overlay, type Vertex } from "../../graph/graph.js";
import { unionOf } from "../../graph/unions.js";

/** How many levels of unnamed types are inlined for a hook. Deeper ones stay references. */
const MAX_DEPTH = 8;

/** A copy of a fragment for a hook to read and change. Only named objects and unions stay behind references. */
export function shown(graph: Graph, root: Fragment): SchemaObject {
  const show = (schema: Fragment, path: readonly Vertex[]): Fragment => {
    const target = graph.targetOf(schema);
    const isInlined =
      target &&
      path.length < MAX_DEPTH &&
      !path.includes(target) &&
      (target.naming === "none" || target.isScalar);
    const body = isInlined && graph.peek(() => graph.read(target));
    if (body) return overlay(show(body, [...path, target]), besideRef(schema));
    const copy: Fragment = mapSubschemas(schema, (child) => show(child, path));
    const { anyOf, ...rest } = copy;
    return anyOf ? overlay(unionOf(anyOf), rest) : copy;
  };
  return copyOf(show(root, []));
}

/** Shares nothing with `json`, not even within itself, and has no `undefined` members. */
export function copyOf<Json>(json: Json): Json {
  return JSON.parse(JSON.stringify(json)) as Json;
}
