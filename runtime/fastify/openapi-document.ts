// @fastify/swagger copies most keywords of draft-07 as they are, whether or not OpenAPI has them.
import { mapValues, replaceKeyword, without } from "../targets/edit.js";
import { requireItems } from "../targets/common-rules.js";
import { OPENAPI_30 } from "../targets/openapi/rules.js";
import { everywhere, type Rule } from "../targets/pass.js";
import { isSchemaObject, type SchemaObject } from "../schema/schema.js";
import { closeTupleByLength } from "../targets/shapes.js";
import { UNREPORTED, withPlainSpelling } from "./plain-spelling.js";

const usePrefixItems: Rule = (schema) => {
  const { items: prefixItems, additionalItems } = schema;
  if (!Array.isArray(prefixItems)) return schema;
  const rest = additionalItems === undefined ? {} : { items: additionalItems };
  return replaceKeyword(without(schema, "additionalItems"), "items", { prefixItems, ...rest });
};

/** Keys of a document that hold users' data, in which `schema` means nothing. */
const HOLDS_DATA = /^(?:examples?|x-.*)$/;

/** A copy of an OpenAPI document in which each Schema Object is spelled for the document's version. */
export function respellDocument(document: Record<string, unknown>): Record<string, unknown> {
  const is30 = String(document.openapi).startsWith("3.0");
  // Validators of documents ask for `items` in 3.1 too.
  const pass = everywhere(usePrefixItems, ...(is30 ? OPENAPI_30 : [closeTupleByLength, requireItems]));
  const respell = (schema: unknown) =>
    isSchemaObject(schema) ? pass(withPlainSpelling(schema), UNREPORTED) : schema;

  function visit(value: unknown, key?: string, parentKey?: string): unknown {
    if (Array.isArray(value)) return value.map((item) => visit(item));
    if (!isSchemaObject(value) || (parentKey !== "headers" && HOLDS_DATA.test(key ?? ""))) return value;
    if (key === "schemas" && parentKey === "components") return mapValues(value, respell);
    return key === "schema"
      ? respell(value)
      : mapValues(value, (child, childKey) => visit(child, childKey, key));
  }
  return visit(document) as SchemaObject;
}
