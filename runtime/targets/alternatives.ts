import type { Resolver } from "./references.js";
import {
  asObject,
  literalsOf,
  typesOf,
  type SchemaObject,
  type Subschema,
  isNever,
  typeOfValue,
  type ValueType,
} from "../schema/schema.js";

const ALL_KINDS: ValueType[] = ["null", "boolean", "number", "object", "array", "string"];

/** The schemas that apply to the same value as `schema`, or to some of its values. */
function partsOf(schema: SchemaObject, resolve: Resolver): SchemaObject[] {
  const target = schema.$ref === undefined ? undefined : (resolve(schema.$ref) ?? {});
  const parts = [target, schema.then, schema.else, schema.anyOf, schema.oneOf, schema.allOf].flat();
  return parts.filter((part) => part !== undefined).map((part) => asObject(part as Subschema));
}

/**
 * The schemas that say what a value of `schema` may be, behind its references, unions and conditions.
 * `isFinal` stops the search at a schema.
 */
export function alternativesOf(
  schema: SchemaObject,
  resolve: Resolver,
  isFinal?: (schema: SchemaObject) => boolean,
): SchemaObject[] {
  const alternatives: SchemaObject[] = [];
  // A Set's iterator also yields what is added on the way.
  const reached = new Set([schema]);
  for (const current of reached) {
    if (isNever(current)) continue;
    const parts = isFinal?.(current) ? [] : partsOf(current, resolve);
    if (parts.length === 0 || current.type !== undefined) alternatives.push(current);
    for (const part of parts) reached.add(part);
  }
  return alternatives;
}

/** The kinds of value that the `type` and literals of one schema let through. */
export function ownKinds(schema: SchemaObject): ValueType[] {
  const kinds = literalsOf(schema)?.map(typeOfValue) ?? typesOf(schema);
  if (kinds.length === 0) return ALL_KINDS;
  return [...new Set(kinds.map((kind) => (kind === "integer" ? "number" : kind)))];
}

/** The kinds of value that `schema` may accept, erring on the wide side. */
export function kindsOf(schema: SchemaObject, resolve: Resolver): Set<ValueType> {
  return new Set(alternativesOf(schema, resolve, (it) => it.type !== undefined).flatMap(ownKinds));
}
