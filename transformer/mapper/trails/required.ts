// How `@required` fares under mapped types, on a member or as a list of names on the object.
import type { Doc } from "../tags/doc.js";
import { basesOf, lookUp, ownDocs, ownersOf } from "./lookup.js";
import type { Trails } from "./store.js";
import { coreOf, operandsOf, type Trail } from "./trail.js";

/** Whether a mapped type on the way to a member has made it optional, as `Partial` does. */
export function isMadeOptional(trails: Trails, owner: Trail, name: string): boolean {
  const core = coreOf(owner);
  const inAny = (others: readonly Trail[]) => others.some((other) => isMadeOptional(trails, other, name));
  if (core.kind === "intersection") return inAny(core.parts);
  if (core.kind === "instance") {
    const isOwn = core.declaration.nodes.some((node) => trails.compiler.bodyOf(node).members.has(name));
    return !isOwn && inAny(basesOf(trails, core));
  }
  if (core.kind !== "mapped" || !lookUp(trails, core, name, "direct")) return false;
  const { optionality, keys } = core.syntax;
  return optionality === "keep"
    ? inAny(ownersOf(trails, trails.follow(keys, core.scope)))
    : optionality === "add";
}

/** The names that `@required [...]` lists for an object, or for one that it is mapped from. */
export function listedAsRequired(trails: Trails, owner: Trail): readonly string[] {
  const sourcesOf = (): readonly Trail[] => {
    if (owner.kind === "instance") return basesOf(trails, owner);
    if (owner.kind !== "mapped") return owner.kind === "choice" ? [] : operandsOf(owner);
    const { optionality, template, newName, parameter } = owner.syntax;
    if (optionality === "add" || newName || !template) return [];
    // The `T` of each `T[K]`, since the keys of `Pick<T, "a">` do not lead back to it.
    const indexed = trails.compiler.objectsIndexedBy(template, parameter);
    return indexed.map((object) =>
      trails.follow(object, trails.bind(owner.scope, [[parameter, trails.unknown]])),
    );
  };
  return trails.cached(`required ${owner.id}`, () => {
    const constraints = ownDocs(trails, owner).flatMap((doc) => doc.constraints);
    const own = constraints.flatMap(({ keyword, value }) =>
      keyword === "required" ? (value as string[]) : [],
    );
    return [...own, ...sourcesOf().flatMap((source) => listedAsRequired(trails, source))];
  });
}

/** A doc without its `@required [...]`. A mapped type asks `listedAsRequired` for each member instead. */
export function withoutRequiredList(trails: Trails, doc: Doc): Doc {
  const constraints = doc.constraints.filter(({ keyword }) => keyword !== "required");
  if (constraints.length === doc.constraints.length) return doc;
  return trails.cached(`not required ${trails.compiler.idOf(doc)}`, () => ({ ...doc, constraints }));
}
