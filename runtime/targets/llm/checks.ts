// What a vendor's API would answer with an error is said at build time.
import { kindsOf } from "../alternatives.js";
import { without } from "../edit.js";
import type { Pass, Rule } from "../pass.js";
import { backReferences } from "../recursion.js";
import { definitionNameOf, resolverOf } from "../references.js";
import {
  forEachSubschema,
  isSchemaObject,
  literalsOf,
  pathStep,
  typesOf,
  type SchemaObject,
  type Subschema,
  isNever,
} from "../../schema/schema.js";

const WRAP = "Wrap the type in an object, such as { value: T }.";

export const requireObjectRoot: Pass = (document, context) => {
  if (document.type !== "object" || document.anyOf)
    context.report("refused", `The ${context.target} target needs one object type at the root. ${WRAP}`);
  return document;
};

/** MCP asks for a literal `type: "object"`, which a union of objects can be given. */
export const declareObjectRoot: Pass = (document, context) => {
  const kinds = kindsOf(document, resolverOf(document));
  if (kinds.size === 1 && kinds.has("object")) return { type: "object", ...without(document, "type") };
  context.report("refused", `The ${context.target} target needs an object at the root. ${WRAP}`);
  return document;
};

export const refuseExternalReference: Rule = (schema, site) => {
  if (schema.$ref !== undefined && schema.$ref !== "#" && definitionNameOf(schema.$ref) === undefined) {
    const message = `The ${site.target} target cannot follow a reference to "${schema.$ref}", outside the schema.`;
    site.report("refused", `${message} Use another "refs" mode than "external".`);
  }
  return schema;
};

export const refuseNever: Rule = (schema, site) => {
  if (!isNever(schema)) return schema;
  site.report(
    "refused",
    `The ${site.target} target cannot state a type that has no value. Remove the member.`,
  );
  return without(schema, "not");
};

export const refuseRecord: Rule = (schema, site) => {
  if (!typesOf(schema).includes("object")) return schema;
  if (schema.additionalProperties === false && !schema.patternProperties) return schema;
  site.report(
    "refused",
    `The ${site.target} target needs every key of an object to be declared, so it cannot take a record. ` +
      `Declare the keys, or use an array of { key, value } objects.`,
  );
  return without(schema, "additionalProperties", "patternProperties");
};

export const refuseUntyped: Rule = (schema, site) => {
  // A bundle's root is no value, and any other root has a check of its own.
  const saysNothing =
    site.depth > 0 &&
    !["type", "$ref", "anyOf"].some((keyword) => keyword in schema) &&
    !isNever(site.original);
  if (saysNothing || (typesOf(schema).includes("array") && schema.items === undefined)) {
    const message = `The ${site.target} target needs a type for every value, so it cannot take any or unknown.`;
    site.report("refused", `${message} Give the value a type, or ask for JSON text in a string.`);
  }
  return schema;
};

export const refuseRecursion: Pass = (document, context) => {
  const message = `The ${context.target} target cannot take a recursive type. Use a flat list whose entries refer to each other by key.`;
  for (const { definition, path } of backReferences(document))
    context.report("refused", message, path, definition);
  return document;
};

/** Gemini needs a way to end each cycle: an optional or nullable member, or an array that may be empty. */
export const refuseRequiredRecursion: Pass = (document, context) => {
  const resolve = resolverOf(document);
  function isUnavoidable(
    parent: SchemaObject,
    keyword: string,
    key: string | number | undefined,
    child: SchemaObject,
  ) {
    if (kindsOf(child, resolve).has("null")) return false;
    const shortest = parent.minItems ?? 0;
    if (keyword === "items") return shortest > (parent.prefixItems?.length ?? 0);
    if (keyword === "prefixItems") return shortest > Number(key);
    return keyword === "properties"
      ? !!parent.required?.includes(`${key}`)
      : keyword !== "additionalProperties";
  }
  const message =
    `The ${context.target} target takes recursion only through an optional or nullable member, or an array ` +
    `that may be empty. Make this one optional.`;
  for (const { definition, path } of backReferences(document, isUnavoidable))
    context.report("refused", message, path, definition);
  return document;
};

