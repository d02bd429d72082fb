import type { Compiler, Declaration, Node, Type } from "../compiler/port.js";
import type { Options } from "../config/options.js";
import { type Fragment, Graph, hasIdentity, NEVER, type VertexFacts, LIST_OR_UNION } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import { lazy, memoize, PairMap, remember } from "../memoize.js";
import { aliasSchema, annotationsOf } from "./aliases.js";
import { toElement } from "./brands/steps.js";
import { type Tracer, withPlaceInCopy } from "./brands/tracer.js";
import { isBuiltin } from "./builtins.js";
import { codecAcross, codecAmong, codecFor, codecSchema } from "./codecs.js";
import { Hooks } from "./modules/hooks.js";
import { deniedNull } from "./denials.js";
import { isHidden } from "./hidden.js";
import { withoutImpossible } from "./impossible.js";
import { intersectionSchema, schemaFromParts } from "./intersections.js";
import { withValueLabel } from "./labels.js";
import { arraySchema, elementIn, tupleSchema } from "./lists.js";
import { wantedKinds } from "./members.js";
import { nameOf } from "./names.js";
import { markNative } from "./natives.js";
import { objectSchema } from "./objects.js";
import { sortTypes } from "./order.js";
import { sourceAt, unresolved } from "./problems.js";
import { afterRebuilding } from "./rebuilt.js";
import { extraSchema, scalarSchema, type ScalarShape } from "./scalars.js";
import { annotate, applyAnnotated, applyConstraints } from "./tags/apply.js";
import type { Doc } from "./tags/doc.js";
import { inKeyOrder } from "./trails/keys.js";
import { docsAlong } from "./trails/lookup.js";
import { trailOfNamed } from "./trails/named.js";
import { select } from "./trails/select.js";
import {
  align,
  coreOf,
  onlyConstrains,
  type InCopy,
  type Override,
  type Trail,
  type TrailOf,
} from "./trails/trail.js";

/** One alternative of a union, with the keywords that `Annotated` put on it. */
interface Branch {
  schema: Fragment;
  annotations?: readonly Type[];
  type?: Type;
}

/** Turns the types of one program into a graph, under one set of options. Each type is mapped once. */
export class Mapper {
  readonly graph: Graph;
  readonly compiler: Compiler;
  readonly hooks: Hooks;
  readonly wanted: Required<Options["members"]>;
  readonly valuesOf: Compiler["valuesOf"];
  readonly isFunction: (type: Type) => boolean;
  private readonly schemas = new PairMap<Type, number, Fragment>();
  /** Maps the types whose constraints the code may break, into the same graph. */
  private readonly unconstrained = lazy(
    () => new Mapper(this.trails.unconstrained(), this.options, this.graph),
  );
  private readonly vertices = new Map<string, Fragment>();

  constructor(
    readonly trails: Tracer,
    readonly options: Options,
    graph?: Graph,
  ) {
    const compiler = (this.compiler = trails.compiler);
    this.graph = graph ?? new Graph(options.decode);
    this.hooks = new Hooks(this);
    this.wanted = wantedKinds(options);
    this.valuesOf = compiler.valuesOf;
    const isCallable = (part: Type) => compiler.shapeOf(part).kind === "function";
    this.isFunction = memoize((type: Type) => {
      const values = this.valuesOf(type);
      return values.length > 0 && values.every((value) => compiler.intersectionParts(value).some(isCallable));
    });
  }

  schemaOfWritten(typeNode: Node): Fragment {
    return this.schemaOf(this.compiler.typeAt(typeNode), this.trails.follow(typeNode));
  }

  schemaOfDeclared(declaration: Declaration): Fragment {
    return this.schemaOf(this.compiler.declaredType(declaration), trailOfNamed(this.trails, declaration, []));
  }

  /** The checker's `type` says what is accepted; `trail` says how it was written. */
  schemaOf(type: Type, trail: Trail): Fragment {
    return this.schemas.get(type, trail.id) ?? this.schemas.set(type, trail.id, this.map(type, trail));
  }

  private map(type: Type, trail: Trail): Fragment {
    const { compiler } = this;
    const all = compiler.unionMembers(type);
    if (all.length === 0) return trail.kind === "unresolved" ? unresolved(this, trail.name) : NEVER;
    const data = this.valuesOf(type).filter((member) => !this.isFunction(member));
    const members = data.length > 0 ? withoutImpossible(this, data) : sortTypes(compiler, all).slice(0, 1);
    return this.among(new Set(members), this.trails.complete(type, trail, trail.inCopy));
  }

