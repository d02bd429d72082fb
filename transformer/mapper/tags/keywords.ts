import { hasForm } from "../../../runtime/schema/forms.js";
import { type Form, KEYWORDS as ALL_KEYWORDS } from "../../../runtime/schema/keywords.js";
import {
  forEachSubschema,
  isJsonTypeName,
  isSchemaObject,
  type SchemaObject,
  typesOf,
} from "../../../runtime/schema/schema.js";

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

function isPattern(value: unknown): boolean {
  try {
    return typeof value === "string" && value !== "" && Boolean(new RegExp(value, "u"));
  } catch {
    return false;
  }
}

export function isSubschema(value: unknown): boolean {
  return isSchemaObject(value) ? keywordFault(value) === undefined : typeof value === "boolean";
}

function rule(spelling: ValueRule["spelling"], expects: string, accepts: ValueRule["accepts"]): ValueRule {
  return { spelling, expects, accepts };
}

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
  (value) => isSchemaObject(value) && Object.values(value).every((it) => hasForm(it, "names", isSubschema)),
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

const mayBeSubschema = (value: unknown) =>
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
  return hasForm(value, form, mayBeSubschema) ? undefined : EXPECTED[form];
}

/** Describes the first keyword whose value would make a validator refuse the whole schema. */
export function keywordFault(schema: SchemaObject): string | undefined {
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
