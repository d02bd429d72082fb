import {
  forEachSubschema,
  isSchemaObject,
  type SchemaObject,
  typesOf,
} from "../../../runtime/targets/schema.js";
import type { MemberAnswer, ValueAnswer } from "../../config/module.js";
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

type Check = (value: unknown, key: string) => string | undefined;

const ofType =
  (type: string): Check =>
  (value, key) =>
    typeof value === type ? undefined : `a "${key}" that is not a ${type}`;

export function keywordsFault(keywords: unknown): string | undefined {
  return isSchemaObject(keywords) ? schemaFault(keywords) : "keywords that are not an object";
}

const VALUE_CHECKS: Record<keyof ValueAnswer, Check> = {
  schema: schemaFault,
  keywords: (value) => [value].flat().map(keywordsFault).find(Boolean),
  nullable: ofType("boolean"),
};

export function memberAnswerFault(answer: unknown, typesFault: Check): string | undefined {
  const checks: Record<keyof MemberAnswer, Check> = {
    ...VALUE_CHECKS,
    ignore: ofType("boolean"),
    include: ofType("boolean"),
    name: ofType("string"),
    required: ofType("boolean"),
    types: typesFault,
    elements: (value) => answerFault(value, VALUE_CHECKS),
  };
  return answerFault(answer, checks);
}

function answerFault(answer: unknown, checks: Record<string, Check>): string | undefined {
  if (answer instanceof Promise) return jsonFault(answer);
  if (!isSchemaObject(answer)) return "what is not an answer object";
  for (const [key, value] of Object.entries(answer)) {
    if (!Object.hasOwn(checks, key)) {
      const hint = didYouMean(key, Object.keys(checks)).trim() || 'Schema keywords go under "keywords".';
      return `the unknown key "${key}" (${hint})`;
    }
    const fault = value === undefined ? undefined : checks[key]!(value, key);
    if (fault) return fault;
  }
  return undefined;
}