  /** For an optional member or element, where the type `undefined` means that it must be absent. */
  schemaOfOptional(type: Type, trail: Trail): Fragment {
    return this.valuesOf(type).length === 0 || isHidden(this, trail) ? NEVER : this.schemaOf(type, trail);
  }

  /** The union of `members`, in the order and with the tags that `trail` gives them. */
  among(members: ReadonlySet<Type>, trail: Trail): Fragment {
    const matched = new Set<Type>();
    const branches = this.branches(trail, members, matched);
    const others: Type[] = [];
    for (const member of members) if (!matched.has(member)) others.push(member);
    for (const branch of this.each(others, (member) => this.unwritten(member, trail.inCopy)))
      branches.push(branch);
    if (this.trails.reading.dropsConstraints || !branches.some(({ annotations }) => annotations?.length))
      return unionOf(branches.map(({ schema }) => schema));

    // `Annotated` marks each member of a union, but its keywords are meant for the union as one.
    const groups = new Map<string | Branch, Branch[]>();
    for (const branch of branches) {
      remember(groups, branch.annotations?.map(this.compiler.idOf).join() || branch, () => []).push(branch);
    }
    const annotated = [...groups.values()].map((group) =>
      (group[0]!.annotations ?? []).reduce(
        (schema, keywords) =>
          applyAnnotated(
            this,
            schema,
            keywords,
            group.flatMap(({ type }) => type ?? []),
          ),
        unionOf(group.map(({ schema }) => schema)),
      ),
    );
    return unionOf(annotated);
  }

  /** Whether `members` is all of a trail's type, if that type is known. */
  isWhole({ known }: Trail, members: ReadonlySet<Type>): boolean | undefined {
    return known && this.valuesOf(known()).every((type) => members.has(type) || this.isFunction(type));
  }

  /** Whether a type has a format of its own, as a `Date` does. A `@format` then replaces it. */
  impliesFormat(types: Iterable<Type>): boolean {
    return [...types].some((type) => isBuiltin(this, type, "Date", "URL", "RegExp"));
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
    const { trails } = this;
    if (trail.kind === "lazy") return this.branches(trail.body(), all, matched);
    if (trail.kind === "extra") {
      if (trail.absorbedBy && !all.has(trail.absorbedBy)) return [];
      const problems = trail.compiler.isKind(trail.type, "null") ? deniedNull(this, all) : [];
      return [{ schema: this.graph.report(extraSchema(this, trail.compiler, trail.type), problems) }];
    }
    if (trail.kind === "choice") {
      const absorbed = trail.known ? select(trails, trail, all).filter((member) => !all.has(member)) : [];
      const members = absorbed.length > 0 ? new Set([...all, ...absorbed]) : all;
      const coded = codecAcross(this, trail, members);
      for (const member of coded?.members ?? []) matched.add(member);
      const others = coded ? new Set([...members].filter((it) => !coded.members.includes(it))) : members;
      const branches = trail.options.flatMap((option) => {
        const own = this.branches(withPlaceInCopy(trail.inCopy, option), others, matched);
        // A union that is hidden as a whole is mapped only as a root, which was asked for.
        return isHidden(this, option) && !isHidden(this, trail) ? [] : own;
      });
      return coded ? [{ schema: coded.schema }, ...branches] : branches;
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
      case "mirrored":
        if (trail.override) return this.overridden(trail.override, selected);
        break;
      case "keys":
        return inKeyOrder(trails, trail, selected).map((key) => this.single(key, trails.exact(key)));
      case "derived":
        return this.each(selected, (member) => this.unwritten(member, trail.inCopy));
    }
    return this.each(selected, (member) => this.single(member, trail));
  }

  private overridden(override: Override, selected: readonly Type[]): Branch[] {
    switch (override.kind) {
      case "absent":
        return [{ schema: NEVER }];
      case "unproven": {
        const plain = this.unconstrained();
        return selected.map((type) => ({ schema: plain.schemaOf(type, plain.trails.ofType(type)) }));
      }
      case "unannotated":
        return this.branches(override.trail, new Set(selected), new Set()).map(({ schema }) => ({ schema }));
      case "twins": {
        const twins = [...override.realOf].flatMap(([twin, real]) => (selected.includes(real) ? twin : []));
        return [{ schema: this.among(new Set(twins), override.trail) }];
      }
    }
  }

  /** The checker splits `boolean` and enums into their members, but modules and codecs know them as one type. */
  private each(members: readonly Type[], branchOf: (member: Type) => Branch): Branch[] {
    const whole = codecAmong(this, members) ?? this.hooks.booleanAmong(members);
    if (!whole) return sortTypes(this.compiler, members).map(branchOf);
    const others = members.filter((member) => !whole.members.includes(member));
    return [...this.each(others, branchOf), { schema: whole.schema }];
  }

