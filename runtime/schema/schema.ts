export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };
export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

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

/** Keywords that hold one subschema or a list of them, in any draft. */
const HOLDS_SCHEMAS = new Set([
  ...["items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames", "contentSchema"],
  ...["anyOf", "allOf", "oneOf", "not", "if", "then", "else"],
]);

/** Keywords that hold subschemas by name, in any draft. */
const HOLDS_NAMED_SCHEMAS = new Set([
  ...["properties", "patternProperties", "dependentSchemas", "dependencies", "$defs", "definitions"],
]);

const ANNOTATIONS = new Set([
  ...["title", "description", "default", "examples", "deprecated", "readOnly", "writeOnly", "$comment"],
  "markdownDescription",
]);

/** Whether a keyword only describes values, and never rejects one. */
export function isAnnotation(keyword: string): boolean {
  return ANNOTATIONS.has(keyword) || keyword.startsWith("x-");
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
    if (HOLDS_SCHEMAS.has(keyword)) {
      if (isSchemaObject(value)) visit(value, keyword);
      else (value as unknown[]).forEach((child, at) => isSchemaObject(child) && visit(child, keyword, at));
    } else if (HOLDS_NAMED_SCHEMAS.has(keyword) && isSchemaObject(value)) {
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
    if (HOLDS_SCHEMAS.has(keyword))
      mapped = Array.isArray(value)
        ? replaceListed(value, keyword, map, copies)
        : map(value as SchemaObject, keyword);
    else if (HOLDS_NAMED_SCHEMAS.has(keyword) && isSchemaObject(value))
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
