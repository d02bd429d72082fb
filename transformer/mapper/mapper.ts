import type { Compiler, Declaration, Node, Type } from "../compiler/port.js";
import type { Options } from "../config/options.js";
import { type Fragment, Graph, hasIdentity, NEVER, type VertexFacts, WRAPPER } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import { lazy, memoize, PairMap, remember } from "../memoize.js";
import { aliasSchema, annotationsOf } from "./aliases.js";
import { Hooks } from "./modules/hooks.js";
import { intersectionSchema, schemaFromParts } from "./intersections.js";
import { arraySchema, tupleSchema } from "./lists.js";
import { wantedKinds } from "./members.js";
import { nameOf } from "./names.js";
import { markNative } from "./natives.js";
import { objectSchema } from "./objects.js";
import { sortTypes } from "./order.js";
import { unresolved } from "./problems.js";
import { scalarSchema, type ScalarShape } from "./scalars.js";
import { annotate, applyAnnotated, applyConstraints } from "./tags/apply.js";
import type { Doc } from "./tags/doc.js";
import { docsAlong } from "./trails/distribute.js";
import { applied, followWritten } from "./trails/follow.js";
import { keyOrder } from "./trails/keys.js";
import { recall } from "./trails/recall.js";
import { select } from "./trails/select.js";
import type { Trail, TrailOf, Trails } from "./trails/trail.js";

/** One alternative of a union, with the keywords that `Annotated` put on it. */
interface Branch {
  schema: Fragment;
  annotations?: readonly Type[];
}

/** Turns the types of one program into a graph, under one set of options. Each type is mapped once. */
export class Mapper {
  readonly graph: Graph;
  readonly compiler: Compiler;
  readonly hooks: Hooks;
  readonly wanted: Required<Options["members"]>;
  /** The members of a union that JSON can hold, which `undefined` is not. */
  readonly valuesOf: (type: Type) => readonly Type[];
  readonly isFunction: (type: Type) => boolean;
  private readonly schemas = new PairMap<Type, number, Fragment>();
  private readonly vertices = new Map<string, Fragment>();

  constructor(
    readonly trails: Trails,
    readonly options: Options,
  ) {
    const compiler = (this.compiler = trails.compiler);
    this.graph = new Graph(options.decode);
    this.hooks = new Hooks(this);
    this.wanted = wantedKinds(options);
    this.valuesOf = memoize((type: Type) =>
      compiler.unionMembers(type).filter((it) => compiler.shapeOf(it).kind !== "undefined"),
    );
    const isCallable = (part: Type) => compiler.shapeOf(part).kind === "function";
    this.isFunction = memoize((type: Type) => {
      const values = this.valuesOf(type);
      return values.length > 0 && values.every((value) => compiler.intersectionParts(value).some(isCallable));
    });
  }

  schemaOfWritten(typeNode: Node): Fragment {
    const { trails, compiler } = this;
    return this.schemaOf(
      compiler.typeAt(typeNode),
      followWritten(trails, typeNode, trails.scopeAround(typeNode)),
    );
  }

  schemaOfDeclared(declaration: Declaration): Fragment {
    return this.schemaOf(this.compiler.declaredType(declaration), applied(this.trails, declaration, []));
  }

  /** The checker's `type` says what is accepted; `trail` says how it was written. */
  schemaOf(type: Type, trail: Trail): Fragment {
    return this.schemas.get(type, trail.id) ?? this.schemas.set(type, trail.id, this.map(type, trail));
  }

  private map(type: Type, trail: Trail): Fragment {
    const { compiler, trails } = this;
    const all = compiler.unionMembers(type);
    if (all.length === 0) return trail.kind === "unresolved" ? unresolved(this, trail.name) : NEVER;
    const data = this.valuesOf(type).filter((member) => compiler.shapeOf(member).kind !== "function");
    const members = data.length > 0 ? data : sortTypes(compiler, all).slice(0, 1);
    return this.among(
      new Set(members),
      trail.kind === "lost" || trail.kind === "exact" ? recall(trails, type) : trail,
    );
  }

  /** For a place that may be empty: there, a lone `undefined` means that nothing may stand. */
  schemaOfOptional(type: Type, trail: Trail): Fragment {
    return this.valuesOf(type).length === 0 ? NEVER : this.schemaOf(type, trail);
  }

