// Matches trails against the checker's types. A piece is one part of an intersection, or a type that is none.
import type { Compiler, Shape, Type } from "../../compiler/port.js";
import { PairMap } from "../../memoize.js";
import { indexSignatures, lookUp } from "./lookup.js";
import { candidatesFor, sourceOf } from "./shortlist.js";
import type { Trails } from "./store.js";
import { align, innerOf, isLayer, leavesOf, type Trail, type TrailOf } from "./trail.js";

/** How far into elements and type arguments a match is checked. */
const MAX_NESTING = 3;

/** Up to this many members, a union may be compared with another pair by pair. */
const FEW = 8;

const OBJECT_KINDS = new Set<Shape["kind"]>([
  "object",
  "array",
  "tuple",
  "function",
  "intersection",
  "nonPrimitive",
]);
const OPEN_KINDS = new Set<Shape["kind"]>(["any", "unknown", "unresolved", "unbound"]);

export function isPrimitive(compiler: Compiler, type: Type): boolean {
  const { kind } = compiler.shapeOf(type);
  return !OBJECT_KINDS.has(kind) && !OPEN_KINDS.has(kind);
}

/**
 * The members of the checker's union that a trail stands for. The checker drops `"none"` from `Email | "none"`,
 * which to it is one `string`, so such a literal is put back.
 */
export function select(trails: Trails, trail: Trail, members: ReadonlySet<Type>, nesting = 0): Type[] {
  const { compiler } = trails;
  if (trail.known) {
    const own = compiler.unionMembers(trail.known());
    const [only] = members;
    const isLarge = members.size === 1 && own.length > FEW && !isPrimitive(compiler, only!);
    if (isLarge && trails.cached(own, () => new Set(own)).has(only!)) return [only!];
    const found = own.filter((member) => members.has(member) || isAbsorbed(compiler, member, members));
    if (found.length < own.length) found.push(...duplicatesAmong(compiler, own, members));
    if (found.length > 0 || members.size !== 1 || !own.some((type) => mayBeDuplicate(compiler, only!, type)))
      return found;
  }
  switch (trail.kind) {
    case "derived":
    case "unresolved":
      return [...members];
    case "exact":
      return [];
    case "extra":
      return trail.absorbedBy && members.has(trail.absorbedBy) ? [trail.absorbedBy] : [];
    case "choice":
      return [...new Set(trail.options.flatMap((option) => select(trails, option, members, nesting)))];
    case "object":
    case "mapped": {
      const node = trail.kind === "object" ? trail.node : trail.syntax.node;
      const isAlike = (type: Type) => sourceOf(compiler, type) === node && !lacksKey(trails, trail, type);
      const alike = candidatesFor(trails, trail, members).filter(isAlike);
      return alike.length < 2 && nesting === 0
        ? alike
        : alike.filter((type) => hasSameMembers(trails, trail, type, nesting));
    }
  }
  if (!isLayer(trail))
    return candidatesFor(trails, trail, members).filter((type) => fits(trails, trail, type, nesting));
  return trail.kind === "tagged" && trail.role === "direct"
    ? [...members]
    : select(trails, innerOf(trail), members, nesting);
}

/** Whether a trail stands for a type that is no union. */
export function standsFor(trails: Trails, trail: Trail, type: Type, nesting = 0): boolean {
  const ask = () => select(trails, trail, new Set([type]), nesting).includes(type);
  return nesting > 0 ? ask() : (trails.matches.get(trail, type) ?? trails.matches.set(trail, type, ask()));
}

/** The checker flattens intersections, so a piece may come from inside a part that is one itself. */
export function isInPart(trails: Trails, trail: Trail, piece: Type): boolean {
  const { compiler } = trails;
  if (!trail.known)
    return leavesOf(trail).some((leaf) =>
      leaf.kind === "intersection"
        ? leaf.parts.some((part) => isInPart(trails, part, piece))
        : standsFor(trails, leaf, piece),
    );
  const pieces = allPiecesOf(trails, trail.known());
  return (
    pieces.has(piece) ||
    [...pieces].some((other) => mayBeDuplicate(compiler, piece, other) && standsFor(trails, trail, piece))
  );
}

/** Stricter than `isInPart`, which may go by the generic alone and take `Partial<A>` for `Partial<B>`. */
export function isSurelyInPart(trails: Trails, trail: Trail, piece: Type): boolean {
  if (trail.known) return allPiecesOf(trails, trail.known()).has(piece);
  return leavesOf(trail).some((leaf) => {
    if (leaf.kind === "intersection") return leaf.parts.some((part) => isSurelyInPart(trails, part, piece));
    const isAnonymous = leaf.kind === "object" || leaf.kind === "mapped";
    return isInPart(trails, leaf, piece) && (!isAnonymous || hasSameMembers(trails, leaf, piece, 0));
  });
}

function allPiecesOf(trails: Trails, type: Type): ReadonlySet<Type> {
  const { idOf, intersectionParts, unionMembers } = trails.compiler;
  return trails.cached(`pieces ${idOf(type)}`, () => new Set(unionMembers(type).flatMap(intersectionParts)));
}

/** The checker sometimes duplicates a type, only to give it another alias. */
function mayBeDuplicate(compiler: Compiler, a: Type, b: Type): boolean {
  const { kind } = compiler.shapeOf(a);
  if (kind !== compiler.shapeOf(b).kind)
    return OPEN_KINDS.has(kind) || OPEN_KINDS.has(compiler.shapeOf(b).kind);
  if (kind === "intersection")
    return compiler.intersectionParts(a).length === compiler.intersectionParts(b).length;
  return kind === "object"
    ? sourceOf(compiler, a) === sourceOf(compiler, b)
    : kind === "array" || kind === "tuple";
}

