// The pairs of subschemas that differ, and the causes in them. A pair that many paths reach is there once.
import { SITE } from "../../../runtime/validate/load/node.js";
import { remember } from "../../memoize.js";
import { allOf, ANYTHING, having, not, resolved } from "../nodes.js";
import type { Goal } from "../solver/answer.js";
import type { Cause, Difference, Pair } from "./differences.js";

export interface ChangeVertex {
  subject: Pair | Cause;
  /** From the pairs further out. The first is on the shortest path from a root. */
  edges: Edge[];
  isRoot: boolean;
}

export interface Edge extends Omit<Difference, "inner"> {
  outer: ChangeVertex;
}

/** The locations of the subschemas that differ, on the side that accepts a witness and on the other. */
export type Locations = [from: string[], to: string[]];

export function isCause(subject: Pair | Cause): subject is Cause {
  return "message" in subject;
}

export class ChangeGraph {
  private readonly byKey = new Map<string, ChangeVertex>();

  /** In the order of their making, with those that are made on the way. That makes a walk breadth first. */
  get vertices(): Iterable<ChangeVertex> {
    return this.byKey.values();
  }

  vertexOf(subject: Pair | Cause): ChangeVertex {
    const key = JSON.stringify([isCause(subject) && subject.message, originOf(subject)]);
    return remember(this.byKey, key, () => ({ subject, edges: [], isRoot: false }));
  }
}

export function originOf(subject: Pair | Cause): Locations {
  const { from, to } = isCause(subject) ? subject.origin : subject;
  return [locationsOf(from), locationsOf(to)];
}

/** Where the nodes were written, past plain references. Those that the solver made have no place. */
function locationsOf(nodes: Goal): string[] {
  const sites = new Set(nodes.map((node) => resolved(node)[SITE]));
  sites.delete(ANYTHING[SITE]);
  return [...sites].map(({ location }) => location);
}

/** The shortest path from a vertex out to a root, then those that leave it at one place. */
export function* pathsFrom(start: ChangeVertex): Generator<Edge[]> {
  const shortestFrom = (vertex: ChangeVertex) => {
    const edges: Edge[] = [];
    for (let at = vertex; !at.isRoot; at = at.edges[0]!.outer) edges.push(at.edges[0]!);
    return edges;
  };
  const shortest = shortestFrom(start);
  yield shortest;
  for (const [at, taken] of shortest.entries())
    for (const edge of (shortest[at - 1]?.outer ?? start).edges)
      if (edge !== taken) yield [...shortest.slice(0, at), edge, ...shortestFrom(edge.outer)];
}

/** The goal of a whole document that breaks because of a vertex, at the end of one path. */
export function goalAlong(vertex: ChangeVertex, path: readonly Edge[]): Goal {
  let { subject } = vertex;
  let goal: Goal = isCause(subject) ? [subject.node] : [...subject.from, not(allOf(subject.to))];
  for (const { outer, within, step } of path) {
    const { from, to } = outer.subject as Pair;
    // A cause is about the value that has the member, and a pair about the member's own value.
    const inner = step && !isCause(subject) ? [having(step.key, allOf(goal))] : goal;
    goal = [...from, ...within, ...inner, not(allOf(to))];
    subject = outer.subject;
  }
  return goal;
}

/** The vertices, and all from which a path leads to one of them. */
export function withOuter(vertices: readonly ChangeVertex[]): Set<ChangeVertex> {
  const all = new Set(vertices);
  for (const vertex of all) for (const { outer } of vertex.edges) all.add(outer);
  return all;
}
