// Values that JavaScript holds in another form than JSON does. The mapper marks their schemas.
import { keepKeywords, without } from "../edit.js";
import type { Rule } from "../pass.js";
import { isAnnotation, typesOf, type SchemaObject, hasOnly } from "../../schema/schema.js";
import { keywordsOf } from "../shapes.js";

/** Holds "Map", "Set", "bigint", "Date", or "toJSON" for a class that has that method and no `toString`. */
const NATIVE_TYPE = "x-native";

/** Whether the schema is known to be for a reply. Otherwise it may only ever see requests, where nothing is lost. */
const IN_REPLY = "x-in-reply";

export const isNativeMark = (keyword: string): boolean => keyword === NATIVE_TYPE || keyword === IN_REPLY;

const OTHER_WAYS =
  'Or use the compilers of schema-of/fastify with a validator. For a schema that only checks requests, pass context: "write".';

/** The serializer tests a list of types with `Number.isInteger`, which no bigint passes. */
export const separateNullFromBigint: Rule = (schema) => {
  const types = typesOf(schema);
  if (schema[NATIVE_TYPE] !== "bigint" || types.length !== 2 || !types.includes("null")) return schema;
  if (!hasOnly(schema, "type", ...keywordsOf("integer"))) return schema;
  const isOwn = (keyword: string) => isNativeMark(keyword) || !isAnnotation(keyword);
  return {
    ...keepKeywords(schema, (keyword) => !isOwn(keyword)),
    if: { enum: [null] },
    then: { enum: [null] },
    else: { ...keepKeywords(schema, isOwn), type: "integer" },
  };
};

/** What the serializer would do to a value, and the cure. `isTried` if it must test the value before it writes it. */
function lossOf(schema: SchemaObject, isTried: boolean): string | undefined {
  switch (schema[NATIVE_TYPE]) {
    case "Map":
      return "Fastify sends a Map as {}, without its entries. Declare a Record, and reply with Object.fromEntries(map).";
    case "Set":
      return "Fastify answers with a 500 when a reply holds a Set. Declare an array, and reply with [...set].";
    case "bigint":
      if (schema.type === "integer" && !isTried) return undefined;
      return "Fastify answers with a 500 when a reply holds a bigint in a tuple, or in a union without a tag. Declare a number or a string.";
    case "Date":
      if (schema.format !== "date" && schema.format !== "time") return undefined;
      return `Fastify writes a Date under the format ${schema.format} in the server's time zone, which shifts it. Declare a string.`;
    case "toJSON":
      if (!typesOf(schema).some((type) => type === "string" || type === "array" || type === "boolean"))
        return undefined;
      return "Fastify calls toJSON only where it expects an object. Declare what that method gives, and reply with its result.";
  }
  return undefined;
}

export function refuseLosses(isTried: (schema: SchemaObject) => boolean): Rule {
  return (schema, site) => {
    if (schema[NATIVE_TYPE] === undefined) return schema;
    const loss = lossOf(schema, isTried(site.original) || site.keyword === "prefixItems");
    if (loss) site.report(schema[IN_REPLY] ? "refused" : "widened", `${loss} ${OTHER_WAYS}`);
    return without(schema, NATIVE_TYPE, IN_REPLY);
  };
}
