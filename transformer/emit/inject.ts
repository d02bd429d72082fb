import type * as ts from "typescript";
import type { Call } from "../compiler/calls.js";
import { lenderOf } from "../compiler/mentions.js";
import type { Compiler, Node, Type } from "../compiler/port.js";
import {
  INJECT_KEY,
  type Slot,
  slotsOf,
  type SchemaParameter,
  schemaParametersOf,
  validatorOptionsOf,
} from "../compiler/signatures.js";
import type { UnservedWrapper } from "../compiler/wrappers/values.js";
import { Code, type Diagnostic, fail } from "../diagnostics.js";
import type { Fragment } from "../graph/graph.js";
import type { Mapper } from "../mapper/mapper.js";
import { schemaOfInjected } from "../mapper/roots.js";
import { type Binding, bindingsOf, fellBack } from "./inference.js";
import { ValidatorCallOptions } from "./validators/options.js";

/** An `InjectSchema` parameter that a call leaves out. */
export interface Injection {
  /** Its position among the arguments. */
  position: number;
  type: Type;
  label: string;
  /** Whether the function is our own `validatorOf`. */
  isValidatorOf: boolean;
  /** For that, and for an `InjectValidator`, which get generated code with their schema. It serves a copy of the call too. */
  validatorOptions?(compiler: Compiler, call: Call): ValidatorCallOptions | undefined;
  /** Reads the options that the parameter's type fixes, after checking that the call can be served. */
  options(): unknown;
  root(mapper: Mapper): Fragment;
}

/** A call, held against the signature that the compiler picked for it. */
interface Resolved {
  call: Call;
  slots: Slot[];
  bindings: Binding[];
  /** An inherited constructor is written in terms of the base class's type parameters, not of `bindings`. */
  isInherited?: boolean;
  /** Whether it is `parse.call(…)` of a generic `parse`, whose type parameters the compiler does not infer. */
  isErased?: boolean;
  isValidatorOf?: boolean;
}

/** `given` is how many arguments the call passes; after a spread of unknown length, how many at the least. */
export function injectionsOf(
  compiler: Compiler,
  call: Call,
): { given: number; injections: Injection[]; errors: Diagnostic[] } {
  const { passed, perhapsPassed } = argumentsOf(compiler, call);
  const given = passed.length;
  const resolved = resolve(compiler, call);
  if (!resolved) return { given, injections: [], errors: [] };

  const injections = resolved.slots.flatMap((slot, position): Injection[] => {
    const [wanted, ...others] = position < given ? [] : schemaParametersOf(compiler, slot.type);
    // `(...args: Parameters<typeof parse<T>>) => parse<T>(...args)` hands on the schema that it got.
    const spreadHere = wanted && perhapsPassed?.[position - given];
    if (!wanted || (spreadHere && schemaParametersOf(compiler, spreadHere).length > 0)) return [];

    const { type, fixed } = wanted;
    const written = [...(call.typeArguments ?? [])].find((node) => compiler.typeAt(node) === type);
    const options = () => {
      if (perhapsPassed) fail(Code.hiddenPosition, HIDDEN_POSITION);
      if (others.some((other) => !asksForSameSchema(compiler, wanted, other)))
        fail(Code.ambiguousCallee, AMBIGUOUS_CALLEE);
      checkInferred(compiler, resolved, slot, type, passed);
      return fixedOptions(compiler, fixed);
    };
    const root = (mapper: Mapper) =>
      schemaOfInjected(mapper, {
        call,
        type,
        written,
        parameter: resolved.isInherited ? undefined : writtenTypeOf(compiler, slot),
        key: INJECT_KEY,
        bindings: resolved.bindings,
        typeIn: (other, itsCall) => wantedTypeAt(other, itsCall as Call, position),
      });
    const label = written ? labelOf(compiler, written) : shortened(compiler.print(type));
    const { isValidatorOf = false } = resolved;
    const fixedIn = (other: Compiler, itsCall: Call) => {
      const parameter = resolve(other, itsCall)?.slots[position]?.type;
      const fixedType = parameter && validatorOptionsOf(other, parameter);
      return fixedType && ValidatorCallOptions.fixedAs(other, fixedType);
    };
    const isForValidator = validatorOptionsOf(compiler, slot.type) !== undefined;
    const validatorOptions = isValidatorOf ? ValidatorCallOptions.of : isForValidator ? fixedIn : undefined;
    return [{ position, type, label, isValidatorOf, validatorOptions, options, root }];
  });
  const errors = resolved.isValidatorOf && passed[1] ? handOverErrors(compiler, call, passed[1]) : [];
  return { given, injections, errors };
}

