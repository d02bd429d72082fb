// The keywords of every draft. This table is in each validator's bundle, so keywords that are alike share a row.
import type { ValueType } from "./schema.js";

/** What a keyword holds, as 2020-12 has it. `names` is a list of member names. */
export type Form =
  "any" | "text" | "number" | "flag" | "list" | "names" | "schema" | "schemas" | "named schemas";

/** The groups of 2020-12 whose keywords can reject a value. */
export type Vocabulary = "core" | "validation" | "applicator" | "unevaluated";

export interface Keyword {
  /** An `annotation` describes values. `other` keywords name, hold or explain schemas. */
  role: Vocabulary | "annotation" | "other";
  holds: Form;
  /** The one type of value that it is about. Values of other types pass it. */
  about?: ValueType;
  /** The first draft that has it: 4, 6, 7, 2019 or 2020. */
  since: number;
}

type Row = [names: string, role: Keyword["role"], holds: Form, about?: ValueType, since?: number];

const ROWS: Row[] = [
  ["$ref format", "core", "text"],
  ["$recursiveRef", "core", "text", undefined, 2019],
  ["$dynamicRef", "core", "text", undefined, 2020],
  ["type nullable", "validation", "any"],
  ["enum", "validation", "list"],
  ["const", "validation", "any", undefined, 6],
  ["allOf anyOf oneOf", "applicator", "schemas"],
  ["not", "applicator", "schema"],
  ["if then else", "applicator", "schema", undefined, 7],

  ["minimum maximum exclusiveMinimum exclusiveMaximum multipleOf", "validation", "number", "number"],

  ["minLength maxLength", "validation", "number", "string"],
  ["pattern", "validation", "text", "string"],
  ["contentEncoding contentMediaType", "other", "text", "string"],

  ["minItems maxItems", "validation", "number", "array"],
  ["uniqueItems", "validation", "flag", "array"],
  ["prefixItems", "applicator", "schemas", "array", 2020],
  ["items additionalItems", "applicator", "schema", "array"],
  ["contains", "applicator", "schema", "array", 6],
  ["minContains maxContains", "validation", "number", "array", 2019],
  ["unevaluatedItems", "unevaluated", "schema", "array", 2019],

  ["required", "validation", "names", "object"],
  ["minProperties maxProperties", "validation", "number", "object"],
  ["properties patternProperties dependencies", "applicator", "named schemas", "object"],
  ["additionalProperties", "applicator", "schema", "object"],
  ["propertyNames", "applicator", "schema", "object", 6],
  ["dependentRequired", "validation", "any", "object", 2019],
  ["dependentSchemas", "applicator", "named schemas", "object", 2019],
  ["unevaluatedProperties", "unevaluated", "schema", "object", 2019],

  ["title description markdownDescription deprecationMessage $comment", "annotation", "text"],
  ["deprecated readOnly writeOnly", "annotation", "flag"],
  ["default", "annotation", "any"],
  ["examples enumDescriptions markdownEnumDescriptions", "annotation", "list"],

  ["$schema $id id $anchor $dynamicAnchor", "other", "text"],
  ["$defs definitions", "other", "named schemas"],
  ["contentSchema", "other", "schema"],
  ["example discriminator", "other", "any"],
];

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  ROWS.flatMap(([names, role, holds, about, since = 4]) =>
    names.split(" ").map((name) => [name, { role, holds, about, since }] as const),
  ),
);

export function keywordsWhere(test: (keyword: Keyword, name: string) => boolean): string[] {
  return [...KEYWORDS].filter(([name, keyword]) => test(keyword, name)).map(([name]) => name);
}

/** Whether a keyword only describes values, and never rejects one. */
export function isAnnotation(name: string): boolean {
  return KEYWORDS.get(name)?.role === "annotation" || name.startsWith("x-");
}

/** Whether a keyword can reject a value in some draft. `nullable` only lets one more in. */
export function isConstraint(name: string): boolean {
  const role = KEYWORDS.get(name)?.role ?? "other";
  return role !== "annotation" && role !== "other" && name !== "nullable";
}
