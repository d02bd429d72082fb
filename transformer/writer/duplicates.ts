import { REF_PREFIX, type Vertex } from "../graph/graph.js";
import { remember } from "../memoize.js";
import type { Outline } from "./outline.js";

interface OutlinedVertex {
  vertex: Vertex;
  outline: Outline;
}

/**
 * Finds the vertices that would be written alike, cycles and all, and maps each to the first of its kind.
 * Whether two equal types are one object is up to each compiler version, and must not show in a schema.
 */
export function findDuplicates(
  all: Iterable<OutlinedVertex>,
  isUnique: (vertex: Vertex) => boolean,
): Map<Vertex, Vertex> {
  const candidates = [...all].filter(({ vertex }) => vertex.naming !== "declared" && !isUnique(vertex));
  // The cheap facts come first, so that only a few bodies are ever spelled out.
  let groups = split([candidates], ({ vertex, outline }) => {
    const name = vertex.naming === "none" ? "" : `${vertex.naming} ${vertex.name!()} ${vertex.fileName}`;
    return `${outline.weight} ${outline.edges.length} ${name}`;
  });
  groups = split(groups, ({ outline }) => shapeOf(outline));

  for (;;) {
    const firsts = new Map(groups.flatMap((group) => group.map(({ vertex }) => [vertex, group[0]!.vertex])));
    const finer = split(groups, ({ outline }) =>
      outline.edges.map(({ target }) => (firsts.get(target) ?? target).ref).join(),
    );
    const isStable =
      finer.length === groups.length && finer.every((group, at) => group.length === groups[at]!.length);
    if (isStable) return firsts;
    groups = finer;
  }
}

/** Splits each group by a key, and drops whatever is left alone. */
function split(
  groups: readonly OutlinedVertex[][],
  keyOf: (candidate: OutlinedVertex) => string,
): OutlinedVertex[][] {
  return groups.flatMap((group) => {
    const byKey = new Map<string, OutlinedVertex[]>();
    if (group.length > 1)
      for (const candidate of group) remember(byKey, keyOf(candidate), () => []).push(candidate);
    return [...byKey.values()].filter((part) => part.length > 1);
  });
}

const LOCAL_REFERENCE = new RegExp(`(?<="\\$ref":"${REF_PREFIX})\\d+`, "g");
const shapes = new WeakMap<Outline, string>();

/** A body with its references left blank. */
function shapeOf(outline: Outline): string {
  let shape = shapes.get(outline);
  if (shape === undefined) {
    shape = JSON.stringify(outline.body).replace(LOCAL_REFERENCE, "");
    shapes.set(outline, shape);
  }
  return shape;
}
