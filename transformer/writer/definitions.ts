import { typesOf } from "../../runtime/schema/schema.js";
import { Code, fail } from "../diagnostics.js";
import { hasIdentity, type Vertex } from "../graph/graph.js";
import { MAX_INLINE_DEPTH, MAX_SIZE } from "./limits.js";
import type { Visit } from "./walk.js";

/** In a `set` (from `schemasOf`) and in a `bundle`, every definition is an entry that the user sees. */
export type Sharing = "auto" | "all" | "inline" | "external" | "set" | "bundle";

/** Above this many characters, a type that is used twice is shared even though it would not be by rule. */
const WORTH_SHARING: Record<Sharing, number> = {
  auto: 1000,
  all: 1000,
  set: 20_000,
  bundle: 20_000,
  inline: Infinity,
  external: Infinity,
};

export function isNamedObject({ vertex, outline }: Pick<Visit, "vertex" | "outline">): boolean {
  return vertex.naming !== "none" && typesOf(outline.body).includes("object");
}

/**
 * Chooses the visits that are referred to rather than written out in place. The roots are among them.
 * `size` estimates the characters of the result.
 */
export function chooseDefinitions(
  visits: Map<Vertex, Visit>,
  roots: readonly Vertex[],
  sharing: Sharing,
): { defined: Set<Vertex>; size: number } {
  const defined = new Set(roots);
  const definesObjects = sharing !== "auto" && sharing !== "inline";
  for (const visit of visits.values()) {
    const isNamed = visit.vertex.naming !== "none" && !isReference(visit);
    const isBundled = sharing === "bundle" && visit.vertex.naming !== "instance";
    if ((isNamed && (visit.cyclic || isBundled)) || (definesObjects && isNamedObject(visit)))
      defined.add(visit.vertex);
  }
  const order = childrenFirst(visits, defined);

  const references = new Map<Vertex, number>();
  for (const { outline } of order) for (const { target } of outline.edges) add(references, target, 1);
  const isShared = (visit: Visit, uses: number, size: number) => {
    if (uses < 2 || isReference(visit)) return false;
    if (hasIdentity(visit.outline.body) || size > WORTH_SHARING[sharing])
      return !isScalar(visit) || hasIdentity(visit.outline.body);
    return (sharing === "auto" || sharing === "all") && visit.vertex.naming !== "none" && !isScalar(visit);
  };
  const sizes = new Map<Vertex, number>();
  for (const visit of order) {
    const { vertex, outline } = visit;
    const size = outline.edges.reduce(
      (sum, { target }) => sum + (defined.has(target) ? 0 : sizes.get(target)!),
      outline.weight,
    );
    sizes.set(vertex, size);
    if (isShared(visit, references.get(vertex) ?? 0, size)) defined.add(vertex);
  }

  // What is written out in two places uses everything inside it twice.
  const uses = new Map<Vertex, number>();
  const depths = new Map<Vertex, number>();
  let total = 0;
  for (const visit of order.reverse()) {
    const { vertex, outline } = visit;
    const isTooDeep =
      (depths.get(vertex) ?? 0) > MAX_INLINE_DEPTH && outline.edges.length > 0 && !isReference(visit);
    if (isTooDeep || isShared(visit, uses.get(vertex) ?? 0, sizes.get(vertex)!)) defined.add(vertex);
    const [copies, depth] = defined.has(vertex) ? [1, 0] : [uses.get(vertex) ?? 0, depths.get(vertex) ?? 0];
    total += copies * outline.weight;
    for (const edge of outline.edges) {
      add(uses, edge.target, copies);
      depths.set(edge.target, Math.max(depths.get(edge.target) ?? 0, depth + edge.depth));
    }
  }
  return { defined, size: total };
}

export function checkSize(size: number, sharing: Sharing, label: string): void {
  if (size <= MAX_SIZE) return;
  const sharesNothing = WORTH_SHARING[sharing] === Infinity;
  const cure = sharesNothing
    ? 'Use refs: "auto" or schemasOf, which write each type once.'
    : "Split the type.";
  fail(Code.tooLarge, `The schema of ${label} would be larger than ${MAX_SIZE / 1e6} MB. ${cure}`);
}

export function failOnSelfReference(): never {
  return fail(
    Code.endless,
    "A type is defined as nothing but itself, through toJSON() or a module. Break the loop.",
  );
}

function add(counts: Map<Vertex, number>, vertex: Vertex, amount: number): void {
  counts.set(vertex, (counts.get(vertex) ?? 0) + amount);
}

/** An alias of another named type: a definition for it would be a `$ref` to a `$ref`. */
function isReference({ outline }: Visit): boolean {
  return outline.edges[0]?.depth === 0;
}

/** Reads better in place than behind a reference. */
function isScalar({ outline: { body, edges } }: Visit): boolean {
  return (
    edges.length === 0 &&
    !body.enum &&
    !body.anyOf &&
    !typesOf(body).some((type) => type === "object" || type === "array")
  );
}

/**
 * Orders the visits so that whatever is written out in place comes before the place. A cycle that no
 * definition breaks yet has no named type in it, and gets an unnamed one added to `defined`.
 */
function childrenFirst(visits: Map<Vertex, Visit>, defined: Set<Vertex>): Visit[] {
  const order: Visit[] = [];
  const isDone = new Map<Vertex, boolean>();
  for (const start of visits.values()) {
    if (isDone.has(start.vertex)) continue;
    const stack = [{ visit: start, next: 0 }];
    isDone.set(start.vertex, false);
    for (let frame; (frame = stack.at(-1));) {
      const target = frame.visit.outline.edges[frame.next++]?.target;
      if (!target) {
        isDone.set(frame.visit.vertex, true);
        order.push(stack.pop()!.visit);
      } else if (defined.has(target)) continue;
      else if (!isDone.has(target)) {
        isDone.set(target, false);
        stack.push({ visit: visits.get(target)!, next: 0 });
      } else if (!isDone.get(target)) {
        const cycle = stack.slice(stack.findIndex(({ visit }) => visit.vertex === target));
        const cutPoint = cycle.find(({ visit }) => !isReference(visit))?.visit.vertex;
        if (!cutPoint) failOnSelfReference();
        defined.add(cutPoint);
        if (cutPoint !== target) return childrenFirst(visits, defined);
      }
    }
  }
  return order;
}
