// What is wrong with the types that a root reaches, each with its member path.
import { Code } from "../diagnostics.js";
import type { Graph, Problem, Source, Vertex } from "../graph/graph.js";
import type { Loss } from "./json-forms.js";
import { pathOf, type Visit } from "./walk.js";

export interface LocatedProblem {
  problem: Problem;
  path: string;
}

/** The problems of the visited types. What a dependency fails to resolve is not the user's fault, and is one warning. */
export function reportsOf(graph: Graph, visits: ReadonlyMap<Vertex, Visit>): LocatedProblem[] {
  const reports: LocatedProblem[] = [];
  const unresolvedInDependencies: LocatedProblem[] = [];
  // A faulty tag is one fault, however many members inherit it or branches repeat it.
  const seenAt = new Set<string>();
  for (const visit of visits.values()) {
    for (const { id, path } of visit.outline.problems) {
      const problem = graph.problems[id]!;
      const { code, place, message, step = "" } = problem;
      const wholePath = () => pathOf(visit) + path + step;
      const key = `${place ? `${place.fileName} ${place.start}` : wholePath()} ${message}`;
      if (seenAt.has(key)) continue;
      seenAt.add(key);
      const isExcused = code === Code.unresolved && !(problem.isOwn ?? sourceOf(visit, path).isOwn);
      (isExcused ? unresolvedInDependencies : reports).push({ problem, path: wholePath() });
    }
  }
  const [first, ...others] = unresolvedInDependencies;
  if (!first) return reports;
  const where =
    others.length > 0 ? `here and in ${others.length} more, such as ${others.at(-1)!.path}` : "here";
  const message =
    `A dependency's declarations use a type that the compiler cannot resolve, so anything is accepted ${where}. ` +
    "If it comes from an optional package that you use, install that.";
  return [...reports, { ...first, problem: { ...first.problem, level: "warning", message } }];
}

/** A warning for each member or branch that the user's own source loses for want of a JSON form. */
export function warningsOf(graph: Graph, visit: Visit, losses: readonly Loss[]): LocatedProblem[] {
  const warnings = losses.flatMap(({ path, cause }): LocatedProblem[] => {
    const { isOwn, place } = sourceOf(visit, path);
    if (!isOwn) return [];
    const { formless } = graph.problems[cause.problemId]!;
    const what = cause.path ? `${formless} at its ${cause.path}` : formless;
    const message = `${what} has no JSON form, so the schema accepts no such value here. Change the type, or leave the member out with @ignore.`;
    return [
      { problem: { level: "warning", code: Code.noJsonForm, message, place }, path: pathOf(visit) + path },
    ];
  });
  return [...new Map(warnings.map((it) => [it.path + it.problem.message, it])).values()];
}

/** Who wrote the part of a visit at `path`. A list or a `Record` belongs to what holds it, and a root to the user. */
function sourceOf(visit: Visit, path: string): Source {
  for (let at: Visit | undefined = visit; at; path = at.step, at = at.parent) {
    const source = at.vertex.sourceAt?.(path);
    if (source) return source;
  }
  return { isOwn: true };
}
