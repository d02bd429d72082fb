// A schema that rejects nothing makes every file "valid". These find out when that cannot be what was meant.
import { followPointer } from "../../../runtime/targets/references.js";
import { definitionsOf, isSchemaObject, type SchemaObject } from "../../../runtime/schema/schema.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import { foreignKeysOf, hasConstraint, looksLikeSchema } from "../schema-keywords.js";
import { listOf } from "../cli/terminal.js";
import type { SchemaSource } from "./schema-source.js";

export const SWAPPED =
  "If the arguments are swapped: the schema follows --schema, and the data stands alone.";

/** The schema that does the checking. A root that is only a `$ref` within its file is followed. */
function rootOf({ schema, file }: SchemaSource): SchemaObject | undefined {
  if (!file) return isSchemaObject(schema) ? schema : undefined;
  const { document, fragment } = file;
  if (!isSchemaObject(document)) return document === true ? {} : undefined;
  let root = followPointer(document, fragment);
  for (const seen = new Set(); root && !seen.has(root);) {
    const { $ref, ...rest } = root;
    if (typeof $ref !== "string" || hasConstraint(rest)) break;
    seen.add(root);
    root = followPointer(document, $ref);
  }
  return root;
}

export function acceptsAnything(source: SchemaSource): boolean {
  const root = rootOf(source);
  return root !== undefined && !hasConstraint(root);
}

/** Whether the schema's file has keys that no schema has, and nothing that marks it as a schema. */
export function mayBeData(source: SchemaSource): boolean {
  const root = source.file && rootOf(source);
  if (source.file && Array.isArray(source.file.document)) return true;
  if (!root || looksLikeSchema(root)) return false;
  // A keyword with a wrong value is more likely a slip in a schema.
  return foreignKeysOf(root).some((key) => !hasConstraint({ [key]: root[key] }));
}

/** Why a schema file would check nothing, unless it is an empty schema on purpose. */
export function whyNothingIsChecked(source: SchemaSource): string | undefined {
  const root = rootOf(source);
  if (!source.file || !root || hasConstraint(root)) return undefined;
  const { path, fragment } = source.file;
  const name = fragment === "#" ? path : path + fragment;

  const definitions = definitionsOf(root);
  if (definitions[0]) {
    const names = definitions.map(({ name }) => name);
    const example = [path + fragment, ...definitions[0].path, printable(names[0]!)].join("/");
    return `${name} holds only definitions (${listOf(names)}). Choose one, as in --schema '${example}'.`;
  }
  const foreign = foreignKeysOf(root);
  if (foreign.length === 0) return undefined;
  const cure = foreign.every((key) => looksLikeSchema(root[key]))
    ? `Choose one of the schemas in it, as in --schema '${path}${fragment}/${printable(foreign[0]!)}'.`
    : SWAPPED;
  return `${name} has no keyword that could reject a value, only ${listOf(foreign)}. ${cure}`;
}