  /** The union of `members`, in the order and with the tags that `trail` gives them. */
  among(members: ReadonlySet<Type>, trail: Trail): Fragment {
    const matched = new Set<Type>();
    const branches = this.branches(trail, members, matched);
    const others: Type[] = [];
    for (const member of members) if (!matched.has(member)) others.push(member);
    for (const branch of this.each(others, (member) => this.unwritten(member))) branches.push(branch);
    if (!branches.some(({ annotations }) => annotations?.length))
      return unionOf(branches.map(({ schema }) => schema));

    // `Annotated` marks each member of a union, but its keywords are meant for the union as one.
    const groups = new Map<string | Branch, Branch[]>();
    for (const branch of branches) {
      remember(groups, branch.annotations?.map(this.compiler.idOf).join() || branch, () => []).push(branch);
    }
    const annotated = [...groups.values()].map((group) =>
      (group[0]!.annotations ?? []).reduce(
        (schema, keywords) => applyAnnotated(this, schema, keywords),
        unionOf(group.map(({ schema }) => schema)),
      ),
    );
    return unionOf(annotated);
  }

  /** Whether `members` is all of a trail's type, if that type is known. */
  isWhole({ known }: Trail, members: ReadonlySet<Type>): boolean | undefined {
    return known && this.valuesOf(known()).every((type) => members.has(type) || this.isFunction(type));
  }

  vertex(key: string, facts: () => VertexFacts, expand: () => Fragment): Fragment {
    return remember(this.vertices, key, () => this.graph.add(facts(), expand));
  }

  /** See `VertexFacts.family`. Copies that a mapped type makes of different objects are told apart. */
  familyOf(type: Type): string | undefined {
    const { compiler } = this;
    const parts = compiler.intersectionParts(type).filter(compiler.isInstantiated);
    if (parts.length === 0) return undefined;
    const sources = parts.map((part) => compiler.declarationOf(part) ?? compiler.literalNodeOf(part));
    const [declaration] = compiler.membersOf(type).flatMap((member) => member.declarations);
    return [...sources, declaration].map((handle) => handle && compiler.idOf(handle)).join();
  }

  private branches(trail: Trail, all: ReadonlySet<Type>, matched: Set<Type>): Branch[] {
    const { compiler, trails } = this;
    if (trail.kind === "choice") {
      const absorbed = trail.known ? select(trails, trail, all).filter((member) => !all.has(member)) : [];
      const members = absorbed.length > 0 ? new Set([...all, ...absorbed]) : all;
      const branches: Branch[] = [];
      for (const option of trail.options)
        for (const branch of this.branches(option, members, matched)) branches.push(branch);
      return branches;
    }
    const selected = select(trails, trail, all);
    if (selected.length === 0) return [];
    for (const member of selected) matched.add(member);

    switch (trail.kind) {
      case "unresolved":
        return [{ schema: unresolved(this, trail.name) }];
      case "alias":
        return [{ schema: aliasSchema(this, trail, new Set(selected)) }];
      case "tagged":
        return [{ schema: this.tagged(trail, new Set(selected)) }];
      case "intersection": {
        const schema = schemaFromParts(this, trail, new Set(selected));
        if (schema) return [{ schema }];
        break;
      }
      case "keys": {
        const ranks = new Map(keyOrder(trails, trail).map((name, rank) => [name, rank]));
        const rankOf = (key: Type) => ranks.get(`${compiler.constantOfType(key)?.value}`) ?? ranks.size;
        return [...sortTypes(compiler, selected)]
          .sort((a, b) => rankOf(a) - rankOf(b))
          .map((key) => this.unwritten(key));
      }
    }
    const spellsOut = !["lost", "exact", "key", "infer"].includes(trail.kind);
    return this.each(selected, (member) => (spellsOut ? this.single(member, trail) : this.unwritten(member)));
  }

  /** The checker splits `boolean` into two members, but modules know it as one type. */
  private each(members: readonly Type[], branchOf: (member: Type) => Branch): Branch[] {
    const boolean = this.hooks.booleanAmong(members);
    const others = boolean ? members.filter((member) => !boolean.members.includes(member)) : members;
    const branches = sortTypes(this.compiler, others).map(branchOf);
    return boolean ? [...branches, { schema: boolean.schema }] : branches;
  }

  private tagged({ doc, role, inner }: TrailOf<"tagged">, members: ReadonlySet<Type>): Fragment {
    const isWhole =
      role !== "carried" && !this.isOnParameter(doc) && (this.isWhole(inner, members) ?? role === "direct");
    const [only] = members.size === 1 ? members : [];
    const value = this.among(members, only && inner.kind === "exact" ? recall(this.trails, only) : inner);
    const narrowed = applyConstraints(this, value, doc, isWhole);
    if (role === "carried") return narrowed;
    const schema = annotate(this, narrowed, doc.samples, role === "direct" ? doc.identity : {});
    // An `$id` may stand in a schema only once, so whatever has one must be able to be a definition.
    return hasIdentity(schema) ? this.graph.defer(narrowed, () => schema) : schema;
  }

