// A config file names its schema in a "$schema" key, which its type does not declare.
import { mapSubschemas, type SchemaObject, typesOf } from "../../schema/schema.js";
import { kindsOf } from "../alternatives.js";
import { dereference } from "../definitions.js";
import { restate, without } from "../edit.js";
import { matchesPattern } from "../keywords.js";
import { everywhere, type Pass } from "../pass.js";
import { claimName, referenceTo, resolverOf } from "../references.js";

const KEY = "$schema";
const MEMBER: SchemaObject = { description: "The JSON Schema of this file.", type: "string" };

/** The keywords whose subschemas judge the same value as the schema that holds them. */
const IN_PLACE = ["anyOf", "oneOf", "allOf", "then", "else"];

/** Each object that the root may be takes the key. The same type further down does not. */
export const acceptSchemaKey: Pass = (given, context) => {
  const document = withRootDefined(given, context);
  const resolve = resolverOf(document);

  function accept(written: SchemaObject, outer: readonly (string | undefined)[]): SchemaObject {
    const isCircular = written.$ref !== undefined && outer.includes(written.$ref);
    if (isCircular || !kindsOf(written, resolve).has("object")) return written;
    const schema = mapSubschemas(dereference(written, resolve), (child, keyword) =>
      IN_PLACE.includes(keyword) ? accept(child, [...outer, written.$ref]) : child,
    );
    return typesOf(schema).includes("object") ? withKey(schema) : schema;
  }

  return accept(document, []);
};

/** Gives `#` a definition of its own, so that the root can change without what refers to it. */
const withRootDefined: Pass = (document, context) => {
  const name = claimName("Root", new Set(Object.keys(document.$defs ?? {})));
  let isRecursive = false;
  const redirected = everywhere((schema) => {
    if (schema.$ref !== "#") return schema;
    isRecursive = true;
    return { ...schema, $ref: referenceTo(name) };
  })(document, context);
  if (!isRecursive) return document;
  const body = without(redirected, "$id", "$anchor", "$defs");
  return { ...redirected, $defs: { ...redirected.$defs, [name]: body } };
};

/** Declares the key, and exempts it from the rules for the object's other keys. */
function withKey(object: SchemaObject): SchemaObject {
  if (object.properties?.[KEY] !== undefined) return object;
  const { properties, patternProperties, propertyNames } = object;
  let schema: SchemaObject = { ...object, properties: { [KEY]: MEMBER, ...properties } };
  if (propertyNames !== undefined) schema.propertyNames = { anyOf: [propertyNames, { const: KEY }] };
  if (patternProperties) {
    const rules = Object.entries(patternProperties).map(([pattern, rule]) => [exempting(pattern), rule]);
    schema.patternProperties = Object.fromEntries(rules);
  }
  for (const keyword of ["minProperties", "maxProperties"]) {
    const count = schema[keyword];
    if (typeof count !== "number") continue;
    const countWithoutKey = {
      if: { required: [KEY] },
      then: { [keyword]: count + 1 },
      else: { [keyword]: count },
    };
    schema = restate(schema, keyword, countWithoutKey);
  }
  return schema;
}

function exempting(pattern: string): string {
  return matchesPattern(KEY, pattern) ? `^(?!\\$schema$)[\\s\\S]*?(?:${pattern})` : pattern;
}
