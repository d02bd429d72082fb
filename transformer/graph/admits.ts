import { isDeepStrictEqual } from "node:util";
import {
  type JsonValue,
  literalsOf,
  type SchemaObject,
  type Subschema,
  typesOf,
} from "../../runtime/targets/schema.js";
import { jsonTypeOf } from "./unions.js";

/**
 * Whether a `@default` or an `@example` fits its schema. Compiling a real validator for each would
 * cost more than the whole mapping, so this knows the keywords that types and tags give, and no more.
 */
export function admits(
  given: Subschema,
  value: JsonValue,
  open: (schema: Subschema) => SchemaObject,
): boolean {
  const schema = open(given);
  const fits = (inner: Subschema | undefined, item = value) =>
    inner === undefined || admits(inner, item, open);
  const within = (amount: number, low: string, high: string) =>
    !(amount < (schema[low] as number)) && !(amount > (schema[high] as number));

  const types = typesOf(schema);
  const isInteger = Number.isInteger(value) && types.includes("integer");
  if (types.length > 0 && !types.includes(jsonTypeOf(value)) && !isInteger) return false;
  if (literalsOf(schema)?.some((allowed) => isDeepStrictEqual(allowed, value)) === false) return false;
  if (schema.anyOf?.some((branch) => fits(branch)) === false) return false;
  if (schema.allOf?.every((part) => fits(part)) === false) return false;
  if (schema.not !== undefined && fits(schema.not)) return false;

  if (typeof value === "number") {
    const { exclusiveMinimum, exclusiveMaximum, multipleOf } = schema as Record<string, number>;
    if (value <= exclusiveMinimum! || value >= exclusiveMaximum!) return false;
    return within(value, "minimum", "maximum") && (!multipleOf || Number.isInteger(value / multipleOf));
  }
  if (typeof value === "string") {
    if (schema.pattern !== undefined && !matches(schema.pattern, value)) return false;
    return (
      within([...value].length, "minLength", "maxLength") &&
      (!schema.format || hasFormat(schema.format, value))
    );
  }
  if (Array.isArray(value)) {
    if (schema.uniqueItems && new Set(value.map((item) => JSON.stringify(item))).size < value.length)
      return false;
    if (schema.contains !== undefined && !value.some((item) => fits(schema.contains, item))) return false;
    const itemsFit = value.every((item, at) => fits(schema.prefixItems?.[at] ?? schema.items, item));
    return itemsFit && within(value.length, "minItems", "maxItems");
  }
  if (typeof value !== "object" || value === null) return true;

  const { properties = {}, patternProperties = {}, required = [] } = schema;
  const entries = Object.entries(value);
  const memberFits = ([key, item]: [string, JsonValue]) => {
    const rules = Object.entries(patternProperties).flatMap(([pattern, rule]) =>
      matches(pattern, key) ? [rule] : [],
    );
    if (Object.hasOwn(properties, key)) rules.push(properties[key]!);
    const applying = rules.length > 0 ? rules : [schema.additionalProperties];
    return fits(schema.propertyNames, key) && applying.every((rule) => fits(rule, item));
  };
  return (
    within(entries.length, "minProperties", "maxProperties") &&
    required.every((key) => Object.hasOwn(value, key)) &&
    entries.every(memberFits)
  );
}

export function matches(pattern: string, text: string): boolean {
  return new RegExp(pattern, "u").test(text);
}

type Format = RegExp | ((text: string) => boolean) | { type?: string; validate: Format } | true;

function hasFormat(name: string, text: string): boolean {
  const { fullFormats } = require("ajv-formats/dist/formats") as { fullFormats: Record<string, Format> };
  const check = (format: Format): boolean => {
    if (format === true) return true;
    if (format instanceof RegExp) return format.test(text);
    return typeof format === "function" ? format(text) : format.type === "number" || check(format.validate);
  };
  return !Object.hasOwn(fullFormats, name) || check(fullFormats[name]!);
}
