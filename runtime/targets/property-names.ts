// `propertyNames` for the dialects that lack it.
import { widen, withAllOf, without } from "./edit.js";
import type { Rule } from "./pass.js";
import { resolverOf } from "./references.js";
import {
  asObject,
  escapeForPattern,
  literalsOf,
  type SchemaObject,
  type Subschema,
  hasOnly,
} from "../schema/schema.js";

const widenPropertyNames = widen("propertyNames");

/** A second, closed object that lists the names, or has a pattern for them, says the same. */
export const replacePropertyNames: Rule = (schema, site) => {
  if (schema.propertyNames === undefined) return schema;
  const resolve = resolverOf(site.document);
  const open = (given: Subschema) => {
    const names = asObject(given);
    return (names.$ref !== undefined && hasOnly(names, "$ref") && resolve(names.$ref)) || names;
  };
  const names = open(schema.propertyNames);
  const rest = without(schema, "propertyNames");
  const closedBy = (listing: SchemaObject) => withAllOf(rest, { ...listing, additionalProperties: false });

  if (!isAboutStrings(names)) return widenPropertyNames(schema, site);
  if (hasOnly(names, "type")) return rest;
  if (hasOnly(names, "type", "pattern")) return closedBy({ patternProperties: { [names.pattern!]: {} } });
  if (hasOnly(names, "type", "enum") || hasOnly(names, "type", "const")) {
    return closedBy({ properties: Object.fromEntries(textsOf(names).map((name) => [name, {}])) });
  }
  const test = lookaheadsFor(names, open);
  return test === undefined
    ? widenPropertyNames(schema, site)
    : closedBy({ patternProperties: { [`^${test}`]: {} } });
};

const isAboutStrings = ({ type }: SchemaObject) => type === undefined || type === "string";
const textsOf = (names: SchemaObject) => literalsOf(names)!.filter((name) => typeof name === "string");

/** What must match at the start of a name; `undefined` if a keyword has no such spelling. */
function lookaheadsFor(names: SchemaObject, open: (given: Subschema) => SchemaObject): string | undefined {
  const isSpellable = hasOnly(
    names,
    "type",
    "pattern",
    "minLength",
    "maxLength",
    "enum",
    "const",
    "anyOf",
    "allOf",
  );
  // Joining patterns would renumber the groups that a backreference points at.
  if (!isSpellable || !isAboutStrings(names) || /\\[1-9k]/.test(names.pattern ?? "")) return undefined;
  const { pattern, minLength, maxLength, anyOf, allOf = [] } = names;
  const [some, every] = [anyOf ?? [], allOf].map((list) =>
    list.map((it) => lookaheadsFor(open(it), asObject)),
  );
  if ([...some!, ...every!].includes(undefined)) return undefined;

  const tests = [...every!];
  if (anyOf) tests.push(`(?=${some!.map((it) => `^${it}`).join("|")})`);
  if (literalsOf(names)) tests.push(`(?=(?:${textsOf(names).map(escapeForPattern).join("|") || "(?!)"})$)`);
  if (minLength || maxLength !== undefined) tests.push(`(?=[\\s\\S]{${minLength ?? 0},${maxLength ?? ""}}$)`);
  if (pattern !== undefined) tests.push(`(?=[\\s\\S]*?(?:${pattern}))`);
  return tests.join("");
}
