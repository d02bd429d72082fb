import { typesOf } from "../../schema/schema.js";
import { childrenOf, declared, nodesBelow, type SchemaNode } from "../load/node.js";
import { NATIVE } from "../marks.js";

/** What one pass over a value does to it, beside checking it. Generated code and the interpreter both follow it. */
export interface Mode {
  lenient?: boolean;
  defaults?: boolean;
  nullAsAbsent?: boolean;
  strip?: boolean;
  /** Strings are tidied and, under `lenient`, values that are already decoded are taken. */
  decode?: boolean;
  /** JSON becomes a `Date`, a `Set` and so on in the same pass. */
  revive?: boolean;
  encode?: boolean;
}

/** The options that alter JSON before it is checked. */
export const CONVERTING = ["lenient", "defaults", "nullAsAbsent", "strip"] as const;

/** The user's codecs and rules may run only once the whole value has passed, so with them reviving waits too. */
export function modesOf(options: Mode, runsUserCode: boolean): { parse: Mode; encode: Mode } {
  const { lenient, defaults, nullAsAbsent, strip, decode } = options;
  return {
    parse: { lenient, defaults, nullAsAbsent, strip, decode, revive: decode && !runsUserCode },
    encode: { strip, encode: true },
  };
}

export function nameOf(mode: Mode): string {
  return Object.keys(mode)
    .filter((flag) => mode[flag as keyof Mode])
    .join();
}

export function hasMembers(node: SchemaNode): boolean {
  return Boolean(
    node.properties ?? node.additionalProperties ?? node.patternProperties ?? node.unevaluatedProperties,
  );
}

export function hasItems(node: SchemaNode): boolean {
  return Boolean(node.items ?? node.prefixItems ?? node.contains ?? node.unevaluatedItems);
}

export function hasCodec(node: SchemaNode): boolean {
  return Boolean(node[NATIVE] ?? node["~codecs"]);
}

/** The nodes whose values a mode may alter before they are checked. The values of all others are shared. */
export function convertedBy(mode: Mode, root: SchemaNode): Set<SchemaNode> {
  const isContainer = (node: SchemaNode) => typesOf(node).some((it) => it === "object" || it === "array");
  return leadingTo(root, (node) => {
    const members = Object.entries(node.properties ?? {});
    return (
      ((mode.lenient || mode.encode) && (hasMembers(node) || hasItems(node))) ||
      (mode.strip && hasMembers(node)) ||
      (mode.encode && (isContainer(node) || hasCodec(node))) ||
      (mode.decode && node["~tidy"]) ||
      (mode.defaults && members.some(([, member]) => declared(member, "default") !== undefined)) ||
      (mode.nullAsAbsent && members.some(([name]) => !node.required?.includes(name)))
    );
  });
}

/** The nodes that pass a test, and all from which one of those can be reached. */
export function leadingTo(root: SchemaNode, test: (node: SchemaNode) => unknown): Set<SchemaNode> {
  const nodes = nodesBelow(root);
  const users = new Map(nodes.map((node) => [node, [] as SchemaNode[]]));
  for (const node of nodes) for (const child of childrenOf(node)) users.get(child)!.push(node);
  const found = new Set(nodes.filter(test));
  for (const node of found) for (const user of users.get(node)!) found.add(user);
  return found;
}
