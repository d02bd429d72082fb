// `guardOf<T>()`: generated code with all that it needs written in place.
import type { SchemaObject } from "../../../runtime/schema/schema.js";
import { generate } from "../../../runtime/validate/generate/generate.js";
import type { Bundle } from "../../../runtime/validate/load/node.js";
import { idnFormats } from "../../../runtime/validate/parts/idn.js";
import { prepare } from "../../../runtime/validate/load/prepare.js";
import { Code, fail } from "../../diagnostics.js";
import { IN_PLACE } from "./in-place.js";
import { pathsOf } from "./member-paths.js";

/** An expression for a function that tells whether a value fits the schema. */
export function guardCode(schema: SchemaObject, label: string, acceptsUndefined: boolean): string {
  let bundle: Bundle;
  try {
    ({ bundle } = prepare(schema));
  } catch (error) {
    const cause = (error as Error).message.replace(/ Give it in the option.*/, "");
    fail(
      Code.needsValidator,
      `${label}: no guard can be written. ${cause} validatorOf can load other schemas.`,
    );
  }
  for (const [{ format = "" }, path] of pathsOf(bundle, label)) {
    if (idnFormats(format))
      fail(
        Code.needsValidator,
        `${path}: the format ${format} needs tables that are too large to write into a guard. Use validatorOf<${label}>().is instead.`,
      );
  }
  return `(function(){${generate(bundle, IN_PLACE, acceptsUndefined)}})()`;
}
