// The fastify target spells unions for Fastify's validator. A reader of a document wants them plain.
import { keepKeywords, replaceKeyword, without } from "../targets/edit.js";
import {
  asObject,
  isAnnotation,
  isSchemaObject,
  literalsOf,
  mapSubschemas,
  typesOf,
  type SchemaObject,
  type Subschema,
  hasOnly,
} from "../schema/schema.js";
import { branchesOf } from "../schema/union-tags.js";

/** The context for a pass. What a document cannot state is only left out of it: Fastify still checks it. */
export const UNREPORTED = { target: "openapi", report(): void {} };

export function withPlainSpelling(given: SchemaObject): SchemaObject {
  const schema = closeAgain(dropImpossibleTypes(listBranches(typeNull(given))));
  return mapSubschemas(schema, withPlainSpelling);
}

/** Fastify would coerce a value to `type: "null"`, but generators of clients know null by that alone. */
function typeNull(schema: SchemaObject): SchemaObject {
  const isNull = schema.enum?.length === 1 && schema.enum[0] === null && hasOnly(schema, "enum");
  return isNull ? replaceKeyword(schema, "enum", { type: "null" }) : schema;
}

const isDispatch = (schema: SchemaObject) =>
  "then" in schema &&
  "else" in schema &&
  hasOnly(schema, "if", "then", "else", "$id", "$schema", "definitions");

/** The branches that a chain of conditions chooses between, as an `anyOf`. */
function listBranches(schema: SchemaObject): SchemaObject {
  if (!isDispatch(schema)) return schema;
  const tested = new Set<unknown>();
  function leavesOf(given: unknown): SchemaObject[] {
    const branch = asObject(given as Subschema);
    if (branch.anyOf && Object.keys(branch).length === 1) return branchesOf(branch);
    if (isDispatch(branch)) {
      for (const tag of tagsOf(asObject(branch.if as Subschema))) tested.add(tag);
      return [...leavesOf(branch.then), ...leavesOf(branch.else)];
    }
    return [branch];
  }
  const anyOf = leavesOf(keepKeywords(schema, (keyword) => !isAnnotation(keyword)));
  // The last `else` of a tagged union asks for one of the tags that have failed already, to list them in the error.
  const lastTags = tagsOf(anyOf.at(-1)!);
  if (anyOf.length > 1 && lastTags.length > 1 && lastTags.every((tag) => tested.has(tag))) anyOf.pop();
  return replaceKeyword(without(schema, "then", "else"), "if", { anyOf });
}

/** The values that a schema asks of a tag, if it asks nothing else. */
function tagsOf(schema: SchemaObject): unknown[] {
  const [tag, other] = Object.values(schema.properties ?? {});
  return (
    (tag && !other && hasOnly(schema, "type", "properties", "required") && literalsOf(asObject(tag))) || []
  );
}

const BOUNDS = [
  ["string", "minLength", "maxLength"],
  ["number", "minimum", "maximum"],
  ["array", "minItems", "maxItems"],
] as const;

/** A type that is listed only so that it is not coerced is ruled out again by bounds that nothing meets. */
function dropImpossibleTypes(schema: SchemaObject): SchemaObject {
  for (const [type, least, most] of BOUNDS) {
    const others = typesOf(schema).filter((it) => it !== type);
    if (schema[least] !== 1 || schema[most] !== 0 || others.length === 0) continue;
    schema = { ...without(schema, least, most), type: others.length === 1 ? others[0] : others };
  }
  return schema;
}

/** An object in a union without a tag is closed by a list of its names. */
function closeAgain(schema: SchemaObject): SchemaObject {
  const names =
    isSchemaObject(schema.propertyNames) &&
    hasOnly(schema.propertyNames, "enum") &&
    schema.propertyNames.enum;
  const isOwnList = names && JSON.stringify(names) === JSON.stringify(Object.keys(schema.properties ?? {}));
  return isOwnList && !("additionalProperties" in schema)
    ? replaceKeyword(schema, "propertyNames", { additionalProperties: false })
    : schema;
}
