import { validate } from "@readme/openapi-parser";
import * as assert from "uvu/assert";
import { ajvFor } from "./consumers.mjs";

export const OPENAPI = ["openapi-3.0", "openapi-3.1"];

export async function assertValidDocument(target, schemas) {
  const openapi = target === "openapi-3.0" ? "3.0.3" : "3.1.0";
  const document = { openapi, info: { title: "Test", version: "1" }, paths: {}, components: { schemas } };
  const result = await validate(structuredClone(document), { resolve: { external: false } });
  assert.ok(result.valid, `${target}: ${JSON.stringify(result.errors)?.slice(0, 2000)}`);
}

/** The OpenAPI validator does not look into 3.1 schemas, and gives no verdicts on values. */
export function compileComponent(target, schemas, name) {
  const ajv = ajvFor(target, {
    discriminator: false,
    strict: false,
    logger: false,
    code: { optimize: false },
  });
  for (const schema of Object.values(schemas)) assert.ok(ajv.validateSchema(schema), ajv.errorsText());
  return ajv.compile({ components: { schemas }, $ref: `#/components/schemas/${name}` });
}
