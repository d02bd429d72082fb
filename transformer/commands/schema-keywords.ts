// Any JSON object is a valid schema, since unknown keywords are ignored. These tell what was meant as one.
import { hasForm } from "../../runtime/schema/forms.js";
import { isAnnotation, isConstraint, KEYWORDS } from "../../runtime/schema/keywords.js";
import { isJsonTypeName, isSchemaObject, type SchemaObject } from "../../runtime/schema/schema.js";

function isSubschema(value: unknown): boolean {
  if (!isSchemaObject(value)) return typeof value === "boolean";
  return Object.keys(value).length === 0 || Object.entries(value).some(isKeyword);
}

export function isMetaSchemaUri(value: unknown): boolean {
  return typeof value === "string" && /^https?:\/\/json-schema\.org\//.test(value);
}

function isKeyword([key, value]: [string, unknown]): boolean {
  if (isAnnotation(key)) return true;
  if (key === "$schema") return isMetaSchemaUri(value);
  if (key === "type") return [value].flat().every(isJsonTypeName);
  // The older drafts let these hold other things too.
  if (key === "items") return [value].flat().every(isSubschema);
  if (key === "dependencies") return isSchemaObject(value);
  if (key.startsWith("exclusiveM") && typeof value === "boolean") return true;
  const keyword = KEYWORDS.get(key);
  return keyword !== undefined && hasForm(value, keyword.holds, isSubschema);
}

/** The keys that are no keyword, or hold something that the keyword does not take. */
export function foreignKeysOf(object: SchemaObject): string[] {
  return Object.entries(object).flatMap((entry) => (isKeyword(entry) ? [] : entry[0]));
}

/** Whether an object has a key by which a validator could reject a value. */
export function hasConstraint(object: SchemaObject): boolean {
  return Object.keys(object).some(isConstraint);
}

/** Whether a value says that it is a schema, or has the keywords of one and no other keys. */
export function looksLikeSchema(value: unknown): boolean {
  if (!isSchemaObject(value)) return false;
  if (isMetaSchemaUri(value.$schema)) return true;
  const foreign = foreignKeysOf(value);
  if (value.type === "object" && value.properties && !foreign.includes("properties")) return true;
  return foreign.length === 0 && (hasConstraint(value) || "$defs" in value || "definitions" in value);
}
