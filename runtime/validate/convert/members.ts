import { isNever } from "../../schema/schema.js";
import { isObject, memberOf, type Members } from "../json.js";
import { requiredBy, SITE, type SchemaNode } from "../load/node.js";

/** The members that the parts name, in their order and through getters too, and then the object's other own ones. */
export function entriesOf(object: Members, parts: readonly SchemaNode[]): [string, unknown][] {
  const names = new Set<string>();
  for (const { properties, required = [] } of parts) {
    for (const name in properties) names.add(name);
    for (const name of required) names.add(name);
  }
  const entries: [string, unknown][] = [];
  for (const name of names) {
    const value = memberOf(object, name);
    if (value !== undefined) entries.push([name, value]);
  }
  for (const name of Object.keys(object)) if (!names.has(name)) entries.push([name, object[name]]);
  return entries;
}

export function hasRequired(node: SchemaNode, value: unknown): boolean {
  return !isObject(value) || requiredBy(node).every((name) => memberOf(value, name) !== undefined);
}

/** `additionalProperties` declares the other members if it is a schema. `true` only lets them pass. */
export function isIndexSignature(rest: SchemaNode | undefined): rest is SchemaNode {
  return rest !== undefined && !isNever(rest) && rest[SITE].schema !== true;
}
