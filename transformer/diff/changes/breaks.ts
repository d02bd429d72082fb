import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { not } from "../nodes.js";
import { type Found, type Unknown, unknown } from "../solver/answer.js";
import type { Solver } from "../solver/solver.js";
import { Differences } from "./differences.js";
import {
  type Edge,
  goalAlong,
  ChangeGraph,
  isCause,
  type Locations,
  originOf,
  pathsFrom,
  type ChangeVertex,
  withOuter,
} from "./graph.js";
import { type Direction, Wording } from "./wording.js";

/** A document's schema on the side that accepts a witness, and on the side that rejects it. */
export interface RootPair {
  from: SchemaNode;
  to: SchemaNode;
  /** In a bundle, the pointer to the definition. */
  definition?: string;
}

/** A break with its witness, or a possible one with the reason why it is undecided. */
export interface Break {
  root: RootPair;
  path: string[];
  /** The tags of the branches along the path, as in `kind is "card"`. */
  tags: string[];
  message: string;
  answer: Found | Unknown;
  origin: Locations;
}

/** How much of the work may go into finding causes. The rest is kept for their witnesses. */
const SHARE_FOR_CAUSES = 0.8;

/** How many paths to a cause are tried, if other branches of a union accept the values of the first. */
const MOST_PATHS = 12;

/**
 * Lists each cause once, at the shortest path where it shows in a whole document. The verdict does not rest
 * on that list: the solver gives it for each root, and a root that no listed cause explains is listed itself.
 * `shareOfWork` is the part of the budget that may be used up by the end.
 */
export function findBreaks(
  roots: readonly RootPair[],
  direction: Direction,
  solver: Solver,
  shareOfWork: number,
): Break[] {
  const wording = new Wording(direction);
  const graph = new ChangeGraph();
  const verdicts = new Map<ChangeVertex, { root: RootPair; answer: Found | Unknown }>();
  for (const root of roots) {
    const answer = solver.solve([root.from, not(root.to)]);
    if (answer.kind === "empty") continue;
    const vertex = graph.vertexOf({ from: [root.from], to: [root.to] });
    vertex.isRoot = true;
    if (!verdicts.has(vertex)) verdicts.set(vertex, { root, answer });
  }
  const unfinished = explore(graph, wording, solver, shareOfWork * SHARE_FOR_CAUSES);

  const breaks: Break[] = [];
  const listed: Record<Break["answer"]["kind"], ChangeVertex[]> = { found: [], unknown: [] };
  const list = (vertex: ChangeVertex, edges: Edge[], answer: Found | Unknown, message = wording.anything) => {
    const inwards = edges.toReversed();
    const { root } = verdicts.get(inwards[0]?.outer ?? vertex)!;
    const [path, tags] = [
      inwards.flatMap(({ step }) => step?.label ?? []),
      inwards.flatMap((edge) => edge.tags),
    ];
    breaks.push({ root, path, tags, message, answer, origin: originOf(vertex.subject) });
    listed[answer.kind].push(vertex);
  };

  for (const vertex of graph.vertices) {
    if (!isCause(vertex.subject)) continue;
    const proof = prove(vertex, solver);
    if (proof) list(vertex, proof.edges, proof.answer, vertex.subject.message);
  }
  for (const [reason, vertex] of unfinished) {
    const [edges] = pathsFrom(vertex);
    list(vertex, edges!, unknown(reason), "the comparison stopped here");
  }

  const [broken, unsure] = [withOuter(listed.found), withOuter(listed.unknown)];
  for (const [vertex, { answer }] of verdicts)
    if (!broken.has(vertex) && (answer.kind === "found" || !unsure.has(vertex))) list(vertex, [], answer);
  return breaks;
}

/** Fills the graph from its roots. Gives the first pair at which each limit was met, by the reason. */
function explore(
  graph: ChangeGraph,
  wording: Wording,
  solver: Solver,
  shareOfWork: number,
): Map<string, ChangeVertex> {
  const { budget } = solver.context;
  const unfinished = new Map<string, ChangeVertex>();
  for (const outer of graph.vertices) {
    if (isCause(outer.subject)) continue;
    const differences = new Differences(outer.subject, wording, solver.context);
    const failure =
      budget.spent > budget.limit * shareOfWork ? unknown(budget.reason) : solver.run(differences.find());
    if (failure && !unfinished.has(failure.reason)) unfinished.set(failure.reason, outer);
    for (const { inner, ...edge } of differences.found) graph.vertexOf(inner).edges.push({ ...edge, outer });
  }
  return unfinished;
}

/** Looks for a whole document in which a cause shows. `undefined` if it shows on none of the paths tried. */
function prove(vertex: ChangeVertex, solver: Solver): { answer: Found | Unknown; edges: Edge[] } | undefined {
  let undecided;
  let left = MOST_PATHS;
  for (const edges of pathsFrom(vertex)) {
    const answer = solver.solve(goalAlong(vertex, edges));
    if (answer.kind === "found") return { answer, edges };
    if (answer.kind === "unknown") undecided ??= { answer, edges };
    if (--left === 0) break;
  }
  return undecided;
}
