// The calls that give checked values a type, and the options under which their schemas keep to it.
import type * as ts from "typescript";
import type { Options as CallOptions } from "../../runtime/index.js";
import type { Compiler } from "../compiler/port.js";
import type { Options } from "../config/options.js";

/** What a project allows in the schemas that it publishes cannot change a type, and so does not apply. */
export function typed(options: Options): Options {
  return { ...options, typed: true, mode: "strict", nullableByDefault: false, singleValueAsArray: false };
}

/** Whether a call's own options are `ShapeKeeping`, and so pick the overload whose result has the type. */
export function keepsShape(given: unknown = {}): boolean {
  const {
    target,
    mode,
    preset = "json",
    members,
    nullableByDefault,
    singleValueAsArray,
    context,
    modules,
  } = given as CallOptions;
  const isLoosened = Boolean(
    members || nullableByDefault || singleValueAsArray || context || modules?.length,
  );
  return target !== "openai" && mode !== "relaxed" && preset === "json" && !isLoosened;
}

/** Whether a schema goes straight into our `validator` or `loadValidator`, which take their type from it. */
export function isValidated(compiler: Compiler, schemaCall: ts.CallExpression): boolean {
  const { adapter } = compiler;
  const outer = schemaCall.parent as ts.CallExpression;
  if (outer.kind !== adapter.SyntaxKind.CallExpression || [...outer.arguments][0] !== schemaCall)
    return false;
  if (!/validator$/i.test(compiler.textOf(outer.expression))) return false;
  const signature = adapter.checker.getResolvedSignature(outer);
  const declaration = signature && adapter.declarationOfSignature(signature);
  return declaration !== undefined && compiler.textOf(declaration).includes("schema: AnySchema<T>");
}
