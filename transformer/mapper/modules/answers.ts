import { isSchemaObject } from "../../../runtime/schema/schema.js";
import type { MemberAnswer, ValueAnswer } from "../../config/module.js";
import { didYouMean } from "../../suggest.js";
import { keywordFault } from "../tags/keywords.js";

// Each of these completes "The hook returned …", or gives `undefined` for a valid answer.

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
