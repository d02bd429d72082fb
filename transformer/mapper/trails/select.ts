import type { Compiler, Type } from "../../compiler/port.js";
import { followWritten } from "./follow.js";
import { indexSignatures } from "./indexed.js";
import { lookUp } from "./lookup.js";
import { membersNear, optionsNear, sourceOf } from "./shortlist.js";
import { coreOf, type Element, innerOf, knownTypes, type Trail, type TrailOf, type Trails } from "./trail.js";

/** How far into elements and type arguments a match is checked. */
const MAX_NESTING = 3;

const OBJECT_KINDS = new Set(["object", "array", "tuple", "function", "intersection", "nonPrimitive"]);
const OPEN_KINDS = new Set(["any", "unknown", "unresolved", "unbound"]);

export function isPrimitive(compiler: Compiler, type: Type): boolean {
  const { kind } = compiler.shapeOf(type);
  return !OBJECT_KINDS.has(kind) && !OPEN_KINDS.has(kind);
}

/**
 * The members of a resolved union that a trail stands for. It also gives back a literal that the checker
 * dropped for a wider member, since in `Email | "none"` that member is not as wide as it looks.
 */
export function select(trails: Trails, trail: Trail, members: ReadonlySet<Type>, nesting = 0): Type[] {
  const { compiler } = trails;
  if (trail.known) {
    const found = sharedMembers(trails, trail.known(), members);
    if (found.length > 0 || members.size > 1) return found;
    const [only] = members;
    if (!only || !compiler.unionMembers(trail.known()).some((type) => mayBeCopy(compiler, only, type)))
      return [];
  }
  switch (trail.kind) {
    case "lost":
    case "unresolved":
    case "infer":
      return [...members];
    case "exact":
      return [];
    case "choice": {
      const found = new Set<Type>();
      for (const option of trail.options)
        for (const type of select(trails, option, members, nesting)) found.add(type);
      return [...found];
    }
    case "alias":
    case "tagged":
      return trail.kind === "tagged" && trail.role === "direct"
        ? [...members]
        : select(trails, innerOf(trail), members, nesting);
    case "object":
    case "mapped": {
      const node = trail.kind === "object" ? trail.node : trail.syntax.node;
      const alike = membersNear(trails, trail, members).filter(
        (type) => compiler.shapeOf(type).kind === "object" && compiler.literalNodeOf(type) === node,
      );
      return alike.length < 2 && nesting === 0
        ? alike
        : alike.filter((type) => hasSameMembers(trails, trail, type, nesting));
    }
    case "intersection":
      return (
        commonLiterals(trails, trail, members) ??
        membersNear(trails, trail, members).filter((type) => fits(trails, trail, type, nesting))
      );
    default: {
      const near =
        trail.kind === "instance" || trail.kind === "tuple"
          ? membersNear(trails, trail, members)
          : [...members];
      return near.filter((type) => fits(trails, trail, type, nesting));
    }
  }
}

function sharedMembers({ compiler, memberSetOf }: Trails, type: Type, members: ReadonlySet<Type>): Type[] {
  const own = compiler.unionMembers(type);
  if (own.length > 4 * members.size && wideMembers(compiler, members).length === 0)
    return [...members].filter((member) => memberSetOf(type).has(member));
  return own.filter((member) => members.has(member) || isAbsorbed(compiler, member, members));
}

/** What is left of `Level & number`, where a wider member of the union has swallowed it. */
function commonLiterals(
  trails: Trails,
  { parts }: TrailOf<"intersection">,
  members: ReadonlySet<Type>,
): Type[] | undefined {
  const { compiler } = trails;
  const sides = parts.map(knownTypes);
  if (!sides.every((side) => side !== undefined)) return undefined;
  const isSwallowed = (type: Type) => !members.has(type) && isAbsorbed(compiler, type, members);
  const values = (side: readonly Type[]) =>
    side.flatMap(compiler.unionMembers).filter((type) => compiler.shapeOf(type).kind !== "undefined");
  const narrow = sides.map(values).find((side) => side.length > 0 && side.every(isSwallowed));
  const isCommon = (type: Type) =>
    sides.every((side) => side.some((other) => compiler.isAssignable(type, other)));
  return narrow?.every(isCommon) ? narrow : undefined;
}

/** The checker sometimes makes a second copy of a type, only to give it another alias. */
function mayBeCopy(compiler: Compiler, a: Type, b: Type): boolean {
  const { kind } = compiler.shapeOf(a);
  if (kind !== compiler.shapeOf(b).kind)
    return OPEN_KINDS.has(kind) || OPEN_KINDS.has(compiler.shapeOf(b).kind);
  if (kind === "intersection")
    return compiler.intersectionParts(a).length === compiler.intersectionParts(b).length;
  return kind === "object"
    ? sourceOf(compiler, a) === sourceOf(compiler, b)
    : kind === "array" || kind === "tuple";
}

const absorbers = new WeakMap<ReadonlySet<Type>, Type[]>();

function isAbsorbed(compiler: Compiler, type: Type, members: ReadonlySet<Type>): boolean {
  const { kind } = compiler.shapeOf(type);
  if (kind !== "literal" && kind !== "template" && kind !== "casing") return false;
  return wideMembers(compiler, members).some((member) => compiler.isAssignable(type, member));
}

