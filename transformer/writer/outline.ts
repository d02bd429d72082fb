import { forEachSubschema, mapSubschemas, pathStep } from "../../runtime/schema/schema.js";
import { isPlainScalar } from "../../runtime/targets/survey.js";
import {
  besideRef,
  type Fragment,
  type Graph,
  hasIdentity,
  overlay,
  type Vertex,
  withoutIdentity,
} from "../graph/graph.js";
import { remember } from "../memoize.js";

export interface VertexEdge {
  target: Vertex;
  /** The member path from the vertex to the reference. */
  path: string;
  /** How many subschemas down the reference stands. */
  depth: number;
}

/** What the writer needs to know of a vertex, whichever root reaches it. */
export interface Outline {
  body: Fragment;
  edges: VertexEdge[];
  problems: { id: number; path: string }[];
  /** About how many characters it takes, without what it refers to. */
  weight: number;
}

/** Outlines the vertices of a graph, each once. */
export class Outlines {
  private readonly known = new Map<Vertex, Outline>();

  constructor(
    readonly graph: Graph,
    private readonly context: "read" | "write" | undefined,
  ) {}

  of(vertex: Vertex): Outline {
    return remember(this.known, vertex, () => this.ofFragment(this.bodyOf(vertex)));
  }

  ofFragment(given: Fragment): Outline {
    const body = this.context ? this.inContext(given) : given;
    const outline: Outline = { body, edges: [], problems: [], weight: 0 };
    const visit = (schema: Fragment, path: string, depth: number): void => {
      const target = this.graph.targetOf(schema);
      if (target) outline.edges.push({ target, path, depth });
      schema["~problems"]?.forEach((id) => outline.problems.push({ id, path }));
      outline.weight += weightOf(schema);
      forEachSubschema(schema, (child, keyword, key) => {
        if (isPlainScalar(child)) outline.weight += weightOf(child);
        else visit(child, path + pathStep(keyword, key), depth + 1);
      });
    };
    visit(body, "", 0);
    return outline;
  }

  /** `type Patch = Partial<User>` takes the mapped type's body for its own, so that the definition is `Patch`. */
  private bodyOf(vertex: Vertex): Fragment {
    let body = this.graph.read(vertex)!;
    const seen = new Set([vertex]);
    for (
      let target;
      (target = this.graph.targetOf(body)) && !seen.has(target) && takesBodyOf(vertex, body, target);
    ) {
      seen.add(target);
      const inner = this.graph.read(target)!;
      body = overlay(hasIdentity(body) ? withoutIdentity(inner) : inner, besideRef(body));
    }
    return body;
  }

  /** Drops the members that only travel the other way. */
  private inContext(given: Fragment): Fragment {
    const schema: Fragment = mapSubschemas(given, (child) => this.inContext(child));
    if (!schema.properties) return schema;
    const oneWay = this.context === "read" ? "writeOnly" : "readOnly";
    const kept = Object.entries(schema.properties).filter(
      ([, member]) => this.graph.open(member)[oneWay] !== true,
    );
    const { required = [], ...rest } = schema;
    const properties = Object.fromEntries(kept);
    const stillRequired = required.filter(
      (name) => Object.hasOwn(properties, name) || !Object.hasOwn(given.properties!, name),
    );
    return stillRequired.length > 0
      ? { ...schema, properties, required: stillRequired }
      : { ...rest, properties };
  }
}

function weightOf({ description, pattern, enum: values }: Fragment): number {
  return 32 + (description?.length ?? 0) + (pattern?.length ?? 0) + 12 * (values?.length ?? 0);
}

function takesBodyOf(vertex: Vertex, body: Fragment, target: Vertex): boolean {
  if (hasIdentity(body)) return true;
  if (vertex.naming === "none" || target.naming === "declared") return false;
  return vertex.naming !== "alias" || target.naming !== "instance";
}
