import type { Compiler, Declaration, MappedSyntax, Member, Node, Type } from "../../compiler/port.js";
import { memoize, remember } from "../../memoize.js";
import { type Doc, readDoc } from "../tags/doc.js";

/**
 * How a type was written, with its type parameters filled in. The checker forgets that a `string` was an
 * `Email`; a trail remembers. It never decides what a type is: it is matched against the checker's answer,
 * and only lends tags, names and order to the parts that it matches.
 */
export type Trail = Form & {
  /** Equal for trails that say the same. */
  readonly id: number;
  readonly depth: number;
  /** The checker's type, where the syntax has no type parameter in it. */
  readonly known?: () => Type;
};

type Form =
  /** Could be anything: the syntax cannot be followed. */
  | { kind: "lost" }
  /** Has nothing to add to its known type. */
  | { kind: "exact" }
  /** Leans on a name that the compiler could not resolve. */
  | { kind: "unresolved"; name: Node }
  /** A union, or the branches of a conditional type that may have been taken. */
  | { kind: "choice"; options: readonly Trail[] }
  | { kind: "intersection"; parts: readonly Trail[] }
  /** An alias or an enum. */
  | ({ kind: "alias"; body: () => Trail } & Applied)
  /** An interface or a class. */
  | ({ kind: "instance" } & Applied)
  | { kind: "tagged"; doc: Doc; role: TagRole; inner: Trail }
  | { kind: "array"; element: Trail }
  | { kind: "tuple"; elements: readonly Element[] }
  | { kind: "object"; node: Node; scope: Scope }
  | { kind: "mapped"; syntax: MappedSyntax; scope: Scope }
  /** `keyof`, less what conditional types took out. */
  | { kind: "keys"; of: Trail; filters: readonly { pattern: Trail; keep: boolean }[] }
  /** The key that a mapped type is at. */
  | ({ kind: "key" } & Key)
  | { kind: "infer"; name: string; constrained: boolean };

export type TrailOf<Kind extends Trail["kind"]> = Extract<Trail, { kind: Kind }>;

interface Applied {
  declaration: Declaration;
  typeArguments: readonly Trail[];
  scope: () => Scope;
}

/**
 * How a doc comment came to a type. `direct`: it is the member's own. `indexed`: through `T[K]`.
 * `carried`: from a type that this one was split off or derived from, which lends constraints only.
 */
export type TagRole = "direct" | "indexed" | "carried";

export interface Element {
  trail: Trail;
  /** Stands for any number of elements. */
  rest: boolean;
}

export interface Key {
  name: string;
  /** The resolved member that is being asked about, if there is one. */
  member?: Member;
}

/** What each type parameter in reach stands for. */
export interface Scope {
  readonly id: number;
  readonly bindings: ReadonlyMap<string, Trail>;
}

/** Past this, type arguments are growing without end, and the checker alone is asked. */
const MAX_DEPTH = 40;

/** Makes trails, and holds what following them needs to remember. */
export class Trails {
  readonly lost: Trail;
  readonly nothing: Trail;
  readonly emptyScope: Scope = { id: 0, bindings: new Map() };
  readonly docOf: (declaration: Node) => Doc | undefined;
  /** The generic aliases whose bodies are being followed, outermost first. */
  unfolding: Declaration[] = [];
  /** Steps spent on the outermost of them. */
  steps = 0;
  private readonly ids = new Map<string, number>();
  private readonly cache = new Map<string, unknown>();

  constructor(readonly compiler: Compiler) {
    this.docOf = memoize((declaration: Node) => readDoc(compiler, declaration));
    this.lost = this.make({ kind: "lost" }, "");
    this.nothing = this.make({ kind: "choice", options: [] }, "");
  }

  cached<Value>(key: string, compute: () => Value): Value {
    return remember(this.cache, key, compute) as Value;
  }

  /** `detail` and `children` together tell this trail from every other of its kind. */
  make(form: Form, detail: string | number, children: readonly Trail[] = []): Trail {
    let depth = 0;
    let key = `${form.kind} ${detail}`;
    for (const child of children) {
      depth = Math.max(depth, child.depth + 1);
      key += ` ${child.id}`;
    }
    return depth > MAX_DEPTH ? this.lost : Object.assign(form, { id: this.idOf(key), depth });
  }