/** A wrapper's schema is made where the wrapper is called, so its parameter must say that it will be decoded. */
function handOverErrors(compiler: Compiler, call: Call, argument: Node): Diagnostic[] {
  const type = compiler.adapter.checker.getTypeAtLocation(argument);
  if (compiler.isKind(type, "any", "undefined")) return [];
  const fixedType = validatorOptionsOf(compiler, type);
  const decodes =
    fixedType !== undefined && ValidatorCallOptions.fixedAs(compiler, fixedType).isLikelyOn("decode");
  const options = ValidatorCallOptions.of(compiler, call);
  if (decodes ? options.mayBe("decode", true) : !options.isLikelyOn("decode")) return [];
  const message = decodes
    ? "This schema is made for decode: true, so the options must have that too."
    : "decode needs a schema that is made for it. Give the wrapper's parameter the type InjectValidator<T, { decode: true }>.";
  return [{ severity: "error", code: Code.notRevivable, message, place: compiler.placeOf(argument) }];
}

export function unservedWarning(compiler: Compiler, { node, how }: UnservedWrapper): Diagnostic {
  const name = labelOf(compiler, node);
  const call = name.endsWith(">") ? name : `${name}<User>`;
  const cures: Record<typeof how, string> = {
    callback: `Hand on a function that calls it, as in (value) => ${call}(value).`,
    apply: `Call it directly, as in ${call}(value), or through "call".`,
    element: `Take the schema as a prop, and pass schemaOf<User>().`,
  };
  const message = `${name} will get no schema, since only a call that is written in the source gets one. ${cures[how]}`;
  return { severity: "warning", code: Code.noSchemaPassed, message, place: compiler.placeOf(node) };
}

const HIDDEN_POSITION =
  "A spread argument of unknown length hides where the schema goes. " +
  "Write the arguments out, or spread a tuple of fixed length, as in ...([text, 2] as const).";

const AMBIGUOUS_CALLEE =
  "This may call any of several functions, and they ask for different schemas. Narrow it to one before the call.";

function resolve(compiler: Compiler, call: Call): Resolved | undefined {
  const { adapter } = compiler;
  const lender = lenderOf(adapter, call);
  const lenderType = lender && adapter.checker.getTypeAtLocation(lender);
  const lent =
    lenderType && adapter.checker.getSignaturesOfType(lenderType, adapter.SignatureKind.Call).at(-1);
  if (lent) {
    const slots = [{ type: compiler.undefinedType() }, ...slotsOf(compiler, lent)];
    return { call, slots, bindings: [], isErased: Boolean(lent.typeParameters?.length) };
  }

  const signature = adapter.checker.getResolvedSignature(call);
  const declaration = signature && adapter.declarationOfSignature(signature);
  if (!signature || !declaration) return undefined;

  const isConstructor = declaration.kind === adapter.SyntaxKind.Constructor;
  const made = isConstructor
    ? compiler.declarationOf(adapter.checker.getReturnTypeOfSignature(signature))
    : undefined;
  const typeParameters = made?.parameters ?? compiler.typeParametersOf(declaration);
  return {
    call,
    slots: slotsOf(compiler, signature),
    bindings: bindingsOf(compiler, call, signature, typeParameters),
    isInherited: made !== undefined && !made.nodes.includes(declaration.parent),
    isValidatorOf: isValidatorOf(compiler, declaration),
  };
}

/** Only the file that declares `validatorOf` has this in it, wherever it was installed or copied to. */
const VALIDATOR_FILE_MARK = "function validatorOf<T>(options?: JsonOptions & Exact, schema?: OwnSchema<T>)";

