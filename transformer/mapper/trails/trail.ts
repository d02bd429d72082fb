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
  /** The checker's type, where the syntax has no type parameter in it. */
  readonly known?: () => Type;
  readonly inCopy?: InCopy;
};

/** The type at a trail's place, or of the union around it, and what the branded copy has there, if that can be asked. */
export type InCopy = (copy: Copy) => { real: Type; branded: readonly Type[] } | undefined;

/** The checker's type, and how it was written. */
export interface Traced {
  type: Type;
  trail: Trail;
}

export type Form =
  /** Has nothing to add to its known type, but for the comment on a literal in a union. */
  | { kind: "exact"; comment?: Doc }
  /** Leans on a name that the compiler could not resolve. */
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
  | { kind: "mirrored"; body: () => Trail }
  /** A derived type that is looked up in the branded copy on first use. */
  | { kind: "lazy"; body: () => Trail; hint: Trail }
  /** A type that only the copy has: the null of `@nullable`, or the literal in `Email | "none"`. */
  | { kind: "extra"; compiler: Compiler; type: Type; absorbedBy?: Type };

export type TrailOf<Kind extends Trail["kind"]> = Extract<Trail, { kind: Kind }>;
export type Wrapper = TrailOf<"alias" | "tagged" | "derived" | "mirrored" | "lazy">;

interface Applied {
  declaration: Declaration;
  typeArguments: readonly Trail[];
  scope: () => Scope;
}

/**
 * How a doc comment came to a type. `direct`: it is the member's own. `indexed`: through `T[K]`. `branded`:
 * through the copy. The other two lend constraints only: `inherited` from the member that this one overrides,
 * and `carried` from a type that this one was split off or mapped from.
 */
export type TagRole = "direct" | "indexed" | "branded" | "inherited" | "carried";

/** What each type parameter in reach stands for. */
export interface Scope {
  /** Equal for scopes that say the same. */
  id(): number;
  readonly bindings: ReadonlyMap<string, Trail>;
}

export function isWrapper(trail: Trail): trail is Wrapper {
  return trail.kind === "tagged" || "body" in trail;
}

export function isDerived(trail: Trail): trail is TrailOf<"derived" | "mirrored"> {
  return trail.kind === "derived" || trail.kind === "mirrored";
}

export function innerOf(trail: Wrapper): Trail {
  return trail.kind === "tagged" ? trail.inner : trail.body();
}

/** What a trail comes down to behind its aliases and tags, going by hints where it has to. */
export function coreOf(trail: Trail): Trail {
  while (isWrapper(trail)) trail = innerOf(trail);
  return trail;
}

/** As `coreOf`, but it stops before a hint. */
export function writtenCoreOf(trail: Trail): Trail {
  while (isWrapper(trail) && !isDerived(trail)) trail = innerOf(trail);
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
