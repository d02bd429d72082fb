import { Code } from "../diagnostics.js";
import type { Fragment, Problem, Vertex } from "../graph/graph.js";
import { findDuplicates } from "./duplicates.js";
import { hasFormlessPart, JsonForms, type Loss } from "./json-forms.js";
import type { Outline, Outlines } from "./outline.js";
import { type LocatedProblem, reportsOf, warningsOf } from "./reports.js";
import { type Visit, walk, type WalkRoot } from "./walk.js";

export interface Reachable {
  /** In the order of first sight. */
  visits: Map<Vertex, Visit>;
  /** Of several vertices that would be written alike, the one that is written for all. */
  representativeOf(vertex: Vertex): Vertex;
  /** Takes out of a root's own body what has been taken out of the visits. */
  prune(body: Fragment): Fragment;
  reports: LocatedProblem[];
}

export interface ReachOptions {
  roots: readonly WalkRoot[];
  outlineOf(vertex: Vertex): Outline;
  /** Under `relaxed`, what has no JSON form stays, and accepts anything. */
  mode: "strict" | "relaxed";
}

const ENDLESS: Problem = {
  level: "relaxable",
  code: Code.endless,
  message:
    "This generic type expands for ever: each level refers to a new instance of it, so no finite schema exists. " +
    'Make the recursion reuse its type arguments, or accept anything from here on with mode: "relaxed".',
};

/** Finds all that the roots reach, and what is wrong with it. */
export function findReachable(outlines: Outlines, { roots, outlineOf, mode }: ReachOptions): Reachable {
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
  const needsPruning =
    mode === "strict" && [...all.values()].some((it) => hasFormlessPart(graph, it.outline));
  const kept = needsPruning
    ? withoutFormless(outlines, roots, all)
    : { visits: all, prune: (body: Fragment) => body, reports: reportsOf(graph, all) };
  return { ...kept, ...withoutDuplicates(roots, kept.visits) };
}

/** A walk over outlines that are made from those of an earlier one, and so are known to end. */
function walkAgain(roots: readonly WalkRoot[], outlineOf: (vertex: Vertex) => Outline): Map<Vertex, Visit> {
  return walk(roots, outlineOf, { mayBeEndless: false }) as Map<Vertex, Visit>;
}

function withoutFormless(
  outlines: Outlines,
  roots: readonly WalkRoot[],
  all: Map<Vertex, Visit>,
): Omit<Reachable, "representativeOf"> {
  const { graph } = outlines;
  const forms = new JsonForms(graph, all);
  const lossesIn = new Map<Vertex, Loss[]>();
  const visits = walkAgain(roots, (vertex) => {
    const { outline } = all.get(vertex)!;
    if (!forms.affects(outline)) return outline;
    lossesIn.set(vertex, []);
    return outlines.ofFragment(forms.prune(outline.body, lossesIn.get(vertex)));
  });

  // Only a root is an error for having no JSON form.
  const errors = roots.flatMap(({ vertex, label }) => {
    const causes = forms.causesOf(all.get(vertex)!.outline.body);
    if (causes.length > 0) lossesIn.delete(vertex);
    return causes.map(({ problemId, path }) => ({ problem: graph.problems[problemId]!, path: label + path }));
  });
  const warnings = [...lossesIn].flatMap(([vertex, losses]) =>
    warningsOf(graph, visits.get(vertex)!, losses),
  );
  const others = reportsOf(graph, visits).filter(({ problem }) => !problem.formless);
  return { visits, prune: (body) => forms.prune(body), reports: [...errors, ...others, ...warnings] };
}

function withoutDuplicates(
  roots: readonly WalkRoot[],
  all: Map<Vertex, Visit>,
): Pick<Reachable, "visits" | "representativeOf"> {
  const rootVertices = new Set(roots.map(({ vertex }) => vertex));
  const duplicates = findDuplicates(all.values(), (vertex) => rootVertices.has(vertex));
  const representativeOf = (vertex: Vertex) => duplicates.get(vertex) ?? vertex;
  const withRepresentatives = (vertex: Vertex): Outline => {
    const { outline } = all.get(vertex)!;
    const edges = outline.edges.map((edge) => ({ ...edge, target: representativeOf(edge.target) }));
    return { ...outline, edges };
  };
  return { visits: duplicates.size === 0 ? all : walkAgain(roots, withRepresentatives), representativeOf };
}
