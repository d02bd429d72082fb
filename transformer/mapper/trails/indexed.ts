import type { Node, Type } from "../../compiler/port.js";
import { sortTypes } from "../order.js";
import { followWritten } from "./follow.js";
import { hasKey, memberOrder } from "./keys.js";
import { basesOf, lookUp, withMemberTags } from "./lookup.js";
import { templateAt } from "./mapped.js";
import { recallCore } from "./recall.js";
import { standsFor } from "./select.js";
import { type Key, leavesOf, type Scope, type Trail, type Trails } from "./trail.js";

/** `interface A { x: A["x"] }` is an error, but must not be a crash. */
const MAX_NESTING = 50;
let nesting = 0;

/** The trail of `Object[Index]`. */
export function indexed(trails: Trails, object: Trail, index: Trail): Trail {
  const { compiler } = trails;
  const atKey = (key: Key) => lookUp(trails, object, key, "indexed")?.trail ?? atIndexes(trails, object);
  const atType = (type: Type) => {
    const shape = compiler.shapeOf(type);
    return shape.kind === "literal" ? atKey({ name: `${shape.value}` }) : atIndexes(trails, object);
  };
  const atLeaf = (leaf: Trail): Trail[] => {
    if (leaf.kind === "key") return [atKey(leaf)];
    if (leaf.kind === "exact") return sortTypes(compiler, compiler.unionMembers(leaf.known!())).map(atType);
    if (leaf.kind === "intersection") {
      const key = leaf.parts.flatMap(leavesOf).find((part) => part.kind === "key" || part.kind === "keys");
      return key ? atLeaf(key) : [trails.lost];
    }
    if (leaf.kind !== "keys") return [trails.lost];
    const names = memberOrder(trails, leaf.of).filter((name) => hasKey(trails, leaf, name) !== false);
    const signatures = indexSignatures(trails, object).map(({ value }) => value);
    return names.length + signatures.length > 0
      ? [...names.map((name) => atKey({ name })), ...signatures]
      : [atIndexes(trails, object)];
  };
  if (nesting >= MAX_NESTING) return trails.lost;
  nesting++;
  try {
    return trails.choice(leavesOf(index).flatMap(atLeaf));
  } finally {
    nesting--;
  }
}

/** Any element of a list, or any value under an index signature. */
function atIndexes(trails: Trails, object: Trail): Trail {
  const values = indexSignatures(trails, object).map(({ value }) => value);
  return values.length > 0 ? trails.choice(values) : trails.lost;
}

export interface WrittenIndex {
  /** Left out for the elements of a list. */
  key?: Trail;
  value: Trail;
  node?: Node;
}

/** The index signatures of an object's trail, own ones before inherited ones. */
export function indexSignatures(trails: Trails, owner: Trail): WrittenIndex[] {
  const core = recallCore(trails, owner);
  const inAll = (others: readonly Trail[]) => others.flatMap((other) => indexSignatures(trails, other));
  const inBody = (container: Node, scope: Scope) =>
    trails.compiler.bodyOf(container).indexes.map(({ node, key }) => {
      const valueNode = trails.compiler.typeNodeOf(node);
      const value = valueNode ? followWritten(trails, valueNode, scope) : trails.lost;
      return {
        node,
        key: followWritten(trails, key, scope),
        value: withMemberTags(trails, node, value, "indexed"),
      };
    });
  switch (core.kind) {
    case "array":
      return [{ value: core.element }];
    case "tuple":
      return core.elements.map(({ trail }) => ({ value: trail }));
    case "object":
      return inBody(core.node, core.scope);
    case "instance":
      return [
        ...core.declaration.nodes.flatMap((node) => inBody(node, core.scope())),
        ...inAll(basesOf(trails, core)),
      ];
    case "choice":
      return inAll(core.options);
    case "intersection":
      return inAll(core.parts);
    case "mapped": {
      const keys = followWritten(trails, core.syntax.keys, core.scope);
      const sources = leavesOf(keys).flatMap((leaf) =>
        leaf.kind === "keys" ? indexSignatures(trails, leaf.of) : [],
      );
      if (sources.length === 0 && leavesOf(keys).every((leaf) => isFixedKey(trails, leaf))) return [];
      const key = sources[0]?.key ?? keys;
      return [{ key, node: sources[0]?.node, value: templateAt(trails, core.syntax, core.scope, key) }];
    }
    default:
      return [];
  }
}

function isFixedKey({ compiler }: Trails, leaf: Trail): boolean {
  if (leaf.kind !== "exact") return leaf.kind === "keys" || leaf.kind === "key";
  return compiler.unionMembers(leaf.known!()).every((type) => compiler.shapeOf(type).kind === "literal");
}

/** The written signatures that give an object its index for one type of key. */
export function signaturesFor(trails: Trails, owner: Trail, keyType: Type): WrittenIndex[] {
  const core = recallCore(trails, owner);
  if (core.kind === "intersection") return core.parts.flatMap((part) => signaturesFor(trails, part, keyType));
  const isFor = ({ key }: WrittenIndex) => !key || standsFor(trails, key, keyType);
  return indexSignatures(trails, owner).filter(isFor).slice(0, 1);
}
