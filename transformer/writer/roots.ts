import { besideRef, type Fragment, overlay, type Vertex } from "../graph/graph.js";
import { failOnSelfReference } from "./definitions.js";
import { findDuplicates } from "./duplicates.js";
import type { Outline, Outlines } from "./outline.js";
import type { Reachable } from "./reachable.js";

export interface SchemaRoot {
  label: string;
  /** The first vertex on the way that is more than a reference. */
  vertex: Vertex;
  /** That vertex, the aliases that lead to it, and their duplicates. */
  aliases: Set<Vertex>;
  /** With the annotations of those aliases. */
  outline: Outline;
}

export function rootOf(outlines: Outlines, fragment: Fragment, label: string): SchemaRoot {
  const { graph } = outlines;
  const chain: Vertex[] = [];
  let body = fragment;
  for (let next; (next = graph.targetOf(body));) {
    if (chain.includes(next)) failOnSelfReference();
    chain.push(next);
    body = overlay(graph.read(next)!, besideRef(body));
  }
  const vertex =
    chain.at(-1) ?? graph.targetOf(graph.add({ naming: "none", family: () => undefined }, () => fragment))!;
  return { label, vertex, aliases: new Set([...chain, vertex]), outline: outlines.ofFragment(body) };
}

/** `root` is the one that has `vertex` among its aliases, if any has. */
export function outlineAt(outlines: Outlines, root: SchemaRoot | undefined, vertex: Vertex): Outline {
  if (!root) return outlines.of(vertex);
  return root.vertex === vertex ? root.outline : outlines.ofFragment({ $ref: root.vertex.ref });
}

/**
 * What `reach` finds, once each root has taken its duplicates for aliases. In `type A = Frozen<Tree>`, some
 * compilers make `A` and the mapped type inside it two types and others one, and the schema must not differ.
 */
export function reachFrom(
  outlines: Outlines,
  roots: readonly SchemaRoot[],
  reach: () => Reachable,
): Reachable {
  const found = reach();
  const rootsBy = new Map<Vertex, SchemaRoot>();
  for (const root of roots) {
    if (![...root.aliases].some(({ isMapped }) => isMapped)) continue;
    for (const vertex of root.aliases) if (!rootsBy.has(vertex)) rootsBy.set(vertex, root);
  }
  if (rootsBy.size === 0) return found;
  const suspects = [...found.visits.values()]
    .filter(({ vertex, cyclic }) => cyclic && vertex.naming !== "declared" && !rootsBy.has(vertex))
    .map(({ vertex }) => vertex);
  if (suspects.length === 0) return found;

  // The roots' own vertices come first, so that they stand for the rest.
  const outlined = [...new Set([...rootsBy.keys(), ...found.visits.keys()])].map((vertex) => {
    const outline = outlines.of(vertex);
    const edges = outline.edges.map((edge) => ({ ...edge, target: found.representativeOf(edge.target) }));
    return { vertex, outline: { ...outline, edges } };
  });
  const firsts = findDuplicates(outlined, () => false);
  const duplicates = suspects.filter((vertex) => rootsBy.has(firsts.get(vertex)!));
  for (const vertex of duplicates) rootsBy.get(firsts.get(vertex)!)!.aliases.add(vertex);
  return duplicates.length > 0 ? reachFrom(outlines, roots, reach) : found;
}
