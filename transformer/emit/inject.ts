import type * as ts from "typescript";
import { type Call, INJECT_KEY, injectionOf } from "../compiler/calls.js";
import type { Compiler, Node, Type } from "../compiler/port.js";
import { Code, fail } from "../diagnostics.js";
import type { Fragment } from "../graph/graph.js";
import type { Mapper } from "../mapper/mapper.js";
import { followWritten } from "../mapper/trails/follow.js";
import { lookUp } from "../mapper/trails/lookup.js";
import { recall } from "../mapper/trails/recall.js";
import { leavesOf } from "../mapper/trails/trail.js";

/** An `InjectSchema` parameter that a call leaves out. */
export interface Injection {
  /** Its position among the arguments. */
  position: number;
  label: string;
  /** Reads the options that the parameter's type fixes, after checking that the call can be served. */
  options(): unknown;
  root(mapper: Mapper): Fragment;
}

/** `given` is how many arguments the call passes; after a spread of unknown length, how many at the least. */
export function injectionsOf(compiler: Compiler, call: Call): { given: number; injections: Injection[] } {
  const { adapter } = compiler;
  const { given, hiddenBy } = countArguments(compiler, call);
  const signature = adapter.checker.getResolvedSignature(call);
  const declaration = signature && adapter.declarationOfSignature(signature);
  if (!signature || !declaration) return { given, injections: [] };

  const symbols = adapter.parametersOf(signature);
  const typeNodeAt = (position: number) => {
    const [parameter] = adapter.declarationsOf(symbols[position]!);
    return parameter && compiler.typeNodeOf(parameter);
  };
  const isConstructor = declaration.kind === adapter.SyntaxKind.Constructor;
  const typeParameters = compiler.typeParametersOf(isConstructor ? declaration.parent : declaration);
  const written = [...(call.typeArguments ?? [])];
  const resolved = typeParameters.length > 0 ? adapter.typeArgumentsOfCall(signature) : [];
  // A subclass that inherits a constructor has type parameters of its own, or none.
  const isOwnSignature =
    resolved.length === typeParameters.length &&
    (!isConstructor || constructs(compiler, signature, declaration.parent));

  function checkInferred(typeNode: Node | undefined): void {
    if (written.length > 0 || !typeNode || !isOwnSignature) return;
    typeParameters.forEach(({ name, constraint, fallback }, at) => {
      if (fallback || !compiler.namesIn(typeNode).has(name)) return;
      const isMentioned = symbols.slice(0, given).some((_, position) => {
        const node = typeNodeAt(position);
        return node && compiler.namesIn(node).has(name);
      });
      const fellBack =
        compiler.shapeOf(resolved[at]!).kind === "unknown" ||
        (!isMentioned && constraint && compiler.typeAt(constraint) === resolved[at]);
      if (!fellBack) return;
      const example = `${compiler.textOf(call.expression).split("\n").at(-1)!.trim()}<User>(…)`;
      fail(
        Code.notInferred,
        `${name} could not be inferred, so there is no type to make a schema of. Write it, as in ${example}.`,
      );
    });
  }

  function trailOf({ trails }: Mapper, typeNode: Node | undefined) {
    if (!typeNode) return trails.lost;
    const bindings = (isOwnSignature ? typeParameters : []).map(({ name }, at) => {
      const node = written[at];
      return [
        name,
        node ? followWritten(trails, node, trails.scopeAround(node)) : recall(trails, resolved[at]!),
      ] as const;
    });
    const parameter = followWritten(trails, typeNode, trails.bind(trails.scopeAround(typeNode), bindings));
    const mark = lookUp(trails, parameter, { name: INJECT_KEY }, "indexed");
    const pair = mark && leavesOf(mark.trail).find((leaf) => leaf.kind === "tuple");
    return pair?.elements[0]?.trail ?? trails.lost;
  }

  const injections = adapter.typesOfSymbols(symbols).flatMap((parameterType, position): Injection[] => {
    const [type, fixed] = (position >= given && injectionOf(compiler, parameterType)) || [];
    if (!type || !fixed) return [];
    const options = () => {
      if (hiddenBy) {
        const message =
          "A spread argument hides where the schema goes. Write the arguments out, spread a tuple, or pass the schema yourself.";
        fail(Code.hiddenPosition, message);
      }
      checkInferred(typeNodeAt(position));
      return fixedOptions(compiler, fixed);
    };
    const label =
      written.length === 1 && compiler.typeAt(written[0]!) === type
        ? labelOf(compiler, written[0]!)
        : labelOfType(compiler, type);
    return [
      {
        position,
        label,
        options,
        root: (mapper) => mapper.schemaOf(type, trailOf(mapper, typeNodeAt(position))),
      },
    ];
  });
  return { given, injections };
}

function constructs(compiler: Compiler, signature: ts.Signature, classNode: Node): boolean {
  const instance = compiler.adapter.checker.getReturnTypeOfSignature(signature);
  return compiler.declarationOf(instance)?.nodes.includes(classNode) ?? false;
}

function countArguments(compiler: Compiler, call: Call): { given: number; hiddenBy?: Node } {
  const { adapter } = compiler;
  let given = 0;
  let hiddenBy: Node | undefined;
  for (const argument of call.arguments ?? []) {
    if (argument.kind !== adapter.SyntaxKind.SpreadElement) {
      given++;
      continue;
    }
    const spread = compiler.shapeOf(
      adapter.checker.getTypeAtLocation((argument as ts.SpreadElement).expression),
    );
    const certain =
      spread.kind === "tuple" ? spread.elements.filter(({ presence }) => presence === "required") : [];
    given += certain.length;
    if (spread.kind !== "tuple" || certain.length < spread.elements.length) hiddenBy = argument;
  }
  return { given, hiddenBy };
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

function labelOfType(compiler: Compiler, type: Type): string {
  return shortened(compiler.print(type));
}