  /** In `Box<T>`, a constraint on `value: T` is for those instances that it fits. */
  private isOnParameter({ node, constraints }: Doc): boolean {
    const { compiler } = this;
    const written = constraints.length > 0 ? compiler.typeNodeOf(node) : undefined;
    const syntax = written && compiler.syntaxOf(written);
    if (!syntax || syntax.kind === "array" || syntax.kind === "tuple" || syntax.kind === "object")
      return false;
    return compiler.parametersAround(node).some((name) => compiler.namesIn(written).has(name));
  }

  /** A member that no syntax accounts for. */
  private unwritten(type: Type): Branch {
    const trail = recall(this.trails, type);
    return trail.kind === "alias"
      ? { schema: aliasSchema(this, trail, new Set([type])) }
      : this.single(type, trail);
  }

  private single(type: Type, trail: Trail): Branch {
    const { compiler, hooks } = this;
    const shape = compiler.shapeOf(type);
    switch (shape.kind) {
      case "intersection":
        return { schema: intersectionSchema(this, type, trail), annotations: compiler.annotationsOf(type) };
      case "object":
        return { schema: this.object(type, trail), annotations: compiler.annotationsOf(type) };
      case "array":
      case "tuple": {
        const element =
          trail.kind === "array"
            ? trail.element
            : trail.kind === "tuple"
              ? this.trails.anyElement(trail)
              : this.trails.lost;
        const standard = () =>
          shape.kind === "array"
            ? arraySchema(this, shape.element, element)
            : tupleSchema(this, shape.elements, trail);
        const key = `list ${compiler.idOf(type)} ${trail.id}`;
        return {
          schema: this.vertex(
            key,
            () => ({ naming: "none", family: () => WRAPPER }),
            () => hooks.type({ type, trail }, standard),
          ),
        };
      }
      default: {
        const schema = hooks.type({ type, trail }, () => scalarSchema(this, type, shape as ScalarShape));
        return { schema: markNative(this, type, schema) };
      }
    }
  }

  /** An object type, or an intersection of them as one. */
  object(type: Type, written: Trail): Fragment {
    const { compiler, trails, hooks } = this;
    const trail = written.kind === "instance" ? this.withKnownArguments(type, written) : written;
    const declaration = trail.kind === "instance" ? trail.declaration : undefined;
    const isNamed = declaration !== undefined && declaration.origin !== "library";
    const subject = { type, trail };

    const standard = () => {
      const own = declaration?.nodes.flatMap((node) => trails.docOf(node) ?? []) ?? [];
      const inherited = docsAlong(trails, trail).filter((doc) => !own.includes(doc));
      const narrowed = [...inherited.reverse(), ...own].reduce(
        (schema, doc) => applyConstraints(this, schema, doc, own.includes(doc)),
        objectSchema(this, type, trail),
      );
      return annotate(this, narrowed, ...own.flatMap(annotationsOf).reverse());
    };
    return this.vertex(
      `object ${compiler.idOf(type)} ${trail.kind === "instance" ? trail.scope().id() : trail.id}`,
      () => ({
        naming: !isNamed ? "none" : declaration.parameters.length > 0 ? "instance" : "declared",
        name: declaration && lazy(() => nameOf(trails, trail)),
        chosenName: isNamed ? lazy(() => hooks.definitionName(subject)) : undefined,
        fileName: declaration && compiler.fileOf(declaration.nodes[0]!).fileName,
        family: lazy(() => this.familyOf(type)),
      }),
      () =>
        markNative(
          this,
          type,
          hooks.type(subject, () => hooks.subtypes(subject, standard)),
        ),
    );
  }

  private withKnownArguments(type: Type, trail: TrailOf<"instance">): Trail {
    const { trails, compiler } = this;
    if (!trail.typeArguments.includes(trails.lost)) return trail;
    const resolved = compiler.typeArgumentsOf(type);
    const filled = trail.typeArguments.map((given, at) =>
      given === trails.lost ? recall(trails, resolved[at]!) : given,
    );
    const known = applied(trails, trail.declaration, filled);
    return known.kind === "instance" ? known : trail;
  }
}
