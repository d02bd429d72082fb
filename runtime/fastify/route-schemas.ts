// A route's plain JSON Schema, read as Fastify's own compilers read it.
import { isSchemaObject, type SchemaObject } from "../schema/schema.js";
import { everywhere } from "../targets/pass.js";
import { UNREPORTED } from "./plain-spelling.js";

/** Spells these values of `additionalProperties` as a schema, whose members `strip` keeps. */
export function keepingOthers(schema: unknown, open: (true | undefined)[]): SchemaObject {
  const given = schema as SchemaObject;
  // A schema for the other members would leave none of them unevaluated.
  if (!isSchemaObject(given) || JSON.stringify(given).includes('"unevaluatedProperties":')) return given;
  const isOpen = ({ properties, additionalProperties }: SchemaObject) =>
    properties !== undefined && open.some((value) => value === additionalProperties);
  return everywhere((it) => (isOpen(it) ? { ...it, additionalProperties: {} } : it))(given, UNREPORTED);
}

/** Fastify shows a compiler none of the schemas of `addSchema`, which our advice on references must allow for. */
export function compiling<Result>(compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    const advice =
      " These compilers cannot see addSchema: give the route the type's own schema or validator.";
    (error as Error).message = (error as Error).message.replace(/ Give it in the option.*/, advice);
    throw error;
  }
}
