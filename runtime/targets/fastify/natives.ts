// Values that JavaScript holds in another form than JSON does. The mapper marks their schemas.
import { keepKeywords, without } from "../edit.js";
import type { Rule } from "../pass.js";
import { isAnnotation, typesOf, type SchemaObject, hasOnly } from "../../schema/schema.js";
import { keywordsOf } from "../shapes.js";

/** Holds "Map", "Set" or "bigint". */
export const NATIVE_TYPE = "x-native";

const FOR_REQUESTS = 'For a schema that only checks requests, pass context: "write".';

const COLLECTION_WARNINGS: Record<string, string> = {
  Map: "Fastify sends a Map as {}, without its entries. Declare a Record, and reply with Object.fromEntries(map).",
  Set: "Fastify answers with a 500 when a reply holds a Set. Declare an array, and reply with [...set].",
};

/** The serializer tests a list of types with `Number.isInteger`, which no bigint passes. */
export const separateNullFromBigint: Rule = (schema) => {
  const types = typesOf(schema);
  if (schema[NATIVE_TYPE] !== "bigint" || types.length !== 2 || !types.includes("null")) return schema;
  if (!hasOnly(schema, "type", ...keywordsOf("integer"))) return schema;
  const isOwn = (keyword: string) => keyword === NATIVE_TYPE || !isAnnotation(keyword);
  return {
    ...keepKeywords(schema, (keyword) => !isOwn(keyword)),
    if: { enum: [null] },
    then: { enum: [null] },
    else: { ...keepKeywords(schema, isOwn), type: "integer" },
  };
};

/** `isTried` tells the schemas that the serializer must test a value against before it writes it. */
export function warnOfNativeTypes(isTried: (schema: SchemaObject) => boolean): Rule {
  return (schema, site) => {
    const native = schema[NATIVE_TYPE];
    if (typeof native !== "string") return schema;
    const isTested = isTried(site.original) || schema.type !== "integer" || site.keyword === "prefixItems";
    const warning =
      native === "bigint" && isTested
        ? "Fastify answers with a 500 when a reply holds a bigint in a tuple, or in a union without a tag. Declare a number or a string."
        : COLLECTION_WARNINGS[native];
    if (warning) site.report("widened", `${warning} ${FOR_REQUESTS}`);
    return without(schema, NATIVE_TYPE);
  };
}
