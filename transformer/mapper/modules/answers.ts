import { hasForm } from "../../../runtime/schema/forms.js";
import { type Form, KEYWORDS as ALL_KEYWORDS } from "../../../runtime/schema/keywords.js";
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

const EXPECTED: Record<Form, string> = {
  any: "a value",
  text: "text",
  number: "a number",
  flag: "true or false",
  list: "a list",
  names: "a list of names",
  schema: "a schema",
  schemas: "a list of schemas",
  "named schemas": "an object of schemas",
};

/** What a keyword needs, if `value` is something else. A tag's rule is stricter than the keyword's form. */
function unmetNeed(keyword: string, value: unknown): string | undefined {
  const rule = KEYWORDS.get(keyword);
  if (rule) return rule.accepts(value) ? undefined : rule.expects;
  const form = keyword === "dependencies" ? "any" : (ALL_KEYWORDS.get(keyword)?.holds ?? "any");
  return hasForm(value, form, isSubschema) ? undefined : EXPECTED[form];
}

/** Checks the keywords that later steps take at their word. */
function keywordFault(schema: SchemaObject): string | undefined {
  if (!typesOf(schema).every(isJsonTypeName)) return `the unknown type ${JSON.stringify(schema.type)}`;
  if (Array.isArray(schema.items)) return 'a list for "items", which draft 2020-12 spells "prefixItems",';
  for (const [keyword, value] of Object.entries(schema)) {
    const need = value !== undefined && unmetNeed(keyword, value);
    if (need) return `${JSON.stringify(value)} for "${keyword}", which needs ${need},`;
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
