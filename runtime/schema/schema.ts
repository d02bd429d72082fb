import { isAnnotation, KEYWORDS } from "./keywords.js";

export { isAnnotation };

export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };
export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

/** The types that values are split into. Integers are among the numbers. */
export type ValueType = Exclude<JsonType, "integer">;

/** Those with the smallest values come first. */
export const VALUE_TYPES: readonly ValueType[] = ["null", "boolean", "number", "string", "array", "object"];

export type Subschema = SchemaObject | boolean;

/** A schema as draft 2020-12 spells it. Other dialects' keywords fall under the index signature. */
export interface SchemaObject {
  [keyword: string]: unknown;
  $ref?: string;
  $id?: string;
  $anchor?: string;
  $defs?: Record<string, Subschema>;
  title?: string;
  description?: string;
  default?: JsonValue;
  examples?: JsonValue[];
  type?: JsonType | JsonType[];
  const?: JsonValue;
  enum?: JsonValue[];
  format?: string;
  pattern?: string;
  items?: Subschema;
  prefixItems?: Subschema[];
  contains?: Subschema;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, Subschema>;
  patternProperties?: Record<string, Subschema>;
  additionalProperties?: Subschema;
  propertyNames?: Subschema;
  required?: string[];
  anyOf?: Subschema[];
  allOf?: Subschema[];
  oneOf?: Subschema[];
  not?: Subschema;
  discriminator?: { propertyName: string; mapping?: Record<string, string> };
}

export function isJsonTypeName(name: unknown): name is JsonType {
  return name === "integer" || VALUE_TYPES.includes(name as ValueType);
}

export function typeOfValue(value: JsonValue): ValueType {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as ValueType);
}

export function isSchemaObject(value: unknown): value is SchemaObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `true` and `false` as the objects that mean the same. */
export function asObject(schema: Subschema): SchemaObject {
  if (typeof schema !== "boolean") return schema;
  return schema ? {} : { not: {} };
}

export function typesOf(schema: SchemaObject): JsonType[] {
  return schema.type === undefined ? [] : Array.isArray(schema.type) ? schema.type : [schema.type];
}

/** The values that a `const` or an `enum` allows. */
export function literalsOf(schema: SchemaObject): JsonValue[] | undefined {
  return schema.const === undefined ? schema.enum : [schema.const];
}

/** Whether every keyword is an annotation or one of `keywords`. */
export function hasOnly(schema: SchemaObject, ...keywords: string[]): boolean {
  for (const keyword in schema) if (!keywords.includes(keyword) && !isAnnotation(keyword)) return false;
  return true;
}

/** Whether a schema says outright that it accepts nothing. */
export function isNever(schema: Subschema | undefined): boolean {
  if (typeof schema !== "object") return schema === false;
  return schema.not === true || (isSchemaObject(schema.not) && hasOnly(schema.not));
}

/** Gives what the `$ref` of a schema stands for, if it has one and that is at hand. */
export type Follow = (referrer: SchemaObject) => SchemaObject | undefined;

/** A schema and all that a value must fit along with it. */
export function conjunctsThrough(follow: Follow, schema: SchemaObject): SchemaObject[] {
  if (!schema.allOf && !follow(schema)) return [schema];
  const all = new Set([schema]);
  for (const part of all)
    for (const next of [follow(part), ...(part.allOf ?? [])]) if (typeof next === "object") all.add(next);
  return [...all];
}

/** A document's definitions, each with the path to the keyword that holds it. */
export function definitionsOf(document: unknown): { path: string[]; name: string; schema: unknown }[] {
  return [["definitions"], ["$defs"], ["components", "schemas"]].flatMap((path) => {
    const named = path.reduce((outer, key) => (isSchemaObject(outer) ? outer[key] : undefined), document);
    return Object.entries(isSchemaObject(named) ? named : {}).map(([name, schema]) => ({
      path,
      name,
      schema,
    }));
  });
}

