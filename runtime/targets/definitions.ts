// Passes for targets that want fewer definitions than the document has.
import { withAllOf, without } from "./edit.js";
import { everywhere, type Pass } from "./pass.js";
import { backReferences } from "./recursion.js";
import { reachedDefinitions, resolverOf, type Resolver } from "./references.js";
import { forEachSubschema, mapSubschemas, type SchemaObject, hasOnly } from "../schema/schema.js";

export const dropUnusedDefinitions: Pass = (document, context) => {
  if (!document.$defs || context.layout !== "schema") return document;
  const reached = reachedDefinitions(document, document);
  const used = Object.entries(document.$defs).filter(([name]) => reached.has(name));
  return used.length > 0 ? { ...document, $defs: Object.fromEntries(used) } : without(document, "$defs");
};

/** Writes out what `schema` refers to, and what that refers to in turn, down to the first real schema. */
export function dereference(schema: SchemaObject, resolve: Resolver): SchemaObject {
  const seen = new Set<SchemaObject>();
  while (schema.$ref !== undefined) {
    const target = resolve(schema.$ref);
    if (!target || seen.has(target)) break;
    seen.add(target);
    const siblings = without(schema, "$ref");
    const body = without(target, "$id", "$anchor", "$defs");
    if (!hasOnly(siblings, "$id", "$anchor", "$defs")) return withAllOf(siblings, body);
    schema = { ...body, ...siblings };
  }
  return schema;
}

export const inlineRoot: Pass = (document) => dereference(document, resolverOf(document));

/** Each level of a shared definition can double the result. */
const MAX_INLINED = 100_000;
const MAX_DEPTH = 600;

/** A lone OpenAPI schema does not know its place in the document, so it can refer to nothing of its own. */
export const inlineDefinitions: Pass = (document, context) => {
  if (context.layout !== "schema") return document;
  const used = dropUnusedDefinitions(document, context);
  const cycles = backReferences(used);
  for (const { definition, path } of cycles) {
    const message =
      "The type is recursive, and a lone OpenAPI schema has nowhere to keep a definition. " +
      "Use schemasOf, and put its result in components.schemas.";
    context.report("refused", message, path, definition);
  }
  if (cycles.length > 0 || !used.$defs) return used;

  const resolve = resolverOf(used);
  let inlined = 0;
  return everywhere((schema, site) => {
    if (schema.$ref === undefined || inlined > MAX_INLINED) return schema;
    if (++inlined <= MAX_INLINED && site.depth < MAX_DEPTH) return dereference(schema, resolve);
    inlined = Infinity;
    context.report("refused", "The schema is too large to write out without definitions. Use schemasOf.");
    return schema;
  })(without(used, "$defs"), context);
};

/** Subschemas in all. Past this, writing definitions out costs a consumer more at start-up than it is worth. */
const SMALL = 2000;

/** Writes out every definition of a schema that stays small that way. One that is recursive does not. */
export function inlinedIfSmall(document: SchemaObject, resolve: Resolver): SchemaObject {
  if (!document.$defs) return document;
  const pending = [document];
  let size = 0;
  for (let schema; (schema = pending.pop());) {
    if (++size > SMALL) return document;
    const target = schema.$ref === undefined ? undefined : resolve(schema.$ref);
    if (target) pending.push(target);
    forEachSubschema(schema, (child, keyword) => keyword !== "$defs" && pending.push(child));
  }
  const inline = (schema: SchemaObject): SchemaObject => mapSubschemas(dereference(schema, resolve), inline);
  return inline(without(document, "$defs"));
}

export const inlineIfSmall: Pass = (document, context) =>
  context.mayInline && !context.survey.hasIdentifiers
    ? inlinedIfSmall(document, resolverOf(document))
    : document;
