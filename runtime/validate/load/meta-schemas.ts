import type { SchemaObject } from "../../schema/schema.js";

/** A standard meta-schema. The build makes the file, in scripts/meta-schemas.mjs. */
export function metaSchemaAt(uri: string): SchemaObject | undefined {
  if (!/^https?:\/\/json-schema\.org\/draft/.test(uri)) return undefined;
  const byUri: Record<string, SchemaObject> = require("./meta-schemas.json");
  return byUri[uri];
}