function wideMembers(compiler: Compiler, members: ReadonlySet<Type>): Type[] {
  let wide = absorbers.get(members);
  if (!wide) {
    wide = [...members].filter((member) =>
      /^(string|number|bigint|template)$/.test(compiler.shapeOf(member).kind),
    );
    absorbers.set(members, wide);
  }
  return wide;
}

/** Whether a trail stands for every member of a type. */
function covers(trails: Trails, trail: Trail, type: Type, nesting: number): boolean {
  const { compiler } = trails;
  if (nesting >= MAX_NESTING) return true;
  const members = compiler.unionMembers(type).filter((member) => {
    const { kind } = compiler.shapeOf(member);
    return kind !== "undefined" && !OPEN_KINDS.has(kind);
  });
  const found = new Set(select(trails, trail, new Set(members), nesting + 1));
  return members.every((member) => found.has(member));
}

function fits(
  trails: Trails,
  trail: TrailOf<"array" | "tuple" | "instance" | "intersection" | "keys" | "key">,
  type: Type,
  nesting: number,
): boolean {
  const { compiler } = trails;
  const shape = compiler.shapeOf(type);
  switch (trail.kind) {
    case "array":
      return shape.kind === "array" && covers(trails, trail.element, shape.element, nesting);
    case "tuple": {
      if (shape.kind !== "tuple" && shape.kind !== "array") return false;
      const types = shape.kind === "array" ? [shape.element] : shape.elements.map((element) => element.type);
      if (
        !trail.elements.some(({ rest }) => rest) &&
        (shape.kind === "array" || types.length !== trail.elements.length)
      )
        return false;
      return align(trails, trail.elements, types.length).every((element, at) =>
        covers(trails, element, types[at]!, nesting),
      );
    }
    case "instance":
      return (
        shape.kind === "object" &&
        compiler.declarationOf(type) === trail.declaration &&
        compiler
          .typeArgumentsOf(type)
          .every((argument, at) => covers(trails, trail.typeArguments[at]!, argument, nesting))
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

/** Whether a trail stands for a type that is no union. */
export function standsFor(trails: Trails, trail: Trail, type: Type, nesting = 0): boolean {
  const ask = () => select(trails, trail, new Set([type]), nesting).includes(type);
  if (nesting > 0 || trails.unfolding.length > 0) return ask();
  return trails.matches.get(trail, type) ?? trails.matches.set(trail, type, ask());
}

/** The checker flattens intersections, so a piece may come from inside a part that is one itself. */
export function isInPart(trails: Trails, trail: Trail, piece: Type): boolean {
  const { compiler } = trails;
  const ask = () => {
    const core = coreOf(trail);
    const inner = (part: Trail) => isInPart(trails, part, piece);
    if (core.kind === "choice") return optionsNear(trails, core, [piece]).some(inner);
    if (core.kind === "intersection") return core.parts.some(inner);
    const known = core.kind === "exact" ? compiler.unionMembers(core.known!()) : [];
    return (
      known.some((type) => compiler.intersectionParts(type).includes(piece)) || standsFor(trails, core, piece)
    );
  };
  return trails.pieces.get(trail, piece) ?? trails.pieces.set(trail, piece, ask());
}

/** Tells apart the instances of one generic `{ … }` or mapped type. */
function hasSameMembers(
  trails: Trails,
  trail: TrailOf<"object" | "mapped">,
  type: Type,
  nesting: number,
): boolean {
  const { compiler } = trails;
  const keys = trail.kind === "mapped" ? followWritten(trails, trail.syntax.keys, trail.scope) : undefined;
  const indexes = compiler.indexesOf(type);
  const signatures = indexes.length > 0 ? indexSignatures(trails, trail) : [];
  return (
    indexes.every(({ value }) =>
      signatures.some((signature) => covers(trails, signature.value, value, nesting)),
    ) &&
    compiler.membersOf(type).every((member) => {
      const key = { name: member.name, member };
      const sources =
        keys?.kind === "keys" ? lookUp(trails, keys.of, key, "indexed")?.declarations : undefined;
      if (sources?.length && member.declarations.length > 0) return sources.includes(member.declarations[0]!);
      const found = lookUp(trails, trail, key, "indexed");
      return (
        found !== undefined && (member.kind === "method" || covers(trails, found.trail, member.type, nesting))
      );
    })
  );
}

/** A trail for each of `count` elements. Around a spread of unknown length only the two ends are certain. */
export function align(trails: Trails, elements: readonly Element[], count: number): Trail[] {
  const rests = elements.flatMap(({ rest }, at) => (rest ? at : []));
  if (elements.length === count && rests.length < 2) return elements.map(({ trail }) => trail);
  const [head, tail] = [rests[0] ?? 0, elements.length - 1 - (rests.at(-1) ?? elements.length - 1)];
  return Array.from({ length: count }, (_, at) => {
    const fromEnd = count - at;
    return (
      (at < head ? elements[at] : fromEnd <= tail ? elements.at(-fromEnd) : undefined)?.trail ?? trails.lost
    );
  });
}
