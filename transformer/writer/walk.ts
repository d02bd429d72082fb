import { Code, fail } from "../diagnostics.js";
import { type Vertex, LIST_OR_UNION } from "../graph/graph.js";
import { MAX_EXPANSIONS, MAX_TYPES } from "./limits.js";
import type { Outline, VertexEdge } from "./outline.js";

/** A vertex as one schema reaches it. */
export interface Visit {
  vertex: Vertex;
  outline: Outline;
  /** The visit that reached it first, and the path from there. */
  parent: Visit | undefined;
  step: string;
  /** Whether it can be reached from itself. */
  cyclic: boolean;
}

export interface WalkRoot {
  vertex: Vertex;
  /** Starts the member paths below it. */
  label: string;
}

interface WalkFrame {
  visit: Visit;
  next: number;
  /** Tarjan's numbering, which finds the cycles. */
  index: number;
  lowest: number;
}

/** A depth-first walk on a stack of its own. It gives the visits, or the vertex at which to cut. */
export function walk(
  roots: readonly WalkRoot[],
  outlineOf: (vertex: Vertex) => Outline,
  { mayBeEndless = true }: { mayBeEndless?: boolean } = {},
): Map<Vertex, Visit> | Vertex {
  const visits = new Map<Vertex, Visit>();
  const frames: WalkFrame[] = [];
  // Tarjan's stack: the visits whose strongly connected component is not yet complete.
  const unassigned: Visit[] = [];
  const pendingIndex = new Map<Vertex, number>();

  const enter = ({ target: vertex, path }: Pick<VertexEdge, "target" | "path">) => {
    const visit = {
      vertex,
      outline: outlineOf(vertex),
      parent: frames.at(-1)?.visit,
      step: path,
      cyclic: false,
    };
    frames.push({ visit, next: 0, index: visits.size, lowest: visits.size });
    pendingIndex.set(vertex, visits.size);
    visits.set(vertex, visit);
    unassigned.push(visit);
    if (visits.size > MAX_TYPES) {
      fail(
        Code.tooLarge,
        `${roots[0]!.label} reaches more than ${MAX_TYPES.toLocaleString("en")} types. Split it, or cut a branch off with @ignore.`,
      );
    }
  };

  for (const { vertex, label } of roots) {
    if (!visits.has(vertex)) enter({ target: vertex, path: label });
    for (let frame; (frame = frames.at(-1));) {
      const edge = frame.visit.outline.edges[frame.next++];
      if (!edge) {
        frames.pop();
        const outer = frames.at(-1);
        if (outer) outer.lowest = Math.min(outer.lowest, frame.lowest);
        if (frame.lowest < frame.index) continue;
        const component = unassigned.splice(unassigned.lastIndexOf(frame.visit));
        for (const visit of component) {
          pendingIndex.delete(visit.vertex);
          visit.cyclic ||= component.length > 1;
        }
      } else if (!visits.has(edge.target)) {
        enter(edge);
        const cut = mayBeEndless && frames.length % MAX_EXPANSIONS === 0 ? endlessOn(frames) : undefined;
        if (cut) return cut;
      } else {
        frame.visit.cyclic ||= edge.target === frame.visit.vertex;
        frame.lowest = Math.min(frame.lowest, pendingIndex.get(edge.target) ?? Infinity);
      }
    }
  }
  return visits;
}

/**
 * The vertex at which to cut an endless generic, so that its first level is kept. Such a path ends in nothing
 * but instances of generics, among which one generic, or only lists and unions, repeats many times.
 */
function endlessOn(frames: readonly WalkFrame[]): Vertex | undefined {
  const instances = new Map<string, Vertex[]>();
  let listsOrUnions: Vertex[] = [];
  let isInListsOrUnions = true;
  for (let at = frames.length - 1; at >= 0; at--) {
    const { vertex } = frames[at]!.visit;
    const family = vertex.family();
    if (family === undefined) break;
    isInListsOrUnions &&= family === LIST_OR_UNION;
    if (isInListsOrUnions) listsOrUnions.push(vertex);
    else if (family !== LIST_OR_UNION) instances.set(family, [...(instances.get(family) ?? []), vertex]);
  }
  if (listsOrUnions.length < 3 * MAX_EXPANSIONS) listsOrUnions = [];
  const endless = [listsOrUnions, ...instances.values()].filter((seen) => seen.length >= MAX_EXPANSIONS);
  return endless.at(-1)?.at(endless.at(-1) === listsOrUnions ? -3 : -2);
}

const MAX_PATH_STEPS = 40;

export function pathOf(visit: Visit): string {
  const steps: string[] = [];
  for (let current: Visit | undefined = visit; current; current = current.parent)
    if (current.step) steps.push(current.step);
  steps.reverse();
  if (steps.length > MAX_PATH_STEPS) steps.splice(MAX_PATH_STEPS / 2, steps.length - MAX_PATH_STEPS, "…");
  return steps.join("");
}
