import type * as ts from "typescript";
import type { Call } from "../compiler/calls.js";
import type { TypeParameter } from "../compiler/declarations.js";
import type { Compiler, Node, Type } from "../compiler/port.js";

/** A type parameter of the function or class that is called, and what a call makes of it. */
export interface Binding extends TypeParameter {
  type: Type;
  written: Node | undefined;
}

/**
 * Whether the compiler found nothing to infer a type parameter from, and fell back to `unknown` or to its
 * constraint. `sources` are the arguments whose parameters mention it.
 */
export function fellBack(compiler: Compiler, binding: Binding, sources: readonly Node[]): boolean {
  const { type, constraint, fallback, written } = binding;
  if (written || fallback) return false;
  const { kind } = compiler.shapeOf(type);
  // In `console.log(parse(text))` the compiler infers `any` from where the result goes.
  if (kind === "unknown" || (kind === "any" && sources.length === 0)) return true;
  // An argument may well be of just the type that the constraint names.
  const isConstraint = constraint !== undefined && compiler.typeAt(constraint) === type;
  return isConstraint && !sources.some((argument) => hasTypeOfItsOwn(compiler, argument));
}

/** `(body) => …` takes its type from the parameter, and `{ … }` may hold only such functions. */
function hasTypeOfItsOwn(compiler: Compiler, argument: Node): boolean {
  const { SyntaxKind: Kind } = compiler.adapter;
  if (argument.kind === Kind.ArrowFunction || argument.kind === Kind.FunctionExpression)
    return [...(argument as ts.ArrowFunction).parameters].some((parameter) => parameter.type);
  return argument.kind !== Kind.ObjectLiteralExpression && compiler.textOf(argument) !== "undefined";
}

export function bindingsOf(
  compiler: Compiler,
  call: Call,
  signature: ts.Signature,
  typeParameters: readonly TypeParameter[],
): Binding[] {
  const types = typeParameters.length > 0 ? compiler.adapter.typeArgumentsOfCall(signature) : [];
  if (types.length !== typeParameters.length) return [];
  const written = [...(call.typeArguments ?? [])];
  return typeParameters.map((parameter, at) => ({ ...parameter, type: types[at]!, written: written[at] }));
}
