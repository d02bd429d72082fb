// A schema accepts the JSON values of a type. So what has no JSON form, such as a promise, drops out of its union or
// must be absent, and an object that requires it has no JSON form either.
import { mapSubschemas, pathStep, type Subschema, typesOf } from "../../runtime/schema/schema.js";
import { type Fragment, type Graph, NEVER, type Vertex } from "../graph/graph.js";
import { remember } from "../memoize.js";
import type { Outline } from "./outline.js";

/** Why a type has no JSON form: the problem of something that it needs, and the member path to that. */
export interface Cause {
  problemId: number;
  path: string;
}

/** A part that was taken out of a schema, at `path`. */
export interface Loss {
  path: string;
  cause: Cause;
}

/** Knows which of some vertices have no JSON form, and takes them out of schemas. */
export class JsonForms {
  private readonly formless = new Map<Vertex, Cause>();

  constructor(
    private readonly graph: Graph,
    visits: ReadonlyMap<Vertex, { outline: Outline }>,
  ) {
    const referrers = new Map<Vertex, Vertex[]>();
    const suspects = new Set<Vertex>();
    for (const [vertex, { outline }] of visits) {
      for (const { target } of outline.edges) remember(referrers, target, () => []).push(vertex);
      if (hasFormlessPart(graph, outline)) suspects.add(vertex);
    }
    // A set's iterator also reaches what is added on the way.
    for (const vertex of suspects) {
      suspects.delete(vertex);
      const [cause] = this.formless.has(vertex) ? [] : this.causesOf(visits.get(vertex)!.outline.body);
      if (!cause) continue;
      this.formless.set(vertex, cause);
      for (const referrer of referrers.get(vertex) ?? []) suspects.add(referrer);
    }
  }

  /** Whether there is anything to take out of an outline. */
  affects(outline: Outline): boolean {
    return (
      hasFormlessPart(this.graph, outline) || outline.edges.some(({ target }) => this.formless.has(target))
    );
  }

  /** Why a schema has no JSON form. The list is empty if it has one. */
  causesOf(schema: Subschema | undefined): Cause[] {
    if (typeof schema !== "object") return [];
    const problemId = (schema as Fragment)["~problems"]?.find((id) => this.graph.problems[id]!.formless);
    if (problemId !== undefined) return [{ problemId, path: "" }];
    const target = this.graph.targetOf(schema);
    const inTarget = target && this.formless.get(target);
    if (inTarget) return [inTarget];

    const inParts = neededParts(schema).flatMap(({ part, step }) =>
      this.causesOf(part).map((cause) => ({ ...cause, path: step + cause.path })),
    );
    const branches = schema.anyOf ?? schema.oneOf ?? [];
    const hasBranchLeft = branches.some((branch) => this.causesOf(branch).length === 0);
    return hasBranchLeft ? inParts : [...inParts, ...this.causesOf(branches[0])];
  }

  /** The schema with `never` for each part that has no JSON form. Those parts are added to `losses`. */
  prune(schema: Fragment, losses: Loss[] = [], path = ""): Fragment {
    const pruned = mapSubschemas(schema, (part, keyword, key) => {
      const partPath = path + pathStep(keyword, key);
      const [cause] = this.causesOf(part);
      if (!cause) return this.prune(part, losses, partPath);
      losses.push({ path: partPath, cause });
      return keyword === "items" || keyword === "additionalProperties" ? false : NEVER;
    });
    const { items, ...rest } = pruned;
    return items === false && !pruned.prefixItems ? { ...rest, maxItems: 0 } : pruned;
  }
}

export function hasFormlessPart(graph: Graph, { problems }: Outline): boolean {
  return problems.some(({ id }) => graph.problems[id]!.formless);
}

/** The subschemas that every value of a schema has a value for. */
function neededParts(schema: Fragment): { part: Subschema | undefined; step: string }[] {
  const { allOf = [], properties = {}, required = [], prefixItems = [], items, minItems = 0 } = schema;
  const needed = allOf.map((part): ReturnType<typeof neededParts>[number] => ({ part, step: "" }));
  const type = typesOf(schema).join();
  if (type === "object") {
    for (const name of required) needed.push({ part: properties[name], step: pathStep("properties", name) });
  } else if (type === "array") {
    for (const [at, part] of prefixItems.slice(0, minItems).entries())
      needed.push({ part, step: pathStep("prefixItems", at) });
    if (minItems > prefixItems.length) needed.push({ part: items, step: pathStep("items") });
  }
  return needed;
}
