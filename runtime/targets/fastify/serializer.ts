// What fast-json-stringify, which writes Fastify's responses, needs beyond a valid schema.
import { keepKeywords, without } from "../edit.js";
import { everywhere, type Pass, type Rule } from "../pass.js";
import { backReferences } from "../recursion.js";
import { claimName, forEachReference } from "../references.js";
import {
  isAnnotation,
  isSchemaObject,
  mapSubschemas,
  typesOf,
  type SchemaObject,
  type Subschema,
} from "../../schema/schema.js";
import { keywordsOf } from "../shapes.js";

/** The serializer writes only the keys that a schema mentions, so it would empty "any object". */
export const keepKeysOfOpenObjects: Rule = (schema, site) => {
  if (!typesOf(schema).includes("object") || site.keyword === "if" || site.keyword === "allOf") return schema;
  const saysKeys = ["properties", "additionalProperties", "$ref", "allOf", "anyOf"].some(
    (it) => it in schema,
  );
  return saysKeys ? schema : { ...schema, additionalProperties: true };
};

/** The serializer tries types in order, and would take an array for a string. */
export const putStringAfterArray: Rule = (schema) => {
  const types = typesOf(schema);
  if (!types.includes("string") || !types.includes("array")) return schema;
  return { ...schema, type: [...types.filter((type) => type !== "string"), "string"] };
};

/** The serializer merges the parts of an `allOf`, and gives up on two values for one of these. */
const UNMERGEABLE = ["contains", "format"];

/** Moves such parts behind a double `not`, into which the serializer does not look. */
export const hideUnmergeableParts: Rule = (schema, site) => {
  const isUnmergeable = (part: Subschema) => isSchemaObject(part) && UNMERGEABLE.some((it) => it in part);
  if (site.keyword === "not" || !schema.allOf?.some(isUnmergeable)) return schema;
  const hidden = { not: { allOf: schema.allOf.filter(isUnmergeable) } };
  const allOf = schema.allOf.filter((part) => !isUnmergeable(part));
  const not = schema.not === undefined ? hidden : { anyOf: [schema.not, hidden] };
  return { ...without(schema, "allOf"), ...(allOf.length > 0 && { allOf }), not };
};

function refers(schema: SchemaObject): boolean {
  let found = false;
  forEachReference(schema, () => (found = true));
  return found;
}

const separateContainers: Rule = (schema) => {
  const types = typesOf(schema);
  if (types.length < 2 || schema.if !== undefined) return schema;
  let dispatch: SchemaObject | undefined;
  for (const type of ["array", "object"] as const) {
    const own = keepKeywords(schema, (keyword) => keywordsOf(type).includes(keyword));
    if (!types.includes(type) || !refers(own)) continue;
    // `type: "array"` would coerce, while bounds that no array meets tell as much.
    const test = type === "object" ? { type } : { type: [...types], not: { minItems: 1, maxItems: 0 } };
    dispatch = { if: test, then: { type, ...own }, ...(dispatch && { else: dispatch }) };
    schema = without(schema, ...keywordsOf(type));
  }
  return dispatch ? { ...schema, ...dispatch } : schema;
};

/** The serializer notices recursion only in an object or array of one type, and otherwise overflows the stack. */
export const separateRecursiveContainers: Pass = (document, context) => {
  const hidesRecursion = (parent: SchemaObject) => parent.type !== "object" && parent.type !== "array";
  const isAtRisk = backReferences(document, hidesRecursion).length > 0;
  return isAtRisk ? everywhere(separateContainers)(document, context) : document;
};

/** Under these keywords the serializer copies what a reference points at, so it never sees that a type repeats. */
const COPIES = ["then", "else", "allOf"];

function copiesReference(schema: SchemaObject): boolean {
  const parts = COPIES.flatMap((keyword) => schema[keyword]).filter(isSchemaObject);
  return parts.some((part) => part.$ref !== undefined || copiesReference(part));
}

/** Makes a definition of each condition that leads back to itself, which the serializer then compiles once. */
export const nameRecursiveConditions: Pass = (document, context) => {
  const staysInCopies = (_parent: SchemaObject, keyword: string, _key: unknown, child: SchemaObject) =>
    child.$ref === undefined || COPIES.includes(keyword);
  if (backReferences(document, staysInCopies).length === 0) return document;

  /** `address` is what precedes `#` in a reference into `owner`. */
  function withNamedConditions(owner: SchemaObject, address: string): SchemaObject {
    const taken = new Set(Object.keys(owner.$defs ?? {}));
    const added: Record<string, SchemaObject> = {};
    function rewrite(child: SchemaObject, keyword: string, key?: string | number): SchemaObject {
      const schema = mapSubschemas(child, rewrite);
      if (keyword === "$defs" || COPIES.includes(keyword) || !copiesReference(schema)) return schema;
      const name = claimName(`${typeof key === "string" ? key : keyword}.choice`, taken);
      added[name] = keepKeywords(schema, (it) => !isAnnotation(it));
      return { $ref: `${address}#/definitions/${name}`, ...keepKeywords(schema, isAnnotation) };
    }
    const rewritten = mapSubschemas(owner, rewrite);
    return Object.keys(added).length > 0
      ? { ...rewritten, $defs: { ...rewritten.$defs, ...added } }
      : rewritten;
  }

  if (context.layout !== "set") return withNamedConditions(document, "");
  return mapSubschemas(document, (member, _keyword, name) => withNamedConditions(member, `${name}`));
};
