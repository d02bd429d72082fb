import type { Compiler, Declaration, MappedSyntax, Member, Node, Type } from "../../compiler/port.js";
import { lazy, memoize, PairMap, remember } from "../../memoize.js";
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
  /** In `...infer Tail`, the trail is the list and not its element. */
  isWhole?: boolean;
}

export interface Key {
  name: string;
  /** The resolved member that is being asked about, if there is one. */
  member?: Member;
}

/** What each type parameter in reach stands for. */
export interface Scope {
  /** Equal for scopes that say the same. */
  id(): number;
  readonly bindings: ReadonlyMap<string, Trail>;
}

/** Past this, type arguments are growing without end, and the checker alone is asked. */
const MAX_DEPTH = 40;

/** Makes trails, and holds what following them needs to remember. */
export class Trails {
  readonly lost: Trail;
  readonly nothing: Trail;
  readonly emptyScope: Scope = { id: () => 0, bindings: new Map() };
  readonly docOf: (declaration: Node) => Doc | undefined;
  /** The generic aliases whose bodies are being followed, outermost first. */
  unfolding: Declaration[] = [];
  /** Steps spent on the outermost of them. */
  steps = 0;
  /** Whether one option of a union is being followed. */
  isInUnion = false;
  /** The trails of type nodes, by scope. */
  readonly written: PairMap<number, Node, Trail> = new PairMap();
  /** The trails of named types that have no type parameter in reach. */
  readonly named: Map<Declaration, Trail> = new Map();
  /** Whether a trail stands for a type, and whether it holds a piece of an intersection. */
  readonly matches: PairMap<Trail, Type, boolean> = new PairMap();
  readonly pieces: PairMap<Trail, Type, boolean> = new PairMap();
  readonly memberSetOf: (union: Type) => ReadonlySet<Type>;
  readonly exact: (type: Type) => Trail;
  private readonly ids = new Map<string, number>();
  private readonly cache = new Map<string, unknown>();

  constructor(readonly compiler: Compiler) {
    this.docOf = memoize((declaration: Node) => readDoc(compiler, declaration));
    this.memberSetOf = memoize((union: Type) => new Set(compiler.unionMembers(union)));
    this.lost = this.make({ kind: "lost" }, "");
    this.nothing = this.make({ kind: "choice", options: [] }, "");
    this.exact = memoize((type: Type) =>
      compiler.shapeOf(type).kind === "never"
        ? this.nothing
        : { kind: "exact", id: this.idOf(`exact ${compiler.idOf(type)}`), depth: 0, known: () => type },
    );
  }

  cached<Value>(key: string, compute: () => Value): Value {
    return remember(this.cache, key, compute) as Value;
  }

  /** Each option of the outermost union gets steps of its own, so that its size alone never uses them up. */
  mapOptions<Result>(options: readonly Trail[], work: (option: Trail) => Result): Result[] {
    if (this.isInUnion || options.length < 2) return options.map(work);
    const { steps } = this;
    this.isInUnion = true;
    try {
      return options.map((option) => {
        this.steps = steps;
        return work(option);
      });
    } finally {
      this.isInUnion = false;
    }
  }

  /** `detail` and `children` together tell this trail from every other of its kind. */
  make(form: Form, detail: string | number, children: readonly Trail[] = []): Trail {
    let depth = 0;
    let key = `${form.kind} ${detail}`;
    for (const child of children) {
      depth = Math.max(depth, child.depth + 1);
      key += ` ${child.id}`;
    }
    if (depth > MAX_DEPTH) return this.lost;
    const trail = form as Form & { id: number; depth: number };
    trail.id = this.idOf(key);
    trail.depth = depth;
    return trail;
  }

  choice(given: readonly Trail[]): Trail {
    const options = distinct(given, "choice");
    return options.length === 1 ? options[0]! : this.make({ kind: "choice", options }, "", options);
  }

  intersection(given: readonly Trail[]): Trail {
    const parts = distinct(given, "intersection");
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
    return this.make(
      { kind: "tuple", elements },
      elements.map(({ rest, isWhole }) => (isWhole ? 2 : Number(rest))).join(""),
      trails,
    );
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
    const bindings = new Map<string, Trail>();
    outer.bindings.forEach((trail, name) => bindings.set(name, trail));
    for (const entry of entries) bindings.set(entry[0], entry[1]);
    if (bindings.size === 0) return this.emptyScope;
    const id = lazy(() => {
      let key = "scope";
      bindings.forEach((trail, name) => (key += ` ${name}=${trail.id}`));
      return this.idOf(key);
    });
    return { id, bindings };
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
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.ids.size + 1));
    return id;
  }
}

/** Each trail once, with those of the kind `flattened` replaced by what they hold. */
function distinct(trails: readonly Trail[], flattened: "choice" | "intersection"): Trail[] {
  if (trails.length === 1 && trails[0]!.kind !== flattened) return [trails[0]!];
  const seen = new Set<number>();
  const kept: Trail[] = [];
  const add = (trail: Trail) => !seen.has(trail.id) && seen.add(trail.id) && kept.push(trail);
  for (const trail of trails) {
    if (trail.kind !== flattened) add(trail);
    else (trail.kind === "choice" ? trail.options : trail.parts).forEach(add);
  }
  return kept;
}

/** Where the members of an object type are written, and the scope that they are read in. */
export function containersOf(trail: TrailOf<"object" | "instance">): {
  containers: readonly Node[];
  scope: Scope;
} {
  return trail.kind === "object"
    ? { containers: [trail.node], scope: trail.scope }
    : { containers: trail.declaration.nodes, scope: trail.scope() };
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
  const leaves: Trail[] = [];
  findLeaf(trail, (leaf) => void leaves.push(leaf));
  return leaves;
}

/** The first of those cores for which `test` holds. */
function findLeaf(trail: Trail, test: (leaf: Trail) => unknown): Trail | undefined {
  const core = coreOf(trail);
  if (core.kind !== "choice") return test(core) ? core : undefined;
  let found;
  for (let at = 0; !found && at < core.options.length; at++) found = findLeaf(core.options[at]!, test);
  return found;
}

const isUnresolved = (leaf: Trail) => leaf.kind === "unresolved";

/** The unresolved name, if any, that keeps the checker from knowing this type. */
export function unresolvedIn(trail: Trail): Trail | undefined {
  return findLeaf(trail, isUnresolved);
}

/** The checker's types for a trail's options, if it has one for each. */
export function knownTypes(trail: Trail): Type[] | undefined {
  const types: Type[] = [];
  const add = (inner: Trail): unknown => {
    if (inner.known) return types.push(inner.known());
    if (inner.kind === "alias" || inner.kind === "tagged") return add(innerOf(inner));
    return inner.kind === "choice" && inner.options.every(add);
  };
  return add(trail) ? types : undefined;
}
