import { definitionNameOf } from "./references.js";
import { asObject, forEachSubschema, pathStep, type SchemaObject } from "../schema/schema.js";

/** A reference that leads back to a schema that holds it. `path` starts at `definition`, or at the root. */
export interface BackReference {
  definition: string | undefined;
  path: string;
}

/** Whether a cycle counts when it passes from `parent` into `child`, which is at `keyword` and `key`. */
type Follows = (
  parent: SchemaObject,
  keyword: string,
  key: string | number | undefined,
  child: SchemaObject,
) => boolean;

/** One reference of every cycle, found depth first with a stack of our own, as chains can be very long. */
export function backReferences(document: SchemaObject, follows: Follows = () => true): BackReference[] {
  const definitions = document.$defs ?? {};

  function edgesOf(definition: string | undefined) {
    const edges: { to: string | undefined; path: string }[] = [];
    function collect(schema: SchemaObject, path: string): void {
      const to = definitionNameOf(schema.$ref);
      if (to === undefined ? schema.$ref === "#" : Object.hasOwn(definitions, to)) edges.push({ to, path });
      forEachSubschema(schema, (child, keyword, key) => {
        if (keyword !== "$defs" && follows(schema, keyword, key, child))
          collect(child, path + pathStep(keyword, key));
      });
    }
    collect(definition === undefined ? document : asObject(definitions[definition]!), "");
    return edges.reverse();
  }

  const found: BackReference[] = [];
  const states = new Map<string | undefined, "open" | "done">();
  const open = (definition: string | undefined) => {
    states.set(definition, "open");
    return { definition, edges: edgesOf(definition) };
  };
  for (const start of [undefined, ...Object.keys(definitions)]) {
    const stack = states.has(start) ? [] : [open(start)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const edge = top.edges.pop();
      if (!edge) states.set(stack.pop()!.definition, "done");
      else if (!states.has(edge.to)) stack.push(open(edge.to));
      else if (states.get(edge.to) === "open") found.push({ definition: top.definition, path: edge.path });
    }
  }
  return found;
}
