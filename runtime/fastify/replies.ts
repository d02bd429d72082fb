import type { SchemaObject } from "../schema/schema.js";
import { ALL_PARTS } from "../validate/all-parts.js";
import { Conversion } from "../validate/convert/conversion.js";
import { nativeCodecs } from "../validate/convert/natives.js";
import { valueOf } from "../validate/create.js";
import { Engine } from "../validate/engine.js";
import type { Cursor } from "../validate/interpret/cursor.js";
import { isA } from "../validate/json.js";
import { admitsTypeOf, partsOf, type SchemaNode } from "../validate/load/node.js";
import { isValidator, schemaFor } from "./given.js";
import { compiling, keepingOthers } from "./route-schemas.js";

/** For `setSerializerCompiler`: a reply is checked, and sent with its declared members but no `@writeOnly` one. */
export function serializerCompiler({ schema: given }: { schema: unknown }): (reply: unknown) => string {
  const encode = isValidator(given) ? given.encode : undefined;
  const schema = schemaFor(given, "output", "draft-2020-12");
  if (encode && !JSON.stringify(schema).includes('"writeOnly":true'))
    return (reply) => JSON.stringify(encode(reply));

  const parts = { ...ALL_PARTS, Conversion: ReplyConversion };
  const options = { context: "read", strip: true } as const;
  const engine = compiling(() => new Engine(keepingOthers(schema, [true]), options, parts, undefined));
  return (reply) => JSON.stringify(valueOf(engine.encode(encode ? encode(reply) : reply)));
}

/** A plain schema does not say which of its values are a `Date`, a `Map` and so on, so the values are asked. */
class ReplyConversion extends Conversion {
  override convert(node: SchemaNode, cursor: Cursor): unknown {
    return super.convert(node, { ...cursor, value: jsonFormOf(cursor.value, node) });
  }
}

function jsonFormOf(value: unknown, node: SchemaNode): unknown {
  if (typeof value === "bigint") {
    // As digits where a number would lose some, so that the check refuses them unless a string may stand there.
    const isNumber = Number.isSafeInteger(Number(value)) && admitsTypeOf(node, 0);
    return isNumber ? Number(value) : String(value);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (isA("Map", value)) return Object.fromEntries(value as Map<string, unknown>);
  const codec = [nativeCodecs.Date, nativeCodecs.RegExp, nativeCodecs.Set].find((it) => it.owns(value));
  const form: SchemaObject = partsOf(node).find(({ format }) => format) ?? node;
  if (codec) return codec.encode(value as never, form) ?? value;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}
