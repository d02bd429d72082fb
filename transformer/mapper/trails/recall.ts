import type { Type } from "../../compiler/port.js";
import { applied, follow } from "./follow.js";
import { select } from "./select.js";
import { coreOf, leavesOf, type Trail, type Trails } from "./trail.js";

/** Type arguments can nest without end; past this they are recalled when their turn comes. */
const MAX_NESTING = 4;

/** The best trail that the checker's type alone gives, for when no written one leads to it. */
export function recall(trails: Trails, type: Type, nesting = 0): Trail {
  if (nesting > MAX_NESTING) return trails.exact(type);
  return trails.cached(`recall ${trails.compiler.idOf(type)} ${nesting}`, () => {
    const inner = (part: Type) => recall(trails, part, nesting + 1);
    const trail = byAlias(trails, type, inner) ?? byStructure(trails, type, inner);
    return !trail || trail.kind === "lost" ? trails.exact(type) : { ...trail, known: () => type };
  });
}

/** The core of a trail, looking into the checker's type where the syntax had nothing to say. */
export function recallCore(trails: Trails, trail: Trail): Trail {
  const core = coreOf(trail);
  return core.kind === "exact" ? coreOf(recall(trails, core.known!())) : core;
}

function byAlias(trails: Trails, type: Type, inner: (part: Type) => Trail): Trail | undefined {
  const { compiler } = trails;
  const { kind } = compiler.shapeOf(type);
  if (kind === "union") {
    const declaration = compiler.declarationOf(type);
    if (declaration?.kind === "enum") return applied(trails, declaration, []);
  } else if (!["object", "intersection", "array", "tuple"].includes(kind)) return undefined;

  const alias = compiler.aliasOf(type);
  const trail = alias && applied(trails, alias.declaration, alias.typeArguments.map(inner));
  if (!trail || kind === "union") return trail;
  // An alias that does not spell the type out would send us back here.
  const spellsOut = (leaf: Trail) =>
    leaf.kind !== "lost" && leaf.kind !== "exact" && select(trails, leaf, new Set([type])).length > 0;
  return leavesOf(trail).some(spellsOut) ? trail : undefined;
}

function byStructure(trails: Trails, type: Type, inner: (part: Type) => Trail): Trail | undefined {
  const { compiler } = trails;
  const shape = compiler.shapeOf(type);
  switch (shape.kind) {
    case "array":
      return trails.array(inner(shape.element));
    case "tuple":
      return trails.tuple(
        shape.elements.map((it) => ({ trail: inner(it.type), rest: it.presence === "rest" })),
      );
    case "intersection":
      return trails.intersection(shape.parts.map(inner));
    case "object": {
      const declaration = compiler.declarationOf(type);
      if (declaration) return applied(trails, declaration, compiler.typeArgumentsOf(type).map(inner));
      const node = compiler.literalNodeOf(type);
      const trail = node && follow(trails, node, trails.scopeAround(node));
      return trail?.kind === "object" || trail?.kind === "mapped" ? trail : undefined;
    }
    default:
      return undefined;
  }
}
