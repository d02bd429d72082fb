import {
  forEachSubschema,
  isSchemaObject,
  type SchemaObject,
  typesOf,
} from "../../../runtime/targets/schema.js";
import { didYouMean } from "../../suggest.js";
import { isJsonTypeName, KEYWORDS } from "../tags/keywords.js";

// Each of these completes "The hook returned …", or gives nothing for a sound answer.

/** A member that is `undefined` counts as left out, as it does for `JSON.stringify`. */
function jsonFault(value: unknown, path = "", ancestors: readonly unknown[] = []): string | undefined {
  const at = path && ` at ${path}`;
  if (value === null || typeof value === "string" || typeof value === "boolean") return undefined;
  if (typeof value === "number")
    return Number.isFinite(value) ? undefined : `${value}${at}, which is not JSON,`;
  if (typeof value !== "object")
    return `${value === undefined ? "undefined" : `a ${typeof value}`}${at}, which is not JSON,`;
  if (ancestors.includes(value)) return `a cycle${at}, which is not JSON,`;
  const maker: string = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  if (maker !== "Object" && maker !== "Array") return `a ${maker}${at}, which is not JSON,`;
  const entries = Array.isArray(value)
    ? [...value.entries()]
    : Object.entries(value).filter(([, it]) => it !== undefined);
  for (const [key, inner] of entries) {
    const fault = jsonFault(inner, `${path}/${key}`, [...ancestors, value]);
    if (fault) return fault;
  }
  return undefined;
}

export function schemaFault(answer: unknown): string | undefined {
  if (typeof answer === "boolean") return undefined;
  return jsonFault(answer) ?? (isSchemaObject(answer) ? keywordFault(answer) : "what is not a schema");
}

/** Checks the keywords that later steps take at their word. */
function keywordFault(schema: SchemaObject): string | undefined {
  if (!typesOf(schema).every(isJsonTypeName)) return `the unknown type ${JSON.stringify(schema.type)}`;
  const notList = ["anyOf", "allOf", "oneOf", "prefixItems", "enum", "required", "examples"].find(
    (keyword) => schema[keyword] !== undefined && !Array.isArray(schema[keyword]),
  );
  if (notList) return `a "${notList}" that is not a list`;
  if (Array.isArray(schema.items)) return 'a list for "items", which draft 2020-12 spells "prefixItems",';
  for (const [keyword, value] of Object.entries(schema)) {
    const rule = KEYWORDS.get(keyword);
    if (rule && value !== undefined && !rule.accepts(value))
      return `${JSON.stringify(value)} for "${keyword}", which needs ${rule.expects},`;
  }
  let fault: string | undefined;
  forEachSubschema(schema, (child) => void (fault ??= keywordFault(child)));
  return fault;
}

export function memberAnswerFault(
  answer: unknown,
  typesFault: (types: unknown) => string | undefined,
): string | undefined {
  const ofType = (type: string) => (value: unknown, key: string) =>
    typeof value === type ? undefined : `a "${key}" that is not a ${type}`;
  const checks = new Map<string, (value: unknown, key: string) => string | undefined>([
    ["ignore", ofType("boolean")],
    ["include", ofType("boolean")],
    ["name", ofType("string")],
    ["required", ofType("boolean")],
    ["nullable", ofType("boolean")],
    ["types", typesFault],
    ["keywords", (value, key) => ofType("object")(value, key) ?? schemaFault(value)],
    ["schema", schemaFault],
  ]);
  if (answer instanceof Promise) return jsonFault(answer);
  if (!isSchemaObject(answer)) return "what is not an answer object";
  for (const [key, value] of Object.entries(answer)) {
    const check = checks.get(key);
    if (!check)
      return `the unknown key "${key}" (${didYouMean(key, checks.keys()).trim() || 'Schema keywords go under "keywords".'})`;
    const fault = value === undefined ? undefined : check(value, key);
    if (fault) return fault;
  }
  return undefined;
}
