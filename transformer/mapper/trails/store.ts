import type { Compiler, Node, Shape, Type } from "../../compiler/port.js";
import { lazy, memoize, PairMap, remember } from "../../memoize.js";
import { type Doc, type DocReading, readDoc } from "../tags/doc.js";
import { withoutRefusals } from "../tags/travel.js";
import {
  type Form,
  type InCopy,
  innerOf,
  operandsOf,
  type Scope,
  type TagRole,
  type Trail,
  type Layer,
} from "./trail.js";

/** Past this, type arguments are growing without end. A derived type counts for several levels. */
const MAX_DEPTH = 40;
const DERIVED_DEPTH = 8;

export interface TrailOptions extends DocReading {
  /** Leaves out the tags that can refuse a value. */
  dropsConstraints?: boolean;
}

/** Makes and caches trails. `Tracer` supplies the abstract methods, which need the branded copy. */
export abstract class Trails {
  /** Nothing is known of how it was written. */
  readonly unknown: Trail;
  /** The placeholder for a circular look-up. */
  readonly pending: Trail;
  /** The empty union. */
  readonly nothing: Trail;
  readonly emptyScope: Scope = { id: () => 0, bindings: new Map() };
  readonly docOf: (declaration: Node) => Doc | undefined;
  /** The trail of a type that can have no tags, such as `string`. */
  readonly exact: (type: Type) => Trail;
  /** The trails of type nodes, by scope. */
  readonly written: PairMap<number, Node, Trail> = new PairMap();
  /** Whether a trail stands for a type. */
  readonly matches: PairMap<Trail, Type, boolean> = new PairMap();
  private readonly ids = new Map<string, number>();
  private readonly cache = new Map<unknown, unknown>();

  constructor(
    readonly compiler: Compiler,
    readonly reading: TrailOptions = {},
  ) {
    this.docOf = memoize((declaration: Node) => {
      const doc = readDoc(compiler, declaration, reading);
      return doc && reading.dropsConstraints ? withoutRefusals(doc) : doc;
    });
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
  /** Whether syntax alone cannot tell a trail's tags, so that the branded copy must be asked. */
  abstract needsCopy(trail: Trail, type?: () => Type): boolean;
  /** The trail with all the tags of `type`, from the copy if need be. The caller has dealt with `applied`. */
  abstract complete(type: Type, trail: Trail, inCopy: InCopy | undefined, applied?: readonly Doc[]): Trail;

  cached<Value>(key: unknown, compute: () => Value): Value {
    return remember(this.cache, key, compute) as Value;
  }

  /** Whether a trail's type is known, and of one of these kinds. */
  isKnownAs({ known }: Trail, ...kinds: Shape["kind"][]): boolean {
    return known !== undefined && this.compiler.isKind(known(), ...kinds);
  }

  /** `detail` and `children` together tell this trail from every other of its kind. */
  make(form: Form, detail: string | number, children: readonly Trail[] = []): Trail {
    let [depth, isLoose, key] = [0, false, `${form.kind} ${detail}`];
    let unread: Doc | undefined;
    for (const child of children) {
      unread ??= child.unread;
      depth = Math.max(depth, child.depth + (form.kind === "derived" ? DERIVED_DEPTH : 1));
      isLoose ||= child.isLoose === true;
      key += ` ${child.id}`;
    }
    return depth > MAX_DEPTH
      ? this.unknown
      : Object.assign(form, { id: this.idOf(key), depth, isLoose, unread });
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

  /** A trail inside all of `docs`, with the first one outermost. */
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
  withInner(layer: Layer, inner: Trail): Trail {
    if (inner.id === innerOf(layer).id) return layer;
    if (layer.kind === "tagged") return this.tagged(layer.doc, layer.role, inner);
    if (layer.kind !== "alias") return inner;
    const { declaration, typeArguments, scope } = layer;
    return this.make(
      { kind: "alias", declaration, typeArguments, scope, body: () => inner },
      `of ${layer.id}`,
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

  /** A scope with more type parameters. */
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
    else operandsOf(trail).forEach(add);
  }
  return [...kept.values()];
}
