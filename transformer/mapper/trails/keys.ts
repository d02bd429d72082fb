import type { Type } from "../../compiler/port.js";
import { inDeclaredOrder } from "../order.js";
import { followWritten } from "./follow.js";
import { basesOf, lookUp } from "./lookup.js";
import { recallCore } from "./recall.js";
import { coreOf, innerOf, leavesOf, type Trail, type Trails } from "./trail.js";

const heldKeys = new WeakMap<Type, ReturnType<typeof keysIn>>();

/** Whether a type of keys holds `name`; `undefined` if that cannot be told. */
export function hasKey(trails: Trails, keys: Trail, name: string): boolean | undefined {
  if (keys.known) {
    const type = keys.known();
    let held = heldKeys.get(type);
    if (!held) heldKeys.set(type, (held = keysIn(trails, type)));
    return held.names.has(name) || (held.isOpen ? held.isAnyString || undefined : false);
  }
  const inner = (trail: Trail) => hasKey(trails, trail, name);
  switch (keys.kind) {
    case "alias":
    case "tagged":
      return inner(innerOf(keys));
    case "choice":
      return not(all(keys.options.map(inner).map(not)));
    case "intersection":
      return all(keys.parts.map(inner));
    case "key":
      return keys.name === name;
    case "keys": {
      const found = lookUp(trails, keys.of, { name }, "indexed");
      const passes = keys.filters.map(({ pattern, keep }) => (keep ? inner(pattern) : not(inner(pattern))));
      return all([found ? found.sure || undefined : false, ...passes]);
    }
    default:
      return undefined;
  }
}

function keysIn(
  { compiler }: Trails,
  type: Type,
): { names: Set<string>; isOpen: boolean; isAnyString: boolean } {
  const shapes = compiler.unionMembers(type).map(compiler.shapeOf);
  return {
    names: new Set(shapes.flatMap((shape) => (shape.kind === "literal" ? `${shape.value}` : []))),
    isOpen: shapes.some(({ kind }) => !["literal", "symbol", "null", "undefined"].includes(kind)),
    isAnyString: shapes.some(({ kind }) => kind === "string"),
  };
}

/** Logic in which `undefined` means that the answer is not known. */
export const not = (answer: boolean | undefined): boolean | undefined =>
  answer === undefined ? undefined : !answer;
export const all = (answers: (boolean | undefined)[]): boolean | undefined =>
  answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;

/** The names of an object's members as they were written, inherited ones first. It may list too many or too few. */
export function memberOrder(trails: Trails, owner: Trail): readonly string[] {
  const { compiler } = trails;
  const core = recallCore(trails, owner);
  const ofAll = (others: readonly Trail[]) => others.flatMap((other) => memberOrder(trails, other));
  const list = (): readonly string[] => {
    switch (core.kind) {
      case "object":
        return [...compiler.bodyOf(core.node).members.keys()];
      case "instance": {
        const own = core.declaration.nodes.flatMap((node) => [...compiler.bodyOf(node).members.keys()]);
        return [...ofAll(basesOf(trails, core)), ...own];
      }
      case "mapped":
        return keyOrder(trails, followWritten(trails, core.syntax.keys, core.scope));
      case "choice":
        return ofAll(core.options);
      case "intersection":
        return ofAll(core.parts);
      case "exact":
        if (compiler.shapeOf(core.known!()).kind !== "object") return [];
        return inDeclaredOrder(compiler, compiler.membersOf(core.known!())).map(({ name }) => name);
      default:
        return [];
    }
  };
  return trails.cached(`order ${core.id}`, () => [...new Set(list())]);
}

/** The names in a type of keys, as they were written. It may list too many or too few. */
export function keyOrder(trails: Trails, keys: Trail): readonly string[] {
  return leavesOf(keys).flatMap((leaf) => {
    if (leaf.kind === "keys") return memberOrder(trails, leaf.of);
    if (leaf.kind === "intersection") return leaf.parts.flatMap((part) => keyOrder(trails, coreOf(part)));
    const shape = leaf.kind === "exact" ? trails.compiler.shapeOf(leaf.known!()) : undefined;
    return shape?.kind === "literal" ? `${shape.value}` : [];
  });
}

/** The types whose `keyof` goes into some keys. */
export function ownersOf(keys: Trail): Trail[] {
  return leavesOf(keys).flatMap((leaf) =>
    leaf.kind === "keys" ? leaf.of : leaf.kind === "intersection" ? leaf.parts.flatMap(ownersOf) : [],
  );
}
