import { Code, fail } from "../diagnostics.js";
import { type Problem, type Vertex, LIST_OR_UNION } from "../graph/graph.js";
import { findDuplicates } from "./duplicates.js";
import { GrowthWatch, RowWatch } from "./growth.js";
import { MAX_EXPANSIONS, MAX_TYPES } from "./limits.js";
import type { VertexEdge, Outline, Outlines } from "./outline.js";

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

export interface LocatedProblem {
  problem: Problem;
  path: string;
}

export interface Reachable {
  /** In the order of first sight. */
  visits: Map<Vertex, Visit>;
  /** Of several vertices that would be written alike, the one that is written for all. */
  representativeOf(vertex: Vertex): Vertex;
  reports: LocatedProblem[];
}

export interface ReachOptions {
  /** `label` starts the member paths below a root. */
  roots: readonly { vertex: Vertex; label: string }[];
  outlineOf(vertex: Vertex): Outline;
}

const ENDLESS: Problem = {
  level: "relaxable",
  code: Code.endless,
  message:
    "This generic type expands for ever: each level refers to a new instance of it, so no finite schema exists. " +
    'Make the recursion reuse its type arguments, or accept anything from here on with mode: "relaxed".',
};

/** Finds all that the roots reach, and what is wrong with it. */
export function findReachable(outlines: Outlines, { roots, outlineOf }: ReachOptions): Reachable {
  const { graph } = outlines;
  // A type that turns out to be endless is cut off near its start, and the walk begins again.
  const cuts = new Map<Vertex, Outline>();
  const walkAll = (): Map<Vertex, Visit> => {
    const result = walk(roots, (vertex) => cuts.get(vertex) ?? outlineOf(vertex));
    if (result instanceof Map) return result;
    cuts.set(result, outlines.ofFragment(graph.report({}, [ENDLESS])));
    return walkAll();
  };
  const all = walkAll();

  const rootVertices = new Set(roots.map(({ vertex }) => vertex));
  const duplicates = findDuplicates(all.values(), (vertex) => rootVertices.has(vertex));
  const representativeOf = (vertex: Vertex) => duplicates.get(vertex) ?? vertex;
  const withRepresentatives = (vertex: Vertex): Outline => {
    const { outline } = all.get(vertex)!;
    return {
      ...outline,
      edges: outline.edges.map((edge) => ({ ...edge, target: representativeOf(edge.target) })),
    };
  };
  const visits =
    duplicates.size === 0
      ? all
      : (walk(roots, withRepresentatives, { mayBeEndless: false }) as Map<Vertex, Visit>);
  return { visits, representativeOf, reports: reportsOf(outlines, all) };
}

interface WalkFrame {
  visit: Visit;
  next: number;
  /** Tarjan's numbering, which finds the cycles. */
  index: number;
  lowest: number;
}

/** A depth-first walk on a stack of its own. It gives the visits, or the vertex at which to cut. */
function walk(
  roots: ReachOptions["roots"],
  outlineOf: (vertex: Vertex) => Outline,
  { mayBeEndless = true } = {},
): Map<Vertex, Visit> | Vertex {
  const visits = new Map<Vertex, Visit>();
  const frames: WalkFrame[] = [];
  // Tarjan's stack: the visits whose strongly connected component is not yet complete.
  const unassigned: Visit[] = [];
  const pendingIndex = new Map<Vertex, number>();

  const growth = new GrowthWatch();
  const rows = new RowWatch();
  const toVisitFrom = ({ visit, next }: WalkFrame) =>
    [...new Set(visit.outline.edges.slice(next).map(({ target }) => target))].filter((it) => !visits.has(it));
  const ancestors = () =>
    frames.map((frame) => ({ vertex: frame.visit.vertex, hasMoreToVisit: toVisitFrom(frame).length > 0 }));
  const isRunaway = ({ visit: { vertex }, index }: WalkFrame, outer: WalkFrame | undefined) => {
    const size = visits.size - index;
    if (growth.isRunaway(vertex, index, size, ancestors)) return true;
    return outer && rows.isRunaway(outer.visit.vertex, vertex, size, visits.size, () => toVisitFrom(outer));
  };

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
        `${roots[0]!.label} reaches more than ${MAX_TYPES} types. Split it, or cut a branch off with @ignore.`,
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
        if (isRunaway(frame, outer)) {
          const cause = `${label} holds a generic that multiplies at each level, and at that rate reaches more than ${MAX_TYPES} types.`;
          fail(Code.tooLarge, `${cause} Make it smaller, or cut a branch off with @ignore.`);
        }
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

function reportsOf({ graph }: Outlines, visits: Map<Vertex, Visit>): LocatedProblem[] {
  const reports: LocatedProblem[] = [];
  // A faulty tag is one fault, however many members inherit it or branches repeat it.
  const seenAt = new Set<string>();
  for (const visit of visits.values()) {
    for (const { id, path } of visit.outline.problems) {
      const problem = graph.problems[id]!;
      const { place, message, step = "" } = problem;
      const wholePath = () => pathOf(visit) + path + step;
      const key = `${place ? `${place.fileName} ${place.start}` : wholePath()} ${message}`;
      if (seenAt.has(key)) continue;
      seenAt.add(key);
      reports.push({ problem, path: wholePath() });
    }
  }
  return reports;
}
