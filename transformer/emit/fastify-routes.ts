import type * as ts from "typescript";
import { valueMentionsOf } from "../compiler/mentions.js";
import type { Compiler, Node } from "../compiler/port.js";
import type { Options } from "../config/options.js";

const REQUEST_PARTS = ["body", "querystring", "query", "params", "headers"];

/** What the place of a call in a route says, as in `response: { 200: schemaOf<User>() }`. Its own options win. */
export function routeDefaults(compiler: Compiler, call: ts.CallExpression): Partial<Options> {
  const uses = usesOf(compiler, call).map((use) => holderNames(compiler, use));
  const parts = uses.map(partOf);
  if (parts.includes("response")) {
    const isReplyAlone = parts.every((part) => part === "response");
    return { routePart: "reply", ...(isReplyAlone && { context: "read" }) };
  }
  // A variable that is named for a part counts as that part.
  const named = partOf(holderNames(compiler, call));
  const known = named ? [named] : parts;
  // Fastify deletes every header that a closed schema does not list.
  if (known.every((part) => part === "headers")) return { routePart: "request", additionalProperties: true };
  return known.includes(undefined) ? {} : { routePart: "request" };
}

/** The call itself, or the mentions in its file of the variable that holds it. */
function usesOf(compiler: Compiler, call: ts.CallExpression): Node[] {
  const { adapter } = compiler;
  const holder = call.parent as ts.VariableDeclaration;
  if (holder.kind !== adapter.SyntaxKind.VariableDeclaration) return [call];
  const name = compiler.textOf(holder.name);
  const mentions = valueMentionsOf(adapter, compiler.fileOf(call), new Set([name])).filter(
    (it) => it !== holder.name,
  );
  // Other files may use an exported schema for anything.
  const isExported = /^export\b/.test(compiler.textOf(holder.parent.parent));
  return isExported || mentions.length === 0 ? [call, ...mentions] : mentions;
}

/** The names of the properties that hold a value, from the inside out, and then of the variable that holds those. */
function holderNames(compiler: Compiler, value: Node): string[] {
  const holder = value.parent as ts.PropertyAssignment | ts.VariableDeclaration;
  if (holder.initializer !== value) return [];
  const name = compiler.textOf(holder.name).replace(/["']/g, "");
  const isProperty = holder.kind === compiler.adapter.SyntaxKind.PropertyAssignment;
  return [name, ...(isProperty ? holderNames(compiler, holder.parent) : [])];
}

function partOf(holders: readonly string[]): string | undefined {
  const isUnderContent = holders[0] === "schema" && holders[2] === "content";
  const [first, second] = isUnderContent ? holders.slice(3) : holders;
  if (first !== undefined && REQUEST_PARTS.includes(first)) return first;
  return second === "response" ? second : undefined;
}
