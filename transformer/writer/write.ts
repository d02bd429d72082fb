import { forEachSubschema, type SchemaObject } from "../../runtime/schema/schema.js";
import { claimName } from "../../runtime/targets/references.js";
import { Code, fail } from "../diagnostics.js";
import { type Fragment, hasIdentity, type Vertex } from "../graph/graph.js";
import { checkSize, chooseDefinitions, isNamedObject, type Sharing } from "./definitions.js";
import { MAX_SIZE } from "./limits.js";
import { assignNames, pointerTo } from "./names.js";
import type { Outline, Outlines } from "./outline.js";
import { render } from "./render.js";
import { findReachable, type ReachOptions } from "./reachable.js";
import { RepeatedMembers } from "./repeated-members.js";
import type { LocatedProblem } from "./reports.js";
import { outlineAt, reachFrom, rootOf, type SchemaRoot } from "./roots.js";

export interface WriteOptions {
  refs: Exclude<Sharing, "set" | "bundle">;
  refPrefix: string;
  mode: ReachOptions["mode"];
}

/** A named type that a schema refers to or holds. */
export interface Dependency {
  name: string;
  file: string;
}

export interface Written<Result> {
  /** Writing is put off until the reports are known to hold no error. */
  result(): Result;
  reports: LocatedProblem[];
  dependencies(): Dependency[];
}

/** One self-contained 2020-12 schema. Its root is written in place, and is `#` to itself. */
export function writeSchema(
  outlines: Outlines,
  fragment: Fragment,
  label: string,
  { refs, refPrefix, mode }: WriteOptions,
): Written<SchemaObject> {
  const root = rootOf(outlines, fragment, label);
  const isExternal = (vertex: Vertex) =>
    refs === "external" &&
    !root.aliases.has(vertex) &&
    isNamedObject({ vertex, outline: outlines.of(vertex) });
  const { visits, representativeOf, reports } = reachFrom(outlines, [root], () =>
    findReachable(outlines, {
      roots: [root],
      mode,
      outlineOf: (vertex) =>
        isExternal(vertex)
          ? { ...outlines.of(vertex), edges: [], problems: [] }
          : outlineAt(outlines, root.aliases.has(vertex) ? root : undefined, vertex),
    }),
  );
  const others = [...visits.values()].filter(({ vertex }) => !root.aliases.has(vertex));

  const result = () => {
    const { defined, size } = chooseDefinitions(visits, [root.vertex], refs);
    const mustShareMembers = size > MAX_SIZE && (refs === "auto" || refs === "all");
    const members = mustShareMembers ? new RepeatedMembers(visits.values()) : undefined;
    checkSize(size - (members?.savings ?? 0), refs, label);
    const names = assignNames(
      others.filter(({ vertex }) => defined.has(vertex)),
      new Map(),
      [],
      refPrefix,
    );
    // The definitions to write, by name. Writing one may add more.
    const bodies = new Map<string, Fragment>();
    const referenceTo = (vertex: Vertex) => {
      const name = names.get(vertex);
      if (name === undefined) return root.aliases.has(vertex) ? "#" : undefined;
      if (refs === "external" && vertex.naming !== "none")
        return refPrefix + encodeURIComponent(name.slice(refPrefix.length));
      bodies.set(name, visits.get(vertex)!.outline.body);
      return pointerTo(name);
    };
    const taken = new Set(names.values());
    const referenceToMember = (member: Fragment, key: string) =>
      members?.referenceTo(member, () => {
        const name = claimName(`${refPrefix}member.${key}`, taken);
        bodies.set(name, member);
        return pointerTo(name);
      });
    const placement = { representativeOf, referenceTo, referenceToMember, bodyOf: bodyIn(outlines, visits) };
    const write = (body: Fragment) => render(outlines.graph, placement, body);
    const schema = write(visits.get(root.vertex)!.outline.body);
    const $defs = new Map<string, SchemaObject>();
    for (const [name, body] of bodies) $defs.set(name, write(body));
    return withUniqueIds(
      label,
      $defs.size > 0 ? { ...schema, $defs: Object.fromEntries($defs) } : schema,
      visits.values(),
    );
  };
  return { result, reports, dependencies: () => dependenciesOf(others.map(({ vertex }) => vertex)) };
}