/** The instance of a generic may hold a duplicate of a type that its declaration names. */
export function isDuplicate(compiler: Compiler, a: Type, b: Type): boolean {
  const [ours, theirs] = [compiler.intersectionParts(a), compiler.intersectionParts(b)];
  const originOf = (piece: Type) => sourceOf(compiler, piece) ?? piece;
  const isAlike =
    ours.length === theirs.length && ours.every((it, at) => originOf(it) === originOf(theirs[at]!));
  return isAlike && compiler.isAssignable(a, b) && compiler.isAssignable(b, a);
}

/** The members of a small union that are duplicates of those of `own` that it lacks. */
function duplicatesAmong(compiler: Compiler, own: readonly Type[], members: ReadonlySet<Type>): Type[] {
  if (members.size < 2 || members.size > FEW || own.length > FEW) return [];
  const missing = own.filter((type) => !members.has(type));
  return [...members].filter(
    (member) => !own.includes(member) && missing.some((it) => isDuplicate(compiler, it, member)),
  );
}

const absorbers = new WeakMap<ReadonlySet<Type>, Type[]>();

/** Whether the checker has dropped a literal from a union for a wider member, such as `string`. */
function isAbsorbed(compiler: Compiler, type: Type, members: ReadonlySet<Type>): boolean {
  if (!compiler.isKind(type, "literal", "template", "casing")) return false;
  const isWide = (member: Type) => compiler.isKind(member, "string", "number", "bigint", "template");
  if (!absorbers.has(members)) absorbers.set(members, [...members].filter(isWide));
  return absorbers.get(members)!.some((member) => compiler.isAssignable(type, member));
}

/** Whether a trail stands for every member of a type. */
function covers(trails: Trails, trail: Trail | undefined, type: Type, nesting: number): boolean {
  const { compiler } = trails;
  if (!trail || nesting >= MAX_NESTING || trail.known?.() === type) return true;
  // Instances of one generic ask this of the same large argument over and over.
  const verdicts = trails.cached(`covers at ${nesting}`, () => new PairMap<number, Type, boolean>());
  const known = verdicts.get(trail.id, type);
  if (known !== undefined) return known;
  const members = compiler.unionMembers(type).filter((member) => {
    const { kind } = compiler.shapeOf(member);
    return kind !== "undefined" && !OPEN_KINDS.has(kind);
  });
  const found = new Set(select(trails, trail, new Set(members), nesting + 1));
  const isCovered = members.every((member) => found.has(member));
  return verdicts.set(trail.id, type, isCovered);
}

function fits(
  trails: Trails,
  trail: TrailOf<"array" | "tuple" | "instance" | "intersection" | "keys" | "key">,
  type: Type,
  nesting: number,
): boolean {
  const { compiler } = trails;
  const shape = compiler.shapeOf(type);
  const coverAll = (parts: readonly (Trail | undefined)[], types: readonly Type[]) =>
    types.every((inner, at) => covers(trails, parts[at], inner, nesting));
  switch (trail.kind) {
    case "array":
      return shape.kind === "array" && coverAll([trail.element], [shape.element]);
    case "tuple": {
      const hasRest = trail.elements.some(({ rest }) => rest);
      if (shape.kind !== "tuple")
        return hasRest && shape.kind === "array" && coverAll(align(trail, 1), [shape.element]);
      const types = shape.elements.map((element) => element.type);
      return (
        (hasRest || types.length === trail.elements.length) && coverAll(align(trail, types.length), types)
      );
    }
    case "instance":
      return (
        sourceOf(compiler, type) === trail.declaration &&
        coverAll(trail.typeArguments, compiler.typeArgumentsOf(type))
      );
    case "intersection": {
      const isFrom = (piece: Type) => trail.parts.some((part) => standsFor(trails, part, piece, nesting));
      return (
        isFrom(type) ||
        (shape.kind === "intersection" &&
          shape.parts.every((piece) => isFrom(piece) || isInPart(trails, trail, piece)))
      );
    }
    case "keys":
      return isPrimitive(compiler, type) && shape.kind !== "null";
    case "key":
      return shape.kind === "literal" && `${shape.value}` === trail.name;
  }
}

/** Whether a mapped type over one literal key, as in `{ [K in "id"]: T }`, cannot have made `type`. */
function lacksKey(trails: Trails, trail: TrailOf<"object" | "mapped">, type: Type): boolean {
  if (trail.kind === "object" || trail.syntax.newName) return false;
  const keys = trails.follow(trail.syntax.keys, trail.scope);
  const key = keys.kind === "exact" && keys.known ? trails.compiler.shapeOf(keys.known()) : undefined;
  return key?.kind === "literal" && !trails.compiler.hasProperty(type, `${key.value}`);
}

/** Tells apart the instances of one generic `{ … }` or mapped type. */
function hasSameMembers(
  trails: Trails,
  trail: TrailOf<"object" | "mapped">,
  type: Type,
  nesting: number,
): boolean {
  const { compiler } = trails;
  const keys = trail.kind === "mapped" ? trails.follow(trail.syntax.keys, trail.scope) : undefined;
  return (
    compiler
      .indexesOf(type)
      .every(({ value }) =>
        indexSignatures(trails, trail).some((index) => covers(trails, index.value, value, nesting)),
      ) &&
    compiler.membersOf(type).every((member) => {
      const source =
        keys?.kind === "keys" ? lookUp(trails, keys.of, member.declaredName, "indexed") : undefined;
      if (source?.declarations.length && member.declarations.length > 0)
        return source.declarations.includes(member.declarations[0]!);
      const found = lookUp(trails, trail, member.declaredName, "indexed");
      return (
        found !== undefined && (member.kind === "method" || covers(trails, found.trail, member.type, nesting))
      );
    })
  );
}
