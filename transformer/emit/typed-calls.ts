// The calls that give checked values a type, and the options under which their schemas keep to it.
import type * as ts from "typescript";
import type { Options as CallOptions } from "../../runtime/index.js";
import type { Call } from "../compiler/calls.js";
import type { Compiler, Type } from "../compiler/port.js";
import type { Options } from "../config/options.js";
import { chain, toMember, toResult } from "../mapper/brands/steps.js";

/** A validator or a guard reads one self-contained schema, whatever the project's options are. */
export const SELF_CONTAINED = {
  target: "draft-2020-12",
  refs: "auto",
  refPrefix: "",
  unions: "anyOf",
  schemaKeyword: true,
} as const;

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

/** No schema can say so, but a validator of `T | undefined` takes `undefined`. */
export function includesUndefined(compiler: Compiler, type: Type): boolean {
  return compiler.unionMembers(type).some((member) => compiler.shapeOf(member).kind === "undefined");
}

/** The type of the values that a call's validator gives. */
export function resultOf(compiler: Compiler, call: Call): Type | undefined {
  const validator = compiler.adapter.checker.getTypeAtLocation(call);
  return chain(toMember("assert"), toResult)(compiler, validator)[0];
}
