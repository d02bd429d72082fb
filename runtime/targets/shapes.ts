// Rules for targets that lack tuples, key patterns or lists of types.
import { keywordsWhere } from "../schema/keywords.js";
import { keepKeywords, replaceKeyword, restate, without } from "./edit.js";
import type { Rule } from "./pass.js";
import {
  asObject,
  literalsOf,
  typesOf,
  type JsonType,
  type JsonValue,
  type SchemaObject,
  type Subschema,
  hasOnly,
  isNever,
  typeOfValue,
} from "../schema/schema.js";

const knownKeywords: Partial<Record<JsonType, string[]>> = {};

/** The keywords that can move into a branch for `type`. The unevaluated ones must see their neighbours. */
export function keywordsOf(type: JsonType): string[] {
  const valueType = type === "integer" ? "number" : type;
  const hasFormats = valueType === "string" || valueType === "number";
  return (knownKeywords[type] ??= keywordsWhere(({ about, role }, name) =>
    name === "format" ? hasFormats : about === valueType && role !== "unevaluated",
  ));
}

export function fitsType(value: JsonValue, type: JsonType): boolean {
  return type === "integer" ? Number.isInteger(value) : typeOfValue(value) === type;
}

export function isAnything(schema: Subschema | undefined): boolean {
  return typeof schema === "object" ? hasOnly(schema) : schema !== false;
}

/** What accepts each of `schemas`, without repeats. */
function unionOf(schemas: Subschema[]): Subschema {
  if (schemas.some(isAnything)) return true;
  const possible = schemas.filter((schema) => !isNever(schema));
  const distinct = [...new Map(possible.map((schema) => [JSON.stringify(schema), schema])).values()];
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? false);
}

/** One branch for each of `types`, holding the keywords and literals of that type. */
export function splitByType(schema: SchemaObject, types: JsonType[]): SchemaObject {
  const literals = literalsOf(schema);
  const branches = types.flatMap((type): SchemaObject[] => {
    const values = literals?.filter((value) => fitsType(value, type));
    if (values?.length === 0) return [];
    const own = keepKeywords(schema, (keyword) => keywordsOf(type).includes(keyword));
    const isWholeType = !values || type === "null" || (type === "boolean" && values.length === 2);
    return [{ type, ...(isWholeType ? {} : { enum: values }), ...own }];
  });
  const rest = without({ type: types, ...schema }, "const", "enum", ...types.flatMap(keywordsOf));
  return restate(rest, "type", branches.length > 1 ? { anyOf: branches } : (branches[0] ?? { not: {} }));
}

/** `items: false` as a length, which every dialect reads alike. */
export const closeTupleByLength: Rule = (schema) => {
  if (!isNever(schema.items)) return schema;
  const maxItems = Math.min(schema.prefixItems?.length ?? 0, schema.maxItems ?? Infinity);
  return replaceKeyword(schema, "items", { maxItems });
};

/** Lets every item be any of the tuple's elements. `note` may record the order that is lost. */
export function flattenTuples(note?: (schema: SchemaObject, elements: Subschema[]) => SchemaObject): Rule {
  return (original, site) => {
    const elements = original.prefixItems;
    if (elements === undefined) return original;
    const schema = closeTupleByLength(original, site);
    const hasRest = (schema.maxItems ?? Infinity) > elements.length;
    const all = hasRest ? [...elements, schema.items ?? true] : elements;
    // A label names a position, so it cannot stay on a schema that stands for every position.
    const unlabelled = all.map((element) => without(asObject(element), "title"));
    const isUniform = (list: Subschema[]) =>
      new Set(list.map((it) => JSON.stringify(asObject(it)))).size === 1;
    const flat = replaceKeyword(schema, "prefixItems", {
      items: asObject(unionOf(isUniform(all) ? all : unlabelled)),
    });
    if (isUniform(all)) return flat;
    if (isUniform(unlabelled)) return note ? note(flat, elements) : flat;
    site.report(
      "widened",
      `The ${site.target} target has no tuples, so each position accepts any of the element types. ` +
        `Use an object with named members to keep them apart.`,
    );
    return note ? note(flat, elements) : flat;
  };
}

/** A pattern that spells out one declared name says nothing that `properties` does not. */
export const dropRedundantPatterns: Rule = (schema) => {
  if (schema.patternProperties === undefined) return schema;
  const { properties = {} } = schema;
  const needed = Object.entries(schema.patternProperties).filter(([pattern, value]) => {
    const name = /^\^(\w+)\$$/.exec(pattern)?.[1];
    if (name === undefined || !Object.hasOwn(properties, name)) return true;
    return JSON.stringify(properties[name]) !== JSON.stringify(value);
  });
  if (needed.length === 0) return without(schema, "patternProperties");
  return { ...schema, patternProperties: Object.fromEntries(needed) };
};

/** Lets every undeclared key have the value of any pattern. `note` may record the patterns that are lost. */
export function flattenKeyPatterns(note?: (schema: SchemaObject, patterns: string[]) => SchemaObject): Rule {
  return (schema, site) => {
    const { patternProperties, additionalProperties = true } = schema;
    if (patternProperties === undefined) return schema;
    site.report(
      "widened",
      `The ${site.target} target has no patterns for keys, so any key is accepted. Check the keys in code.`,
    );
    const values = unionOf([...Object.values(patternProperties), additionalProperties]);
    const flat = replaceKeyword(schema, "patternProperties", { additionalProperties: values });
    return note && isNever(additionalProperties) ? note(flat, Object.keys(patternProperties)) : flat;
  };
}

/** Gives literals without a `type` theirs, in one branch for each. */
export const typeLiterals: Rule = (schema) => {
  const literals = literalsOf(schema);
  if (!literals || typesOf(schema).length > 0) return schema;
  return splitByType(schema, [...new Set(literals.map(typeOfValue))]);
};
