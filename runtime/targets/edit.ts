// Copying edits of one schema, which keep the order of its keywords.
import type { Rule } from "./pass.js";
import { setOwn, type SchemaObject, type Subschema } from "../schema/schema.js";

export function keepKeywords(schema: SchemaObject, keep: (keyword: string) => boolean): SchemaObject {
  const kept: SchemaObject = {};
  for (const keyword in schema) if (keep(keyword)) setOwn(kept, keyword, schema[keyword]);
  return kept;
}

export function without(schema: SchemaObject, ...keywords: string[]): SchemaObject {
  if (!keywords.some((keyword) => keyword in schema)) return schema;
  return keepKeywords(schema, (keyword) => !keywords.includes(keyword));
}

/** Puts the keywords of `replacement` where `keyword` stood. */
export function replaceKeyword(
  schema: SchemaObject,
  keyword: string,
  replacement: Record<string, unknown>,
): SchemaObject {
  const replaced: SchemaObject = {};
  for (const other in schema) {
    if (other === keyword) Object.assign(replaced, replacement);
    else if (!Object.hasOwn(replacement, other)) setOwn(replaced, other, schema[other]);
  }
  return replaced;
}

export function withAllOf(schema: SchemaObject, ...constraints: Subschema[]): SchemaObject {
  return { ...schema, allOf: [...(schema.allOf ?? []), ...constraints] };
}

/** Swaps `keyword` for `constraint`, which goes under `allOf` if one of its keywords is taken. */
export function restate(schema: SchemaObject, keyword: string, constraint: SchemaObject): SchemaObject {
  const clashes = Object.keys(constraint).some((other) => other !== keyword && other in schema);
  return clashes
    ? withAllOf(without(schema, keyword), constraint)
    : replaceKeyword(schema, keyword, constraint);
}

export function mapValues<From, To>(
  record: Record<string, From>,
  map: (value: From, key: string) => To,
): Record<string, To> {
  const mapped: Record<string, To> = {};
  for (const [key, value] of Object.entries(record)) setOwn(mapped, key, map(value, key));
  return mapped;
}

/** Leaves out keywords that reject nothing. */
export function drop(...keywords: string[]): Rule {
  return (schema) => without(schema, ...keywords);
}

/** Leaves out constraints that the target cannot state, and says so. */
export function widen(...keywords: string[]): Rule {
  return (schema, site) => {
    for (const keyword of keywords) {
      if (schema[keyword] === undefined) continue;
      const cause = `The ${site.target} target cannot state "${keyword}"`;
      if (site.isNegated) site.report("refused", `${cause}. Use the draft-2020-12 target.`);
      else
        site.report(
          "widened",
          `${cause}, so it goes unchecked. Check it in code, or use the draft-2020-12 target.`,
        );
      schema = without(schema, keyword);
    }
    return schema;
  };
}
