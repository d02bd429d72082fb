import type { Compiler, Node, Type } from "../../compiler/port.js";
import { lazy, memoize, PairMap, remember } from "../../memoize.js";
import { type Doc, type DocReading, readDoc } from "../tags/doc.js";
import {
  type Form,
  type InCopy,
  innerOf,
  type Scope,
  type TagRole,
  type Trail,
  type Wrapper,
} from "./trail.js";

/** Past this, type arguments are growing without end. A derived type counts for several levels. */
const MAX_DEPTH = 40;
const DERIVED_DEPTH = 8;

/** Makes trails and remembers them. Its abstract methods call each other, so `Tracer` joins them, in one place. */
export abstract class Trails {
  /** Nothing is known of how it was written. */
  readonly unknown: Trail;
  /** What a trail finds that asks for itself while it is being worked out. */
  readonly pending: Trail;
  readonly nothing: Trail;
  readonly emptyScope: Scope = { id: () => 0, bindings: new Map() };
  readonly docOf: (declaration: Node) => Doc | undefined;
  readonly exact: (type: Type) => Trail;
  /** The trails of type nodes, by scope. */
  readonly written: PairMap<number, Node, Trail> = new PairMap();
  /** Whether a trail stands for a type. */
  readonly matches: PairMap<Trail, Type, boolean> = new PairMap();
  private readonly ids = new Map<string, number>();
  private readonly cache = new Map<unknown, unknown>();

  constructor(
    readonly compiler: Compiler,
    reading: DocReading = {},
  ) {
    this.docOf = memoize((declaration: Node) => readDoc(compiler, declaration, reading));
    this.nothing = this.make({ kind: "choice", options: [] }, "");
    this.unknown = { ...this.derived("unknown", []), depth: 0, isLoose: true };
    this.pending = { ...this.unknown };
    this.exact = memoize((type: Type) =>
      compiler.shapeOf(type).kind === "never"
        ? this.nothing
        : { kind: "exact", id: this.idOf(`exact ${compiler.idOf(type)}`), depth: 0, known: () => type },
    );
  }

  /** The trail of a type node. Without a scope, nothing is known of the type parameters around it. */
  abstract follow(node: Node, scope?: Scope): Trail;
  /** The best trail that the checker's type alone gives. */
  abstract ofType(type: Type): Trail;
  /** Whether a trail's own tags are not the whole truth, so that the branded copy must be asked. */
  abstract needsCopy(trail: Trail, type?: () => Type): boolean;
  /** A trail for `type` whose tags can be trusted, less those of `applied`. */
  abstract complete(type: Type, trail: Trail, inCopy: InCopy | undefined, applied?: readonly Doc[]): Trail;

  cached<Value>(key: unknown, compute: () => Value): Value {
    return remember(this.cache, key, compute) as Value;
  }

  /** `detail` and `children` together tell this trail from every other of its kind. */
  make(form: Form, detail: string | number, children: readonly Trail[] = []): Trail {
    let [depth, isLoose, key] = [0, false, `${form.kind} ${detail}`];
    for (const child of children) {
      depth = Math.max(depth, child.depth + (form.kind === "derived" ? DERIVED_DEPTH : 1));
      isLoose ||= child.isLoose === true;
      key += ` ${child.id}`;
    }
    return depth > MAX_DEPTH ? this.unknown : Object.assign(form, { id: this.idOf(key), depth, isLoose });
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
    return this.make({ kind: "tagged", doc, role, inner }, `${role} ${this.compiler.idOf(doc)}`, [inner]);
  }

  carrying(docs: readonly Doc[], trail: Trail, role: TagRole = "carried"): Trail {
    return docs.reduceRight((inner, doc) => this.tagged(doc, role, inner), trail);
  }

  array(element: Trail): Trail {
    return this.make({ kind: "array", element }, "", [element]);
  }

  tuple(elements: readonly { trail: Trail; rest: boolean }[]): Trail {
    const trails = elements.map(({ trail }) => trail);
    return this.make({ kind: "tuple", elements }, elements.map(({ rest }) => Number(rest)).join(""), trails);
  }

  key(name: string): Trail {
    return this.make({ kind: "key", name }, name);
  }

  /** The same alias or tags around something else. */
  rewrap(wrapper: Wrapper, inner: Trail): Trail {
    if (inner.id === innerOf(wrapper).id) return wrapper;
    if (wrapper.kind === "tagged") return this.tagged(wrapper.doc, wrapper.role, inner);
    if (wrapper.kind !== "alias") return inner;
    const { declaration, typeArguments, scope } = wrapper;
    return this.make(
      { kind: "alias", declaration, typeArguments, scope, body: () => inner },
      `of ${wrapper.id}`,
      [inner],
    );
  }

  /** A type that the compiler computes from `operands`. `hint` says how it was probably written. */
  derived(detail: string | number, operands: readonly Trail[], hint?: () => Trail): Trail {
    return this.make({ kind: "derived", body: hint ? lazy(hint) : () => this.nothing }, detail, operands);
  }

  /** As `lazy`, but work that asks for its own result gets `pending`. */
  later(work: () => Trail): () => Trail {
    let trail: Trail | undefined;
    return () => {
      if (trail) return trail;
      trail = this.pending;
      return (trail = work());
    };
  }

  bind(outer: Scope, entries: Iterable<readonly [string, Trail]>): Scope {
    const bindings = new Map([...outer.bindings, ...entries]);
    if (bindings.size === 0) return this.emptyScope;
    const id = lazy(() => this.idOf(`scope ${[...bindings].map(([name, trail]) => `${name}=${trail.id}`)}`));
    return { id, bindings };
  }

  /** The scope at a node when nothing is known of the type parameters around it. */
  scopeAround(node: Node): Scope {
    const names = this.compiler.parametersAround(node);
    return this.bind(
      this.emptyScope,
      names.map((name) => [name, this.unknown]),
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
  const kept = new Map<number, Trail>();
  const add = (trail: Trail) => kept.has(trail.id) || kept.set(trail.id, trail);
  for (const trail of trails) {
    if (trail.kind !== flattened) add(trail);
    else (trail.kind === "choice" ? trail.options : trail.parts).forEach(add);
  }
  return [...kept.values()];
}