  private tagged({ doc, role, inner, inCopy }: TrailOf<"tagged">, members: ReadonlySet<Type>): Fragment {
    const lendsAll = !onlyConstrains(role);
    const isWhole =
      lendsAll &&
      !this.isOnParameter(doc) &&
      (role === "branded" || (this.isWhole(inner, members) ?? role === "direct"));
    const onMisfit = !isWhole ? "skip" : role === "branded" ? "warning" : doc.faultLevel;
    const narrowed = applyConstraints(
      this,
      this.among(members, withPlaceInCopy(inCopy, inner)),
      role === "rebuilt" ? afterRebuilding(this.trails, doc, inner, [...members]) : doc,
      onMisfit,
      members,
    );
    if (!lendsAll) return narrowed;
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

  /** A member of a union that matches no part of the written type. */
  private unwritten(type: Type, inCopy: InCopy | undefined): Branch {
    const { trails, compiler } = this;
    // `any` has swallowed whatever was written beside it.
    if (
      this.isFunction(type) ||
      compiler.isKind(type, "any", "unknown", "unresolved", "unbound", "undefined", "symbol", "null")
    )
      return this.single(type, trails.exact(type));
    return { schema: this.among(new Set([type]), trails.complete(type, trails.unknown, inCopy)) };
  }

  private single(type: Type, trail: Trail): Branch {
    const { compiler, hooks, options } = this;
    const codec = options.codecs && codecFor(compiler, options.codecs, type);
    if (codec)
      return {
        schema: codecSchema(this, codec, { type, trail }),
        annotations: compiler.annotationsOf(type),
        type,
      };
    const shape = compiler.shapeOf(type);
    switch (shape.kind) {
      case "intersection":
        return {
          schema: intersectionSchema(this, type, trail),
          annotations: compiler.annotationsOf(type),
          type,
        };
      case "object":
        return { schema: this.object(type, trail), annotations: compiler.annotationsOf(type), type };
      case "array":
      case "tuple": {
        const owner = { type, trail };
        const standard = () =>
          shape.kind === "array"
            ? arraySchema(this, owner, shape.element, elementIn(this, trail), toElement)
            : tupleSchema(
                this,
                owner,
                shape.elements,
                trail.kind === "tuple" ? align(trail, shape.elements.length) : [],
              );
        const key = `list ${compiler.idOf(type)} ${trail.id}`;
        return {
          schema: this.vertex(
            key,
            () => ({ naming: "none", family: () => LIST_OR_UNION }),
            () => hooks.type({ type, trail }, standard),
          ),
        };
      }
      default: {
        const schema = hooks.type({ type, trail }, () => scalarSchema(this, type, shape as ScalarShape));
        return { schema: withValueLabel(this, type, trail, markNative(this, type, schema)) };
      }
    }
  }

  /** An object type, or an intersection of them as one. */
  object(type: Type, trail: Trail): Fragment {
    const { compiler, trails, hooks } = this;
    const core = coreOf(trail);
    const declaration = core.kind === "instance" ? core.declaration : undefined;
    const isNamed = declaration !== undefined && declaration.origin !== "library";
    const subject = { type, trail };

    const standard = () => {
      const own = declaration?.nodes.flatMap((node) => trails.docOf(node) ?? []) ?? [];
      const inherited = docsAlong(trails, trail).filter((doc) => !own.includes(doc));
      const narrowed = [...inherited.reverse(), ...own].reduce(
        (schema, doc) =>
          applyConstraints(this, schema, doc, own.includes(doc) ? doc.faultLevel : "skip", [type]),
        objectSchema(this, type, trail),
      );
      return annotate(this, narrowed, ...own.flatMap(annotationsOf).reverse());
    };
    return this.vertex(
      `object ${compiler.idOf(type)} ${trail.kind === "instance" ? trail.scope().id() : trail.id}`,
      () => ({
        naming: !isNamed ? "none" : declaration.parameters.length > 0 ? "instance" : "declared",
        name: declaration && lazy(() => nameOf(trails, core)),
        chosenName: isNamed ? lazy(() => hooks.definitionName(subject)) : undefined,
        fileName: declaration && compiler.fileOf(declaration.nodes[0]!).fileName,
        sourceAt: (path) => sourceAt(this, type, declaration?.nodes[0] ?? compiler.literalNodeOf(type), path),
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
}
