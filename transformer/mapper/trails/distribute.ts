import type { Shape } from "../../compiler/port.js";
import { sortTypes } from "../order.js";
import { type Doc, narrowsOrWidens } from "../tags/doc.js";
import { basesOf } from "./lookup.js";
import { coreOf, innerOf, type Trail, type Trails } from "./trail.js";

/**
 * Replaces each member of a union by what `change` gives, as conditional and mapped types do. A member
 * keeps the constraints of the aliases around it, and an alias in which nothing changed stays whole.
 */
export function distribute(trails: Trails, trail: Trail, change: (option: Trail) => Trail): Trail {
  const visit = (current: Trail, docs: readonly Doc[]): Trail | undefined => {
    const parts = split(trails, current);
    if (!parts) {
      const option = carrying(trails, docs, current);
      const result = change(option);
      return result.id === option.id ? undefined : result;
    }
    const inside = [...docs, ...ownDocs(trails, current)];
    const results = trails.mapOptions(parts, (part) => visit(part, inside));
    if (results.every((result) => result === undefined)) return undefined;
    return trails.choice(results.map((result, at) => result ?? carrying(trails, inside, parts[at]!)));
  };
  return visit(trail, []) ?? trail;
}

/** One step towards the members of a union; `undefined` for a trail that is no union. */
function split(trails: Trails, trail: Trail): readonly Trail[] | undefined {
  const core = coreOf(trail);
  const members = core.kind === "exact" ? trails.compiler.unionMembers(core.known!()) : [];
  if (core.kind !== "choice" && members.length < 2) return undefined;
  if (trail.kind === "alias" || trail.kind === "tagged") return [innerOf(trail)];
  if (trail.kind === "choice") return trail.options;
  return sortTypes(trails.compiler, members).map((member) => trails.exact(member));
}

export function withoutKinds(trails: Trails, trail: Trail, kinds: readonly Shape["kind"][]): Trail {
  return distribute(trails, trail, (option) => {
    const core = coreOf(option);
    return core.kind === "exact" && kinds.includes(trails.compiler.shapeOf(core.known!()).kind)
      ? trails.nothing
      : option;
  });
}

export function ownDocs(trails: Trails, trail: Trail): Doc[] {
  if (trail.kind === "tagged") return narrowsOrWidens(trail.doc) ? [trail.doc] : [];
  if (trail.kind !== "alias" && trail.kind !== "instance") return [];
  return trail.declaration.nodes.flatMap((node) => trails.docOf(node) ?? []).filter(narrowsOrWidens);
}

/** The docs that constrain a type as a whole, outermost first: its aliases', its own and its bases'. */
export function docsAlong(trails: Trails, trail: Trail): Doc[] {
  const inside =
    trail.kind === "alias" || trail.kind === "tagged"
      ? [innerOf(trail)]
      : trail.kind === "instance"
        ? basesOf(trails, trail)
        : trail.kind === "intersection"
          ? trail.parts
          : [];
  return [...new Set([...ownDocs(trails, trail), ...inside.flatMap((inner) => docsAlong(trails, inner))])];
}

export function carrying(trails: Trails, docs: readonly Doc[], trail: Trail): Trail {
  return docs.reduceRight((inner, doc) => trails.tagged(doc, "carried", inner), trail);
}
