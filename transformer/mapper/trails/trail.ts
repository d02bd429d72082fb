import type { Compiler, Copy, Declaration, MappedSyntax, Node, Type } from "../../compiler/port.js";
import type { Doc } from "../tags/doc.js";

/**
 * How a type was written, with its type parameters filled in. The checker forgets that a `string` was an
 * `Email`; a trail remembers. It never decides what a type is: it is matched against the checker's answer,
 * and only lends tags, names and order to the parts that it matches.
 */
export type Trail = Form & {
  /** Equal for trails that say the same. */
  readonly id: number;
  readonly depth: number;
  /** Whether something in it is unknown, so that one id may stand for types with different tags. */
  readonly isLoose?: boolean;
  /** The warning of a JSDoc `@typedef` that it is made from, whose tags are not read. */
  readonly unread?: Doc;
  /** The checker's type, where the syntax has no type parameter in it. */
  readonly known?: () => Type;
  readonly inCopy?: InCopy;
};

/** How to look up a trail's place in the branded copy. */
export interface InCopy {
  /** The syntax that the type was reached from, which decides the corrections that the copy needs. */
  origins: readonly Node[];
  /** Whether the place is inside one of several types that the real program has merged, and so may hold less. */
  isPartial?: boolean;
  /** `real` is the type at the place, which may be a union around the trail. */
  find(copy: Copy): { real: Type; branded: readonly Type[] } | undefined;
}

/** The checker's type, and how it was written. */
export interface Traced {
  type: Type;
  trail: Trail;
}

export type Form =
  /** A type with no tags, such as `string`. A literal in a union may have a comment. */
  | { kind: "exact"; comment?: Doc }
  /** Depends on a name that the compiler could not resolve. */
  | { kind: "unresolved"; name: Node }
  | { kind: "choice"; options: readonly Trail[] }
  | { kind: "intersection"; parts: readonly Trail[] }
  /** An alias or an enum. */
  | ({ kind: "alias"; body: () => Trail } & Applied)
  /** An interface or a class. */
  | ({ kind: "instance" } & Applied)
  | { kind: "tagged"; doc: Doc; role: TagRole; inner: Trail }
  | { kind: "array"; element: Trail }
  | { kind: "tuple"; elements: readonly { trail: Trail; rest: boolean }[] }
  | { kind: "object"; node: Node; scope: Scope }
  | { kind: "mapped"; syntax: MappedSyntax; scope: Scope }
  | { kind: "keys"; of: Trail }
  /** The key that a mapped type is at. */
  | { kind: "key"; name: string }
  /** Computed or inferred by the compiler. Its body is a hint of names and order, whose tags do not count. */
  | { kind: "derived"; body: () => Trail }
  /** A derived object that has been found in the branded copy, which has the tags of its members. */
  | { kind: "mirrored"; body: () => Trail; override?: Override }
  /** A derived type that is looked up in the branded copy on first use. */
  | { kind: "lazy"; body: () => Trail; hint: Trail }
  /** A type that only the copy has: the null of `@nullable`, or the literal in `Email | "none"`. */
  | { kind: "extra"; compiler: Compiler; type: Type; absorbedBy?: Type };

/** How the schema of a type differs from what the real program says, where that has merged several values. */
export type Override =
  /** No value is of this type here. */
  | { kind: "absent" }
  /** The values may break the constraints inside the type. */
  | { kind: "unproven" }
  /** The values lack the keywords of `Annotated` that are on the type. */
  | { kind: "unannotated"; trail: Trail }
  /** The values are of other types of the same shape. `realOf` gives the member that the checker kept for each. */
  | { kind: "twins"; trail: Trail; realOf: ReadonlyMap<Type, Type> };

export type TrailOf<Kind extends Trail["kind"]> = Extract<Trail, { kind: Kind }>;
/** A trail that stands around one other trail. */
export type Layer = TrailOf<"alias" | "tagged" | "derived" | "mirrored" | "lazy">;

interface Applied {
  declaration: Declaration;
  typeArguments: readonly Trail[];
  scope: () => Scope;
}

/**
 * How a doc comment came to a type. `direct`: it is the member's own. `indexed`: through `T[K]`. `branded`:
 * through the copy. The others give constraints, and no default or example: `inherited` from the member that
 * this one overrides, `carried` from a union that this one was split off, and `rebuilt` from a list or an object
 * that this one was mapped from.
 */
export type TagRole = "direct" | "indexed" | "branded" | "inherited" | "carried" | "rebuilt";

export function onlyConstrains(role: TagRole): boolean {
  return role === "inherited" || role === "carried" || role === "rebuilt";
}

/** What each type parameter in reach stands for. */
export interface Scope {
  /** Equal for scopes that say the same. */
  id(): number;
  readonly bindings: ReadonlyMap<string, Trail>;
}

export function isLayer(trail: Trail): trail is Layer {
  return trail.kind === "tagged" || "body" in trail;
}

export function isDerived(trail: Trail): trail is TrailOf<"derived" | "mirrored"> {
  return trail.kind === "derived" || trail.kind === "mirrored";
}

export function innerOf(trail: Layer): Trail {
  return trail.kind === "tagged" ? trail.inner : trail.body();
}

/** The options of a union, the parts of an intersection, or what an alias or a tag stands around. */
export function operandsOf(trail: Trail): readonly Trail[] {
  if (trail.kind === "choice") return trail.options;
  if (trail.kind === "intersection") return trail.parts;
  return isLayer(trail) && !isDerived(trail) ? [innerOf(trail)] : [];
}

export function isList(trail: Trail): trail is TrailOf<"array" | "tuple"> {
  return trail.kind === "array" || trail.kind === "tuple";
}

/** The trail inside all layers, which may be a mere hint. */
export function coreOf(trail: Trail): Trail {
  while (isLayer(trail)) trail = innerOf(trail);
  return trail;
}

/** As `coreOf`, but it stops before a hint. */
export function writtenCoreOf(trail: Trail): Trail {
  while (isLayer(trail) && !isDerived(trail)) trail = innerOf(trail);
  return trail;
}

/** The cores of all of a trail's options. */
export function leavesOf(trail: Trail, toCore: (trail: Trail) => Trail = coreOf): Trail[] {
  const core = toCore(trail);
  return core.kind === "choice" ? core.options.flatMap((option) => leavesOf(option, toCore)) : [core];
}

/** The unresolved name, if any, that keeps the checker from knowing this type. */
export function unresolvedIn(trail: Trail): Trail | undefined {
  if (trail.kind === "alias" || trail.kind === "tagged") return unresolvedIn(innerOf(trail));
  if (trail.kind === "choice") return trail.options.map(unresolvedIn).find(Boolean);
  return trail.kind === "unresolved" ? trail : undefined;
}

/** A trail for each of `count` elements. Around a spread of unknown length only the two ends are certain. */
export function align({ elements }: TrailOf<"tuple">, count: number): (Trail | undefined)[] {
  const rests = elements.flatMap(({ rest }, at) => (rest ? at : []));
  if (elements.length === count && rests.length < 2) return elements.map(({ trail }) => trail);
  const [head, tail] = [rests[0] ?? 0, elements.length - 1 - (rests.at(-1) ?? elements.length - 1)];
  return Array.from(
    { length: count },
    (_, at) => (at < head ? elements[at] : count - at <= tail ? elements.at(at - count) : undefined)?.trail,
  );
}
