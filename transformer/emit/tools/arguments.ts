// How a model's one object of arguments is laid over a function's parameters.
import type { Argument } from "../../../runtime/tools/create.js";
import type { ToolTarget } from "../../../runtime/tools/types.js";
import type { Compiler, Type } from "../../compiler/port.js";
import { Code, fail } from "../../diagnostics.js";
import type { Fragment } from "../../graph/graph.js";
import type { Mapper } from "../../mapper/mapper.js";
import { mayBeLeftOut, SignatureMapper } from "../../mapper/signatures.js";
import { readOwnComment } from "../../mapper/tags/doc.js";
import { readSignatureDoc } from "../../mapper/tags/signature-doc.js";
import type { ToolFunction } from "./functions.js";

export function argumentsOf(compiler: Compiler, tool: ToolFunction, target: ToolTarget): Argument[] {
  const { parameters } = tool.signature;
  const nameAt = (position: number) =>
    tool.parameterNodes[position]!.map((node) => compiler.bindingOf(node).name).find(Boolean);
  const refuse = (position: number, why: string) =>
    fail(Code.notATool, `Parameter ${position + 1} of ${tool.name} ${why}`);

  const unasked = parameters.map(({ type }, position): Argument | undefined => {
    if (isSignal(compiler, type)) return { from: "signal" };
    if (!isHidden(compiler, tool, position, nameAt(position))) return undefined;
    if (mayBeLeftOut(compiler, tool, position)) return { from: "hidden" };
    return refuse(position, "is hidden, so it would get no value. Give it a default, or make it optional.");
  });
  const isLone = unasked.filter((it) => it === undefined).length === 1;

  return parameters.map(({ type, presence }, position): Argument => {
    if (unasked[position]) return unasked[position];
    const name = nameAt(position);
    // These two APIs take no union at the root.
    const mayBeUnion = name === undefined || (target !== "openai" && target !== "anthropic");
    if (isLone && hasMembers(compiler, type, mayBeUnion))
      return { from: "members", isOptional: mayBeLeftOut(compiler, tool, position) };
    if (name !== undefined) return { from: presence === "rest" ? "rest" : "name", name };
    return refuse(position, "has no name for a model to use. Name it, and destructure it in the body.");
  });
}

export function argumentsSchema(mapper: Mapper, tool: ToolFunction, layout: readonly Argument[]): Fragment {
  const signature = new SignatureMapper(mapper, tool);
  const lone = layout.findIndex(({ from }) => from === "members");
  if (lone >= 0) return signature.loneArgument(lone);
  const named = layout.flatMap((argument, position) =>
    "name" in argument ? [[argument.name, position] as const] : [],
  );
  return signature.namedArguments(new Map(named));
}

function isSignal(compiler: Compiler, type: Type): boolean {
  const [only, ...others] = compiler.valuesOf(type).filter((it) => !compiler.isKind(it, "null"));
  const declaration = only && others.length === 0 ? compiler.declarationOf(only) : undefined;
  return declaration?.name === "AbortSignal" && declaration.origin !== "own";
}

function isHidden(compiler: Compiler, tool: ToolFunction, position: number, name = ""): boolean {
  const docs = [
    ...tool.parameterNodes[position]!.map((node) => readOwnComment(compiler, node, {})),
    ...tool.commented.map((node) => readSignatureDoc(compiler, node, {})?.parameters.get(name)),
  ];
  return docs.some((doc) => doc?.flags.has("ignore"));
}

/** Whether a type is an object of plain data. A `Date`, a `Map` or a codec's class has methods. */
function hasMembers(compiler: Compiler, type: Type, mayBeUnion: boolean): boolean {
  const isPlain = (object: Type) => {
    const members = compiler.membersOf(object);
    return (
      compiler.intersectionParts(object).every((part) => compiler.isKind(part, "object")) &&
      members.every(({ kind }) => kind !== "method")
    );
  };
  const values = compiler.valuesOf(type);
  return (values.length === 1 || (values.length > 1 && mayBeUnion)) && values.every(isPlain);
}
