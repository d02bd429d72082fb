import { isSchemaObject } from "../../runtime/targets/schema.js";
import { toPointer } from "../../runtime/validate/json.js";
import { CONSTRAINTS } from "./nodes.js";

const CONTAINERS = [["definitions"], ["$defs"], ["components", "schemas"]];

const OTHER_CONSTRAINTS = new Set(["dependencies", "$dynamicRef", "$recursiveRef"]);

/** A document's definitions by name, whichever keyword holds them. */
export function definitionsOf(document: unknown): Map<string, { pointer: string; schema: unknown }> {
  const definitions = new Map<string, { pointer: string; schema: unknown }>();
  for (const path of CONTAINERS) {
    const container = path.reduce((outer, key) => (isSchemaObject(outer) ? outer[key] : undefined), document);
    for (const [name, schema] of Object.entries(isSchemaObject(container) ? container : {})) {
      const pointer = `#${toPointer([...path, name])}`;
      definitions.set(definitions.has(name) ? pointer : name, { pointer, schema });
    }
  }
  return definitions;
}

/** Whether the document says nothing itself, and is there for its definitions, which others use by name. */
export function isBundle(document: unknown): boolean {
  return (
    isSchemaObject(document) &&
    definitionsOf(document).size > 0 &&
    !Object.keys(document).some((keyword) => CONSTRAINTS.has(keyword) || OTHER_CONSTRAINTS.has(keyword))
  );
}
