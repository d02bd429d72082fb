import { mapValues, without } from "../../targets/edit.js";
import { asObject, type SchemaObject, type Subschema } from "../../schema/schema.js";
import { type Key, toPointer } from "../json.js";
import { type Bundle, mapChildren, SITE, TARGET, type SchemaNode } from "./node.js";
import type { Site } from "./site.js";

/** The key under which the build adds generated code to the schema that it passes to `validatorOf`. */
export const COMPILED = "~compiled";

/** The keywords that a document has only at its root, and that no node keeps. */
export const HEADER: string[] = ["$schema", "$id", "$defs", COMPILED];

const DIALECT = { draft: "draft-2020-12" } as Site["dialect"];

/**
 * What `lift` gives, in a fraction of its code, for a schema that needs no lifting: one that the build has
 * vetted, that is in draft 2020-12, and in which every reference is `#` or `#/$defs/Name`.
 */
export function localBundle(document: SchemaObject): Bundle {
  const nodes: SchemaNode[] = [];
  function nodeOf(schema: Subschema, location: string): SchemaNode {
    const child = (inner: Subschema, ...path: Key[]) => nodeOf(inner, location + toPointer(path));
    const node = mapValues(without(asObject(schema), ...HEADER), (value, keyword) =>
      mapChildren(keyword, value, (inner, ...key) => child(inner, keyword, ...key)),
    ) as SchemaNode;
    node[SITE] = { schema, location, document: "", base: "", dialect: DIALECT, isVetted: true };
    nodes.push(node);
    return node;
  }

  const root = nodeOf(document, "#");
  const targets = new Map([["#", root]]);
  for (const node of nodes) {
    const { $ref } = node;
    if ($ref === undefined) continue;
    if (!targets.has($ref)) targets.set($ref, nodeOf(document.$defs![$ref.slice("#/$defs/".length)]!, $ref));
    node[TARGET] = targets.get($ref);
  }
  return { root, targets, nodes };
}