/** JSON output takes any key, and only the build of a tool knows that it is one. */
export const warnOfAnthropicKeys: Rule = (schema, site) => {
  for (const name of Object.keys(schema.properties ?? {})) {
    if (/^[\w.-]{1,64}$/.test(name)) continue;
    const message =
      `Under the ${site.target} target, the API refuses a tool with this key. Rename it, in at most 64 ASCII letters, ` +
      `digits, underscores, dots and dashes.`;
    site.report("oversized", message, pathStep("properties", name));
  }
  return schema;
};

export interface SizeLimit {
  what: string;
  most: number;
  measure(document: SchemaObject): number;
}

export function warnOfSize(limits: SizeLimit[]): Pass {
  return (document, context) => {
    for (const { what, most, measure } of limits) {
      const size = measure(document);
      if (size <= most) continue;
      const message = `The schema has ${size} ${what}, and the ${context.target} API is known to take ${most}.`;
      context.report("oversized", `${message} Split the type, or make it smaller.`);
    }
    return document;
  };
}

function fold(combine: (a: number, b: number) => number, count: (schema: SchemaObject) => number) {
  return function measure(schema: SchemaObject): number {
    let result = count(schema);
    forEachSubschema(schema, (child) => (result = combine(result, measure(child))));
    return result;
  };
}

const total = (count: (schema: SchemaObject) => number) => fold((a, b) => a + b, count);
const namesOf = (schema: SchemaObject) => Object.keys(schema.properties ?? {});
const lengthOf = (values: unknown[]) =>
  values.reduce((sum: number, value) => sum + (typeof value === "string" ? value.length : 0), 0);

/** How many objects lie within each other, with each definition counted where it is first reached. */
function objectLevels(document: SchemaObject): number {
  const resolve = resolverOf(document);
  const seen = new Set([document]);
  let levels = 0;
  for (let level = [document]; level.length > 0;) {
    const next: SchemaObject[] = [];
    // An array's iterator also yields what is pushed on the way.
    for (const schema of level) {
      const target = schema.$ref === undefined ? undefined : resolve(schema.$ref);
      if (target && !seen.has(target)) level.push(target);
      if (target) seen.add(target);
      forEachSubschema(schema, (child, keyword) => {
        if (keyword !== "$defs") (keyword === "properties" ? next : level).push(child);
      });
    }
    if (level.some((schema) => schema.properties)) levels++;
    level = next;
  }
  return levels;
}

export const OPENAI_LIMITS: SizeLimit[] = [
  { what: "properties", most: 5000, measure: total((it) => namesOf(it).length) },
  { what: "levels of objects", most: 10, measure: objectLevels },
  { what: "enum values", most: 1000, measure: total((it) => it.enum?.length ?? 0) },
  {
    what: "characters in names and literals",
    most: 120_000,
    measure: total((it) =>
      lengthOf([...namesOf(it), ...Object.keys(it.$defs ?? {}), ...(literalsOf(it) ?? [])]),
    ),
  },
  {
    what: "characters in one enum of more than 250 values",
    most: 15_000,
    measure: fold(Math.max, (it) => (it.enum && it.enum.length > 250 ? lengthOf(it.enum) : 0)),
  },
];

const isUnion = (schema: Subschema) =>
  isSchemaObject(schema) && (!!schema.anyOf || Array.isArray(schema.type));

export const ANTHROPIC_LIMITS: SizeLimit[] = [
  {
    what: "optional properties",
    most: 24,
    measure: total((it) => namesOf(it).filter((name) => !it.required?.includes(name)).length),
  },
  {
    what: "properties with a union type",
    most: 16,
    measure: total((it) => Object.values(it.properties ?? {}).filter(isUnion).length),
  },
];
