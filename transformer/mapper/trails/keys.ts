// The order in which members were written. These lists only sort, so they may hold too many names, or too few.
import type { Type } from "../../compiler/port.js";
import { inDeclaredOrder, sortTypes } from "../order.js";
import { basesOf } from "./lookup.js";
import type { Trails } from "./store.js";
import { coreOf, leavesOf, operandsOf, type Trail } from "./trail.js";

/** The names of an object's members, inherited ones first. */
export function memberOrder(trails: Trails, owner: Trail): readonly string[] {
  const { compiler } = trails;
  // The order needs no copy, which a lazy trail would open.
  const core = coreOf(owner.kind === "lazy" ? owner.hint : owner);
  const ofAll = (others: readonly Trail[]) => others.flatMap((other) => memberOrder(trails, other));
  const list = (): readonly string[] => {
    switch (core.kind) {
      case "object":
        return [...compiler.bodyOf(core.node).members.keys()];
      case "instance":
        return [
          ...ofAll(basesOf(trails, core)),
          ...core.declaration.nodes.flatMap((node) => [...compiler.bodyOf(node).members.keys()]),
        ];
      case "mapped":
        return keyOrder(trails, trails.follow(core.syntax.keys, core.scope));
      case "choice":
      case "intersection":
        return ofAll(operandsOf(core));
      default:
        if (!trails.isKnownAs(core, "object")) return [];
        return inDeclaredOrder(compiler, compiler.membersOf(core.known!())).map(({ name }) => name);
    }
  };
  return trails.cached(`order ${core.id}`, () => [...new Set(list())]);
}

/** The names in a type of keys. */
export function keyOrder(trails: Trails, keys: Trail): readonly string[] {
  return leavesOf(keys).flatMap((leaf) => {
    if (leaf.kind === "keys") return memberOrder(trails, leaf.of);
    if (leaf.kind === "intersection") return leaf.parts.flatMap((part) => keyOrder(trails, part));
    const shape = leaf.kind === "exact" ? trails.compiler.shapeOf(leaf.known!()) : undefined;
    return shape?.kind === "literal" ? `${shape.value}` : leaf.kind === "key" ? leaf.name : [];
  });
}

/** The members of a `keyof`, as their object lists them. */
export function inKeyOrder(trails: Trails, keys: Trail, types: readonly Type[]): Type[] {
  const { compiler } = trails;
  const ranks = new Map(keyOrder(trails, keys).map((name, rank) => [name, rank]));
  const rankOf = (key: Type) => ranks.get(`${compiler.constantOfType(key)?.value}`) ?? ranks.size;
  return [...sortTypes(compiler, types)].sort((a, b) => rankOf(a) - rankOf(b));
}