  exact(type: Type): Trail {
    if (this.compiler.shapeOf(type).kind === "never") return this.nothing;
    return { ...this.make({ kind: "exact" }, this.compiler.idOf(type)), known: () => type };
  }

  choice(given: readonly Trail[]): Trail {
    const options = distinct(given.flatMap((trail) => (trail.kind === "choice" ? trail.options : trail)));
    return options.length === 1 ? options[0]! : this.make({ kind: "choice", options }, "", options);
  }

  intersection(given: readonly Trail[]): Trail {
    const parts = distinct(given.flatMap((trail) => (trail.kind === "intersection" ? trail.parts : trail)));
    return parts.length === 1 ? parts[0]! : this.make({ kind: "intersection", parts }, "", parts);
  }

  tagged(doc: Doc, role: TagRole, inner: Trail): Trail {
    if (inner.kind === "tagged" && inner.doc === doc) return inner;
    const trail = this.make({ kind: "tagged", doc, role, inner }, `${role} ${this.compiler.idOf(doc.node)}`, [
      inner,
    ]);
    return trail === this.lost ? inner : trail;
  }

  array(element: Trail): Trail {
    return this.make({ kind: "array", element }, "", [element]);
  }

  tuple(elements: readonly Element[]): Trail {
    const trails = elements.map(({ trail }) => trail);
    return this.make({ kind: "tuple", elements }, elements.map(({ rest }) => Number(rest)).join(""), trails);
  }

  anyElement({ elements }: TrailOf<"tuple">): Trail {
    return this.choice(elements.map(({ trail }) => trail));
  }

  key({ name, member }: Key): Trail {
    const declaration = member?.declarations[0];
    return this.make(
      { kind: "key", name, member },
      `${declaration ? this.compiler.idOf(declaration) : 0} ${name}`,
    );
  }

  bind(outer: Scope, entries: Iterable<readonly [string, Trail]>): Scope {
    const bindings = new Map([...outer.bindings, ...entries]);
    if (bindings.size === 0) return this.emptyScope;
    let key = "scope";
    for (const [name, trail] of bindings) key += ` ${name}=${trail.id}`;
    return { id: this.idOf(key), bindings };
  }

  /** The scope at a node when nothing is known of the type parameters around it. */
  scopeAround(node: Node): Scope {
    const names = this.compiler.parametersAround(node);
    return this.bind(
      this.emptyScope,
      names.map((name) => [name, this.lost]),
    );
  }

  private idOf(key: string): number {
    return remember(this.ids, key, () => this.ids.size + 1);
  }
}

function distinct(trails: readonly Trail[]): Trail[] {
  const seen = new Set<number>();
  return trails.filter(({ id }) => !seen.has(id) && seen.add(id));
}

/** What a trail comes down to behind its aliases and tags. */
export function coreOf(trail: Trail): Trail {
  while (trail.kind === "alias" || trail.kind === "tagged") trail = innerOf(trail);
  return trail;
}

export function innerOf(trail: TrailOf<"alias" | "tagged">): Trail {
  return trail.kind === "alias" ? trail.body() : trail.inner;
}

/** The cores of all of a trail's options. */
export function leavesOf(trail: Trail): Trail[] {
  const core = coreOf(trail);
  return core.kind === "choice" ? core.options.flatMap(leavesOf) : [core];
}

/** The unresolved name, if any, that keeps the checker from knowing this type. */
export function unresolvedIn(trail: Trail): Trail | undefined {
  return leavesOf(trail).find((leaf) => leaf.kind === "unresolved");
}

/** The checker's types for a trail's options, if it has one for each. */
export function knownTypes(trail: Trail): Type[] | undefined {
  if (trail.known) return [trail.known()];
  if (trail.kind === "alias" || trail.kind === "tagged") return knownTypes(innerOf(trail));
  if (trail.kind !== "choice") return undefined;
  const types = trail.options.map(knownTypes);
  return types.every((type) => type !== undefined) ? types.flat() : undefined;
}
