import {
  forEachSubschema,
  isSchemaObject,
  type SchemaObject,
  typesOf,
} from "../../../runtime/schema/schema.js";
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

/** For a schema that will stand inside another, where `#` is no longer itself. */
export function partFault(answer: unknown): string | undefined {
  const fault = schemaFault(answer);
  if (fault || !isSchemaObject(answer) || answer.$id || !(answer.$defs ?? answer.definitions)) return fault;
  return "a schema with definitions of its own, which its references would miss (give it an $id, or use schemaOf),";
}

const isSubschema = (value: unknown) =>
  value === undefined || typeof value === "boolean" || isSchemaObject(value);
const isText = (value: unknown) => typeof value === "string";
const listOf = (accepts: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(accepts);

/** The keywords that no tag has a rule for, by what they hold. */
const SHAPES: [expects: string, keywords: string[], accepts: (value: unknown) => boolean][] = [
  ["text", ["$ref", "$id", "$anchor", "$comment", "title", "description"], isText],
  ["true or false", ["readOnly", "writeOnly", "deprecated"], (value) => typeof value === "boolean"],
  ["a list", ["enum", "examples"], Array.isArray],
  ["a list of names", ["required"], listOf(isText)],
  ["a schema", ["items", "contains", "not", "if", "then", "else"], isSubschema],
  ["a list of schemas", ["anyOf", "allOf", "oneOf", "prefixItems"], listOf(isSubschema)],
  [
    "an object of schemas",
    ["properties", "dependentSchemas", "$defs"],
    (value) => isSchemaObject(value) && Object.values(value).every(isSubschema),
  ],
];

const RULES = new Map([
  ...SHAPES.flatMap(([expects, keywords, accepts]) =>
    keywords.map((keyword) => [keyword, { expects, accepts }] as const),
  ),
  ...KEYWORDS,
]);

/** Checks the keywords that later steps take at their word. */
function keywordFault(schema: SchemaObject): string | undefined {
  if (!typesOf(schema).every(isJsonTypeName)) return `the unknown type ${JSON.stringify(schema.type)}`;
  if (Array.isArray(schema.items)) return 'a list for "items", which draft 2020-12 spells "prefixItems",';
  for (const [keyword, value] of Object.entries(schema)) {
    const rule = RULES.get(keyword);
    if (rule && value !== undefined && !rule.accepts(value))
      return `${JSON.stringify(value)} for "${keyword}", which needs ${rule.expects},`;
  }
  let fault: string | undefined;
  forEachSubschema(schema, (child) => void (fault ??= keywordFault(child)));
  return fault;
}

type KeyCheck = (value: unknown, key: string) => string | undefined;

const ofType =
  (type: string): KeyCheck =>
  (value, key) =>
    typeof value === type ? undefined : `a "${key}" that is not a ${type}`;

export function keywordsFault(keywords: unknown): string | undefined {
  return isSchemaObject(keywords) ? schemaFault(keywords) : "keywords that are not an object";
}

const VALUE_CHECKS: Record<keyof ValueAnswer, KeyCheck> = {
  schema: partFault,
  keywords: (value) => [value].flat().map(keywordsFault).find(Boolean),
  nullable: ofType("boolean"),
};

export function memberAnswerFault(answer: unknown, typesFault: KeyCheck): string | undefined {
  const checks: Record<keyof MemberAnswer, KeyCheck> = {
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

function answerFault(answer: unknown, checks: Record<string, KeyCheck>): string | undefined {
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
