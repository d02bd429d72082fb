// What a route's `schema` may hold for a part: a validator of ours, or a JSON Schema.
import { isSchemaObject, type SchemaObject } from "../schema/schema.js";
import type { Decoder, LooseValidator } from "../validate/types.js";

export type RouteValidator = LooseValidator & Partial<Pick<Decoder<unknown>, "encode">>;

export function isValidator(given: unknown): given is RouteValidator {
  if (!isSchemaObject(given) || !isSchemaObject(given["~standard"])) return false;
  const { vendor } = given["~standard"];
  if (vendor === "schema-of") return true;
  throw new TypeError(
    `schema-of/fastify takes its own validators and JSON Schemas, not a schema of ${vendor}.`,
  );
}

/** The schema itself, or that of a validator. */
export function schemaFor(given: unknown, side: "input" | "output", target: string): SchemaObject {
  return isValidator(given) ? given["~standard"].jsonSchema[side]({ target }) : (given as SchemaObject);
}
