import type * as ts from "typescript";
import type { Compiler, Type } from "./port.js";

/** The key by which an `InjectSchema` is known, whatever it is called and whichever copy declares it. */
export const INJECT_KEY = "~inject";

/** One position among a signature's arguments. */
export interface Slot {
  type: Type;
  /** None for an element of a rest parameter's tuple. */
  symbol?: ts.Symbol;
}

export function slotsOf(compiler: Compiler, signature: ts.Signature): Slot[] {
  const { adapter } = compiler;
  const symbols = adapter.parametersOf(signature);
  const slots = adapter.typesOfSymbols(symbols).map((type, at): Slot => ({ type, symbol: symbols[at] }));
  const last = slots.at(-1)?.type;
  const shape = last && last.flags & adapter.TypeFlags.Object ? compiler.shapeOf(last) : undefined;
  if (shape?.kind !== "tuple") return slots;
  const declaration = adapter.declarationOfSignature(signature) as ts.SignatureDeclaration | undefined;
  const isRest = [...(declaration?.parameters ?? [])].at(-1)?.dotDotDotToken;
  return isRest ? [...slots.slice(0, -1), ...shape.elements.map(({ type }) => ({ type }))] : slots;
}

/** What an `InjectSchema<T, Fixed>` asks for. */
export interface SchemaParameter {
  type: Type;
  fixed: Type;
}

/** The `Fixed` of an `InjectValidator<T, Fixed>`; `undefined` for any other type. */
export function validatorOptionsOf(compiler: Compiler, parameter: Type): Type | undefined {
  const { checker, TypeFlags } = compiler.adapter;
  const [mark] = compiler
    .unionMembers(parameter)
    .flatMap(
      (it) => (it.flags & TypeFlags.Intersection && checker.getPropertyOfType(it, "~validator")) || [],
    );
  return mark && checker.getTypeOfSymbol(mark);
}

/** None for any other parameter, and several where the members of a union of functions differ. */
export function schemaParametersOf(compiler: Compiler, parameter: Type): SchemaParameter[] {
  const { checker, TypeFlags } = compiler.adapter;
  return compiler
    .unionMembers(parameter)
    .flatMap(
      (member) =>
        (member.flags & TypeFlags.Intersection && checker.getPropertyOfType(member, INJECT_KEY)) || [],
    )
    .flatMap((mark) => compiler.unionMembers(checker.getTypeOfSymbol(mark)))
    .flatMap((pairs) => (pairs.flags & TypeFlags.Intersection ? compiler.adapter.partsOf(pairs) : [pairs]))
    .map(compiler.shapeOf)
    .flatMap((pair) =>
      pair.kind === "tuple" && pair.elements.length === 2
        ? [{ type: pair.elements[0]!.type, fixed: pair.elements[1]!.type }]
        : [],
    );
}

/** Whether any signature of a function or class has an `InjectSchema` parameter. */
export function takesSchema(compiler: Compiler, callee: Type): boolean {
  const { checker, SignatureKind } = compiler.adapter;
  return compiler.unionMembers(callee).some((member) =>
    [SignatureKind.Call, SignatureKind.Construct]
      .flatMap((kind) => checker.getSignaturesOfType(member, kind))
      .flatMap((signature) => slotsOf(compiler, signature))
      .some(({ type }) => schemaParametersOf(compiler, type).length > 0),
  );
}