/**
 * A 2020-12 schema for each root and for each named object that they reach, which refer to `#/$defs/Name`.
 * A bundle has one for each enum and alias too.
 */
export function writeSet(
  outlines: Outlines,
  fragments: ReadonlyMap<string, Fragment>,
  { refPrefix, mode }: Omit<WriteOptions, "refs">,
  sharing: "set" | "bundle" = "set",
): Written<Record<string, SchemaObject>> {
  const roots = [...fragments].map(([label, fragment]) => rootOf(outlines, fragment, label));
  // Of two names for one type, others refer to the one that it was declared with.
  const owners = [...roots].sort(
    (a, b) => Number(b.vertex.name?.() === b.label) - Number(a.vertex.name?.() === a.label),
  );
  const ownerOf = new Map<Vertex, SchemaRoot>();
  const { visits, representativeOf, prune, reports } = reachFrom(outlines, owners, () => {
    for (const root of owners)
      for (const vertex of root.aliases) if (!ownerOf.has(vertex)) ownerOf.set(vertex, root);
    return findReachable(outlines, {
      roots,
      mode,
      outlineOf: (vertex) => outlineAt(outlines, ownerOf.get(vertex), vertex),
    });
  });
  const fixed = new Map([...ownerOf].map(([vertex, { label }]) => [vertex, label]));

  const result = () => {
    const rootVertices = roots.map(({ vertex }) => vertex);
    const { defined, size } = chooseDefinitions(visits, rootVertices, sharing);
    checkSize(size, sharing, "these types");
    const reached = [...visits.values()].filter(({ vertex }) => defined.has(vertex) && !fixed.has(vertex));
    const names = assignNames(reached, fixed, fragments.keys(), refPrefix);
    const referenceTo = (vertex: Vertex) => (names.has(vertex) ? pointerTo(names.get(vertex)!) : undefined);
    const write = (body: Fragment) =>
      render(outlines.graph, { representativeOf, referenceTo, bodyOf: bodyIn(outlines, visits) }, body);
    return Object.fromEntries([
      ...roots.map(({ label, outline }) => [label, write(prune(outline.body))] as const),
      ...reached.map(({ vertex, outline }) => [names.get(vertex)!, write(outline.body)] as const),
    ]);
  };
  return {
    result,
    reports,
    dependencies: () => dependenciesOf([...visits.keys()].filter((vertex) => !fixed.has(vertex))),
  };
}

function bodyIn(
  outlines: Outlines,
  visits: ReadonlyMap<Vertex, { outline: Outline }>,
): (vertex: Vertex) => Fragment {
  return (vertex) => (visits.get(vertex)?.outline ?? outlines.of(vertex)).body;
}

function dependenciesOf(vertices: readonly Vertex[]): Dependency[] {
  const named = vertices.filter(({ naming }) => naming !== "none");
  const list = named.map(({ chosenName, name, fileName }) => ({
    name: chosenName?.() ?? name!(),
    file: fileName!,
  }));
  return [...new Map(list.map((dependency) => [JSON.stringify(dependency), dependency])).values()];
}

/** Two instances of a generic with an `@id` would make a schema that no validator loads. */
function withUniqueIds(
  label: string,
  schema: SchemaObject,
  visits: Iterable<{ outline: Outline }>,
): SchemaObject {
  if (![...visits].some(({ outline }) => hasIdentity(outline.body))) return schema;
  const seen = new Set<string>();
  const check = (inner: SchemaObject): void => {
    for (const id of [inner.$id, inner.$anchor && `#${inner.$anchor}`]) {
      if (id && seen.has(id))
        fail(Code.nameClash, `Two types in ${label} have the id "${id}". Give each its own @id or @anchor.`);
      if (id) seen.add(id);
    }
    forEachSubschema(inner, check);
  };
  check(schema);
  return schema;
}
