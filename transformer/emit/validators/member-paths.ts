import { forEachSubschema, pathStep } from "../../../runtime/schema/schema.js";
import { type Bundle, type SchemaNode, TARGET } from "../../../runtime/validate/load/node.js";

/** Each subschema with a shortest member path to it, such as `Order.lines[].total`. */
export function pathsOf({ root }: Bundle, label: string): Map<SchemaNode, string> {
  const paths = new Map([[root, label]]);
  for (const [node, path] of paths) {
    if (node[TARGET] && !paths.has(node[TARGET])) paths.set(node[TARGET], path);
    forEachSubschema(node, (child, keyword, key) => {
      if (!paths.has(child as SchemaNode)) paths.set(child as SchemaNode, path + pathStep(keyword, key));
    });
  }
  return paths;
}
