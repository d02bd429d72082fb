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
  /** How deeply it is nested. Past a limit, a trail is given up as unknown. */
  readonly depth: number;
  /** Whether it holds an unknown part. Two such trails may have one id, and still differ in their tags. */
  readonly isLoose?: boolean;
  /** The warning of a JSDoc `@typedef` that it is made from, whose tags are not read. */
  readonly unread?: Doc;
  /** The checker's type, where the syntax has no type parameter in it. */
  readonly known?: () => Type;
  /** Where the branded copy has the same type, with the tags that syntax alone cannot give. */
  readonly inCopy?: InCopy;
};

/** How to look up a trail's place in the branded copy. */
export interface InCopy {
  /** The syntax that the type was reached from. The values behind it decide which copy is asked. */
  origins: readonly Node[];
  /** Whether the real program has merged several types here, and this is inside just one of them. */
  isPartial?: boolean;
  /** The types that the two programs have at the place. They may be unions, of which the trail is one member. */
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
  /** A union. */
  | { kind: "choice"; options: readonly Trail[] }
  | { kind: "intersection"; parts: readonly Trail[] }
  /** An alias or an enum. */
  | ({ kind: "alias"; body: () => Trail } & Applied)
  /** An interface or a class. */
  | ({ kind: "instance" } & Applied)
  /** A doc comment around the type that it applies to. */
  | { kind: "tagged"; doc: Doc; role: TagRole; inner: Trail }
  | { kind: "array"; element: Trail }
  | { kind: "tuple"; elements: readonly { trail: Trail; rest: boolean }[] }
  /** A `{ … }` type. */
  | { kind: "object"; node: Node; scope: Scope }
  | { kind: "mapped"; syntax: MappedSyntax; scope: Scope }
  /** A `keyof`. */
  | { kind: "keys"; of: Trail }
  /** The `K` of a mapped type, while one of its members is looked up. */
  | { kind: "key"; name: string }
  /** Computed or inferred by the compiler. Its body is only a hint: it gives names and order, and no tags. */
  | { kind: "derived"; body: () => Trail }
  /** A derived object that has been found in the branded copy, which has the tags of its members. */
  | { kind: "mirrored"; body: () => Trail; override?: Override }
  /** A derived type that is looked up in the branded copy on first use. */
  | { kind: "lazy"; body: () => Trail; hint: Trail }
  /** A member of a union that only the copy has: the null of `@nullable`, or the literal in `Email | "none"`. */
  | { kind: "extra"; compiler: Compiler; type: Type; absorbedBy?: Type };

/** How the schema of a type differs from what the real program says, where that has merged several values. */
export type Override =
  /** This member of a union comes from another of the merged values, and is left out here. */
  | { kind: "absent" }
  /** The values may break the constraints inside the type. */
  | { kind: "unproven" }
  /** The values lack the keywords of `Annotated` that are on the type. */
  | { kind: "unannotated"; trail: Trail }
  /** The checker kept one of several types of one shape. `realOf` leads from each of them to the kept one. */
  | { kind: "twins"; trail: Trail; realOf: ReadonlyMap<Type, Type> };

export type TrailOf<Kind extends Trail["kind"]> = Extract<Trail, { kind: Kind }>;
/** A trail that stands around one other trail. */
export type Layer = TrailOf<"alias" | "tagged" | "derived" | "mirrored" | "lazy">;

interface Applied {
  declaration: Declaration;
  typeArguments: readonly Trail[];
  scope: () => Scope;
}

/** How a doc comment came to a type. */
export type TagRole =
  /** It is the member's own. */
  | "direct"
  /** Through `T[K]`. */
  | "indexed"
  /** Through a brand in the copy. */
  | "branded"
  /** From the member that this one overrides. */
  | "inherited"
  /** From a type that this one is only a part of, such as a union. */
  | "carried"
  /** From the list or the object that this one was mapped from. */
  | "rebuilt";

/** Whether a doc in this role gives its constraints alone, and no default or example. */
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

/** The trail that a layer stands around. */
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

/** The trail inside all aliases, tags and derived types. Inside a derived type, that is only its hint. */
export function coreOf(trail: Trail): Trail {
  while (isLayer(trail)) trail = innerOf(trail);
  return trail;
}

/** As `coreOf`, but it stops at a derived type, so that the result's tags can be trusted. */
export function writtenCoreOf(trail: Trail): Trail {
  while (isLayer(trail) && !isDerived(trail)) trail = innerOf(trail);
  return trail;
}

/** The core of each member of a union, through nested unions. Any other trail has one leaf. */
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
