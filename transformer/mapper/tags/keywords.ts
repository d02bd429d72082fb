import { forEachSubschema, isSchemaObject, typesOf } from "../../../runtime/schema/schema.js";

/** The kinds of value that a constraint can be about. */
export type Fit = "string" | "number" | "array" | "object";

interface ValueRule {
  /** Completes "needs …". */
  expects: string;
  accepts(value: unknown): boolean;
  /** How a tag's text spells the value. */
  spelling: "number" | "line" | "word" | "flag" | "json";
}

export interface KeywordRule extends ValueRule {
  fits: Fit;
}

const JSON_TYPES = ["string", "number", "integer", "boolean", "object", "array", "null"];

export function isJsonTypeName(name: unknown): boolean {
  return JSON_TYPES.includes(name as string);
}

function isPattern(value: unknown): boolean {
  try {
    return typeof value === "string" && value !== "" && Boolean(new RegExp(value, "u"));
  } catch {
    return false;
  }
}

/** Catches the slips that would make a validator refuse the whole schema. */
export function isSubschema(value: unknown): boolean {
  if (!isSchemaObject(value)) return typeof value === "boolean";
  let valid = typesOf(value).every(isJsonTypeName);
  for (const [keyword, inner] of Object.entries(value))
    valid &&= KEYWORDS.get(keyword)?.accepts(inner) ?? true;
  forEachSubschema(value, (child) => void (valid &&= isSubschema(child)));
  return valid;
}

const rule = (
  spelling: ValueRule["spelling"],
  expects: string,
  accepts: ValueRule["accepts"],
): ValueRule => ({
  spelling,
  expects,
  accepts,
});

const NUMBER = rule("number", "a number", Number.isFinite);
const POSITIVE = rule(
  "number",
  "a number above 0",
  (value) => Number.isFinite(value) && (value as number) > 0,
);
const COUNT = rule(
  "number",
  "a whole number, 0 or more",
  (it) => Number.isInteger(it) && (it as number) >= 0,
);
const PATTERN = rule("line", "a regular expression that is valid under the u flag", isPattern);
const WORD = rule("word", "one word", (value) => typeof value === "string" && /^[^\s"']+$/.test(value));
const MEDIA_TYPE = rule(
  "line",
  "a media type",
  (value) => typeof value === "string" && /^\S+\/\S/.test(value),
);
const FLAG = rule("flag", "no value, true or false", (value) => typeof value === "boolean");
const SCHEMA = rule("json", "true, false or a schema in JSON", isSubschema);
const BY_PATTERN = rule(
  "json",
  'JSON from pattern to schema, such as {"^x-": {"type": "string"}}',
  (value) =>
    isSchemaObject(value) && Object.entries(value).every(([key, it]) => isPattern(key) && isSubschema(it)),
);
const BY_NAME = rule(
  "json",
  'JSON from name to names, such as {"card": ["address"]}',
  (value) =>
    isSchemaObject(value) &&
    Object.values(value).every(
      (names) => Array.isArray(names) && names.every((name) => typeof name === "string"),
    ),
);

const on = (fits: Fit, rules: Record<string, ValueRule>) =>
  Object.entries(rules).map(([keyword, value]): [string, KeywordRule] => [keyword, { ...value, fits }]);

/** The constraints that have a tag of their own name. */
export const KEYWORDS: ReadonlyMap<string, KeywordRule> = new Map([
  ...on("number", {
    minimum: NUMBER,
    maximum: NUMBER,
    exclusiveMinimum: NUMBER,
    exclusiveMaximum: NUMBER,
    multipleOf: POSITIVE,
  }),
  ...on("string", {
    minLength: COUNT,
    maxLength: COUNT,
    pattern: PATTERN,
    format: WORD,
    contentEncoding: WORD,
    contentMediaType: MEDIA_TYPE,
  }),
  ...on("array", {
    minItems: COUNT,
    maxItems: COUNT,
    uniqueItems: FLAG,
    minContains: COUNT,
    maxContains: COUNT,
  }),
  ...on("object", {
    minProperties: COUNT,
    maxProperties: COUNT,
    additionalProperties: SCHEMA,
    patternProperties: BY_PATTERN,
    propertyNames: SCHEMA,
    dependentRequired: BY_NAME,
  }),
]);