/** Sets an own property even when the key is `__proto__`. */
export function setOwn<Value>(target: Record<string, Value>, key: string, value: Value): void {
  if (key !== "__proto__") target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** `key` is the subschema's name or position under `keyword`, if the keyword holds several. */
export type SubschemaVisitor<Result> = (
  child: SchemaObject,
  keyword: string,
  key?: string | number,
) => Result;

/** Visits each direct subschema that is an object. */
export function forEachSubschema(schema: SchemaObject, visit: SubschemaVisitor<void>): void {
  for (const keyword in schema) {
    const value = schema[keyword];
    if (typeof value !== "object" || value === null) continue;
    const form = KEYWORDS.get(keyword)?.holds;
    if (form === "schema" || form === "schemas") {
      if (isSchemaObject(value)) visit(value, keyword);
      else (value as unknown[]).forEach((child, at) => isSchemaObject(child) && visit(child, keyword, at));
    } else if (form === "named schemas" && isSchemaObject(value)) {
      for (const name of Object.keys(value)) {
        const child = value[name];
        if (isSchemaObject(child)) visit(child, keyword, name);
      }
    }
  }
}

/** A shallow copy in which each direct subschema that is an object is replaced by what `map` gives. */
export function mapSubschemas(schema: SchemaObject, map: SubschemaVisitor<Subschema>): SchemaObject {
  return rebuilt(schema, map, true);
}

/** As `mapSubschemas`, but whatever `map` leaves as it is is shared with the input, or is the input. */
export function replaceSubschemas(schema: SchemaObject, map: SubschemaVisitor<Subschema>): SchemaObject {
  return rebuilt(schema, map, false);
}

function rebuilt(schema: SchemaObject, map: SubschemaVisitor<Subschema>, copies: boolean): SchemaObject {
  let result = copies ? { ...schema } : schema;
  for (const keyword in schema) {
    const value = schema[keyword];
    if (typeof value !== "object" || value === null) continue;
    let mapped: unknown = value;
    const form = KEYWORDS.get(keyword)?.holds;
    if (form === "schema" || form === "schemas")
      mapped = Array.isArray(value)
        ? replaceListed(value, keyword, map, copies)
        : map(value as SchemaObject, keyword);
    else if (form === "named schemas" && isSchemaObject(value))
      mapped = replaceNamed(value, keyword, map, copies);
    if (mapped === value) continue;
    if (result === schema) result = { ...schema };
    result[keyword] = mapped;
  }
  return result;
}

function replaceListed(
  list: unknown[],
  keyword: string,
  map: SubschemaVisitor<Subschema>,
  copies: boolean,
): unknown[] {
  const mapped = list.map((child, at) => (isSchemaObject(child) ? map(child, keyword, at) : child));
  return !copies && mapped.every((child, at) => child === list[at]) ? list : mapped;
}

function replaceNamed(
  named: Record<string, unknown>,
  keyword: string,
  map: SubschemaVisitor<Subschema>,
  copies: boolean,
): object {
  let result = copies ? { ...named } : named;
  for (const name of Object.keys(named)) {
    const child = named[name];
    const mapped = isSchemaObject(child) ? map(child, keyword, name) : child;
    if (mapped === child) continue;
    if (result === named) result = { ...named };
    setOwn(result, name, mapped);
  }
  return result;
}

/** What entering a subschema adds to a member path such as `Order.lines[].total`. */
export function pathStep(keyword: string, key?: string | number): string {
  switch (keyword) {
    case "properties":
      return isIdentifier(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`;
    case "items":
    case "prefixItems":
    case "additionalItems":
    case "contains":
      return `[${key ?? ""}]`;
    case "additionalProperties":
    case "patternProperties":
      return "[*]";
    default:
      return "";
  }
}

/** The second pattern takes milliseconds to compile, and most runs never need it. */
function isIdentifier(name: string): boolean {
  if (/^[ -~]*$/.test(name)) return /^[A-Za-z_$][\w$]*$/.test(name);
  return new RegExp("^[\\p{ID_Start}_$][\\p{ID_Continue}$]*$", "u").test(name);
}

/** Text as a pattern that matches it, under the `u` flag too. */
export function escapeForPattern(text: string): string {
  const unicodeEscape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/[\p{Cc}\u2028\u2029]/gu, unicodeEscape);
}
