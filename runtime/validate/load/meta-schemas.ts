import type { SchemaObject } from "../../schema/schema.js";
import { dialectNamed } from "./dialects.js";

/** The standard meta-schemas, which ajv ships. Each `require` is spelled out so that bundlers can follow it. */
export function metaSchemaAt(uri: string): SchemaObject | undefined {
  if (uri === dialectNamed("draft-04").uri)
    return require("ajv-draft-04/dist/refs/json-schema-draft-04.json");
  if (uri === dialectNamed("draft-06").uri) return require("ajv/dist/refs/json-schema-draft-06.json");
  if (uri === dialectNamed("draft-07").uri) return require("ajv/dist/refs/json-schema-draft-07.json");
  if (!uri.startsWith("https://json-schema.org/draft")) return undefined;
  const parts: SchemaObject[] = [
    require("ajv/dist/refs/json-schema-2019-09/schema.json"),
    require("ajv/dist/refs/json-schema-2019-09/meta/applicator.json"),
    require("ajv/dist/refs/json-schema-2019-09/meta/content.json"),
    require("ajv/dist/refs/json-schema-2019-09/meta/core.json"),
    require("ajv/dist/refs/json-schema-2019-09/meta/format.json"),
    require("ajv/dist/refs/json-schema-2019-09/meta/meta-data.json"),
    require("ajv/dist/refs/json-schema-2019-09/meta/validation.json"),
    require("ajv/dist/refs/json-schema-2020-12/schema.json"),
    require("ajv/dist/refs/json-schema-2020-12/meta/applicator.json"),
    require("ajv/dist/refs/json-schema-2020-12/meta/content.json"),
    require("ajv/dist/refs/json-schema-2020-12/meta/core.json"),
    require("ajv/dist/refs/json-schema-2020-12/meta/format-annotation.json"),
    require("ajv/dist/refs/json-schema-2020-12/meta/meta-data.json"),
    require("ajv/dist/refs/json-schema-2020-12/meta/unevaluated.json"),
    require("ajv/dist/refs/json-schema-2020-12/meta/validation.json"),
  ];
  return parts.find((part) => part.$id === uri);
}