function isValidatorOf(compiler: Compiler, declaration: Node): boolean {
  const { name } = declaration as ts.FunctionDeclaration;
  const isNamed = name !== undefined && compiler.textOf(name) === "validatorOf";
  return isNamed && compiler.fileOf(declaration).text.includes(VALIDATOR_FILE_MARK);
}

/** The argument at each position, and from the first spread of unknown length on, the types that it may add. */
function argumentsOf(compiler: Compiler, call: Call): { passed: Node[]; perhapsPassed?: Type[] } {
  const { adapter } = compiler;
  const passed: Node[] = [];
  let perhapsPassed: Type[] | undefined;
  for (const argument of call.arguments ?? []) {
    if (argument.kind !== adapter.SyntaxKind.SpreadElement) {
      passed.push(argument);
      continue;
    }
    const spread = compiler.shapeOf(
      adapter.checker.getTypeAtLocation((argument as ts.SpreadElement).expression),
    );
    if (spread.kind !== "tuple") perhapsPassed ??= [];
    for (const { presence, type } of spread.kind === "tuple" ? spread.elements : []) {
      if (presence === "required") passed.push(argument);
      else (perhapsPassed ??= []).push(type);
    }
  }
  return { passed, perhapsPassed };
}

function writtenTypeOf(compiler: Compiler, slot: Slot | undefined): Node | undefined {
  const [parameter] = slot?.symbol ? compiler.adapter.declarationsOf(slot.symbol) : [];
  return parameter && compiler.typeNodeOf(parameter);
}

function checkInferred(compiler: Compiler, resolved: Resolved, slot: Slot, type: Type, passed: Node[]): void {
  const { call, slots, bindings, isInherited, isErased } = resolved;
  const mentions = (parameter: Slot | undefined, name: string) => {
    const node = writtenTypeOf(compiler, parameter);
    return isInherited || (node !== undefined && compiler.namesIn(node).has(name));
  };
  const failed = bindings.find((binding) => {
    const sources = passed.filter((_, position) => mentions(slots[position], binding.name));
    return mentions(slot, binding.name) && fellBack(compiler, binding, sources);
  });
  // A signature that a higher-order function made from another has no type parameters to look at.
  const isLost = !slot.symbol && !call.typeArguments && compiler.shapeOf(type).kind === "unknown";
  if (!failed && !isLost && !isErased) return;

  const callee =
    /[\p{ID_Continue}$#]+(?=(?:\.call)?$)/u.exec(compiler.textOf(call.expression))?.[0] ?? "parse";
  const keyword = call.kind === compiler.adapter.SyntaxKind.NewExpression ? "new " : "";
  const typeArguments = bindings.filter((it) => !it.fallback).map((it) => (it === failed ? "User" : "…"));
  fail(
    Code.notInferred,
    `${failed?.name ?? "The type argument"} could not be inferred, so there is no type to make a schema of. ` +
      `Write it, as in ${keyword}${callee}<${failed ? typeArguments.join(", ") : "User"}>(…).`,
  );
}

function wantedTypeAt(compiler: Compiler, call: Call, position: number): Type | undefined {
  const slot = resolve(compiler, call)?.slots[position];
  return slot && schemaParametersOf(compiler, slot.type)[0]?.type;
}

function asksForSameSchema(compiler: Compiler, first: SchemaParameter, second: SchemaParameter): boolean {
  const optionsOf = ({ fixed }: SchemaParameter) => JSON.stringify(fixedOptions(compiler, fixed));
  return first.type === second.type && optionsOf(first) === optionsOf(second);
}

function fixedOptions(compiler: Compiler, type: Type): unknown {
  const constant = compiler.constantOfType(type);
  if (constant) return constant.value;
  return fail(
    Code.notConstant,
    `The options of InjectSchema must be literal types, as in { target: "openai" }, but are ${compiler.print(type)}.`,
  );
}

const MAX_LABEL_LENGTH = 60;

const shortened = (text: string) =>
  text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH)}…` : text;

/** What messages call a written type. */
export function labelOf(compiler: Compiler, typeNode: Node): string {
  return shortened(
    compiler
      .textOf(typeNode)
      .replace(/\/\*[^]*?\*\//g, "")
      .replace(/\s+/g, " "),
  );
}
