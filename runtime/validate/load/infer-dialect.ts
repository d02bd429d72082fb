import { isConstraint, KEYWORDS } from "../../schema/keywords.js";
import { definitionsOf, forEachSubschema, isSchemaObject, type SchemaObject } from "../../schema/schema.js";
import { type Dialect, dialectNamed } from "./dialects.js";
import type { Draft } from "../options.js";

const OLD: Draft[] = ["draft-04", "draft-06", "draft-07"];
const NEW: Draft[] = ["draft-2019-09", "draft-2020-12"];

/** What only some drafts allow or understand. Where signs disagree, the earlier one here wins. */
const SIGNS: [shows: (schema: SchemaObject) => boolean, drafts: Draft[]][] = [
  [(it) => Array.isArray(it.items), [...OLD, "draft-2019-09"]],
  [(it) => typeof it.$id === "string" && /#./.test(it.$id), OLD],
  [
    (it) => typeof it.exclusiveMinimum === "boolean" || typeof it.exclusiveMaximum === "boolean",
    ["draft-04"],
  ],
  [(it) => Array.isArray(it.prefixItems) || "$dynamicRef" in it, ["draft-2020-12"]],
  [(it) => "$recursiveRef" in it, ["draft-2019-09"]],
  [
    (it) => it.$anchor !== undefined || Object.keys(it).some((name) => KEYWORDS.get(name)?.since === 2019),
    NEW,
  ],
  [(it) => isSchemaObject(it.$defs), NEW],
];

/** The dialect of a document without `$schema`: `usual`, unless the document shows that it is in another. */
export function inferDialect(document: unknown, usual: Dialect): Dialect {
  if (!isSchemaObject(document) || document.$schema !== undefined) return usual;
  // YAML reads `openapi: 3.1` as a number.
  const version = /^3(?:\.(\d+)|$)/.exec(String(document.openapi));
  if (version) return dialectNamed(Number(version[1] ?? 0) === 0 ? "openapi-3.0" : "openapi-3.1");

  const definitions = definitionsOf(document).map(({ schema }) => schema);
  const all = new Set([document, ...definitions.filter(isSchemaObject).filter((it) => !it.$schema)]);
  for (const schema of all)
    forEachSubschema(schema, (child) => child.$schema === undefined && void all.add(child));
  const subschemas = [...all];

  let possible = [...OLD, ...NEW];
  const narrow = (drafts: Draft[]) => {
    if (possible.some((draft) => drafts.includes(draft)))
      possible = possible.filter((it) => drafts.includes(it));
  };
  for (const [shows, drafts] of SIGNS) if (subschemas.some(shows)) narrow(drafts);
  // Many later schemas have a stray `id`, so it counts only where a reference needs it.
  const ids = new Set<unknown>(subschemas.map(({ id }) => id).filter((id) => id !== undefined));
  if (subschemas.some(({ $ref }) => ids.has($ref)) && !subschemas.some(({ $id }) => $id))
    narrow(["draft-04"]);
  // The old drafts ignore a constraint beside `$ref`. Only `definitions` shows that its author may know that.
  const constrainsReference = (it: SchemaObject) =>
    it.$ref !== undefined && Object.keys(it).some((name) => name !== "$ref" && isConstraint(name));
  if (!document.definitions && subschemas.some(constrainsReference)) narrow(NEW);
  return possible.includes(usual.draft) ? usual : dialectNamed(possible.at(-1));
}
