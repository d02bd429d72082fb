import type { Declaration, Shape, Type } from "../../compiler/port.js";
import type { NamedTypeInfo, Tag, TypeInfo } from "../../config/module.js";
import { lazy, remember } from "../../memoize.js";
import type { Mapper } from "../mapper.js";
import { sortTypes } from "../order.js";
import type { Doc } from "../tags/doc.js";
import { trailOfNamed } from "../trails/named.js";
import { select } from "../trails/select.js";
import { coreOf, innerOf, isLayer, type Trail } from "../trails/trail.js";
import { decoratorFacts } from "./decorator-facts.js";
import { Search, supertypesOf } from "./search.js";

/** A type as the mapper holds it. An alias inside a generic may have no one type of its own. */
export interface Subject {
  type: Type | undefined;
  trail: Trail;
}

const KINDS: Partial<Record<Shape["kind"], TypeInfo["kind"]>> = {
  template: "string",
  casing: "string",
  enum: "number",
  unknown: "any",
  nonPrimitive: "object",
  symbol: "other",
  unbound: "other",
  unresolved: "other",
};

/** Type arguments can nest without end. */
const MAX_TEXT_NESTING = 6;

/** Describes types to modules, in terms that are the same on every compiler. */
export class TypeFacts {
  readonly search: Search;
  private readonly subjects = new WeakMap<TypeInfo, Subject>();
  private readonly infos = new Map<string, TypeInfo>();

  constructor(readonly mapper: Mapper) {
    this.search = new Search(mapper);
  }

  /** What an info stands for; `undefined` for anything that was not made here. */
  subjectOf(info: unknown): Subject | undefined {
    return this.subjects.get(info as TypeInfo);
  }

  of(given: Subject): TypeInfo {
    const trail = this.named(given);
    const type = given.type ?? trail.known?.();
    return remember(this.infos, `${type && this.mapper.compiler.idOf(type)} ${given.trail.id}`, () => {
      const info = this.describe({ type, trail });
      this.subjects.set(info, { type, trail: given.trail });
      return info;
    });
  }

  ofDeclared(declaration: Declaration): NamedTypeInfo {
    const { compiler, trails } = this.mapper;
    const subject = {
      type: compiler.declaredType(declaration),
      trail: trailOfNamed(trails, declaration, []),
    };
    return this.of(subject) as NamedTypeInfo;
  }

  /** The part of a trail that gives a type its name. */
  private named({ type, trail }: Subject): Trail {
    const { trails, compiler } = this.mapper;
    const isValue = ({ known }: Trail) => !known || compiler.shapeOf(known()).kind !== "undefined";
    while (
      trail.kind === "choice" ||
      (isLayer(trail) && trail.kind !== "alias" && trail.kind !== "derived")
    ) {
      const inner: Trail =
        trail.kind === "choice" ? trails.choice(trail.options.filter(isValue)) : innerOf(trail);
      if (inner.id === trail.id) break;
      trail = inner;
    }
    const [only, ...others] = type ? this.mapper.valuesOf(type) : [];
    return only && (trail.kind === "derived" || trail.kind === "exact")
      ? trails.ofType(others.length > 0 ? type! : only)
      : trail;
  }

  private describe({ type, trail }: Subject): TypeInfo {
    const { compiler, trails } = this.mapper;
    const declaration = trail.kind === "alias" || trail.kind === "instance" ? trail.declaration : undefined;
    const nodes = declaration?.nodes ?? [];
    const modifiers = nodes.flatMap(compiler.modifiersOf);
    const values = type ? this.mapper.valuesOf(type) : [];
    const info: TypeInfo = withLazy(
      {
        name: declaration?.name,
        kind: type ? this.kindOf(values) : "other",
        file: nodes[0] && compiler.fileOf(nodes[0]).fileName,
        tags: tagsOf(nodes.flatMap((node) => trails.docOf(node) ?? [])),
        modifiers,
        abstract: modifiers.includes("abstract"),
        subclasses: () => this.subclassesOf(values[0], coreOf(trail)),
      },
      {
        text: () => this.textOf(info, 0),
        typeArguments: () => this.typeArgumentsOf(values, trail),
        variants: () => (info.kind === "union" ? this.variantsOf(values, trail) : [info]),
        baseTypes: () =>
          supertypesOf(trails, trail).map((base) => this.of({ type: base.known?.(), trail: base })),
        enumNames: () => (declaration ? compiler.enumNames(declaration) : []),
        decorators: () => decoratorFacts(this, nodes),
      },
    );
    return info;
  }

  private kindOf(values: readonly Type[]): TypeInfo["kind"] {
    const shapes = values.map(this.mapper.compiler.shapeOf);
    const [shape] = shapes;
    if (!shape) return "never";
    if (shapes.length > 1)
      return shapes.every((it) => it.kind === "literal" && typeof it.value === "boolean")
        ? "boolean"
        : "union";
    if (shape.kind !== "intersection") return KINDS[shape.kind] ?? (shape.kind as TypeInfo["kind"]);
    return shape.parts.map((part) => this.kindOf([part])).find((kind) => kind !== "object") ?? "object";
  }

  private textOf(info: TypeInfo, nesting: number): string {
    if (nesting > MAX_TEXT_NESTING) return "…";
    const { name, kind } = info;
    const texts = (infos: readonly TypeInfo[]) => infos.map((inner) => this.textOf(inner, nesting + 1));
    if (name !== undefined) {
      const { trail } = this.subjectOf(info)!;
      const isGeneric =
        info.typeArguments.length > 0 && !isPlainAlias(this.named({ type: undefined, trail }));
      return isGeneric ? `${name}<${texts(info.typeArguments).join(", ")}>` : name;
    }
    if (kind === "union") return texts(info.variants).join(" | ").replace("false | true", "boolean");
    if (kind === "array") {
      const [element = "any"] = texts(info.typeArguments);
      return element.includes(" | ") ? `(${element})[]` : `${element}[]`;
    }
    const [value] = kind === "literal" ? this.mapper.valuesOf(this.subjectOf(info)!.type!) : [];
    const shape = value && this.mapper.compiler.shapeOf(value);
    if (shape?.kind !== "literal") return kind;
    return typeof shape.value === "string" ? JSON.stringify(shape.value) : `${shape.value}`;
  }

  private variantsOf(values: readonly Type[], trail: Trail): TypeInfo[] {
    const { compiler, trails } = this.mapper;
    const core = coreOf(trail);
    const options = core.kind === "choice" ? core.options.filter((it) => coreOf(it).kind !== "choice") : [];
    return sortTypes(compiler, values).map((type) => {
      const written = options.find((option) => select(trails, option, new Set([type])).includes(type));
      return this.of({ type, trail: written ?? trails.unknown });
    });
  }

  private typeArgumentsOf([type, ...others]: readonly Type[], trail: Trail): TypeInfo[] {
    const { compiler, trails } = this.mapper;
    const only = others.length === 0 ? type : undefined;
    if (trail.kind === "alias" && trail.typeArguments.length > 0) {
      const remembered = only && compiler.aliasOf(only);
      const types = remembered?.declaration === trail.declaration ? remembered.typeArguments : [];
      return trail.typeArguments.map((inner, at) =>
        this.of({ type: inner.known?.() ?? types[at], trail: inner }),
      );
    }
    const core = coreOf(trail);
    const shape = only && compiler.shapeOf(only);
    if (shape?.kind === "array")
      return [this.of({ type: shape.element, trail: core.kind === "array" ? core.element : trails.unknown })];
    if (core.kind !== "instance") return [];
    const types = only ? compiler.typeArgumentsOf(only) : [];
    return core.typeArguments.map((inner, at) => this.of({ type: types[at], trail: inner }));
  }

  private subclassesOf(type: Type | undefined, core: Trail): NamedTypeInfo[] {
    if (core.kind !== "instance") return [];
    const { compiler } = this.mapper;
    // A subclass of `Event<string>` is none of `Event<number>`. A generic one stays, to be reported as unbound.
    const fits = (subclass: Declaration) =>
      !type ||
      core.typeArguments.length === 0 ||
      subclass.parameters.length > 0 ||
      type === compiler.declaredType(core.declaration) ||
      compiler.isAssignable(compiler.declaredType(subclass), type);
    return this.search
      .derivedFrom(core.declaration)
      .filter(fits)
      .map((declaration) => this.ofDeclared(declaration))
      .filter((info) => !info.abstract);
  }
}

/** `type Users = User[]` shows its element as a type argument, but is not written with one. */
function isPlainAlias(trail: Trail): boolean {
  return trail.kind === "alias" && trail.typeArguments.length === 0;
}

export function tagsOf(docs: readonly Doc[]): Tag[] {
  return docs.flatMap((doc) => doc.tags.map(({ name, text }) => ({ name, text })));
}

/** Adds facts that are worked out on first use: they are costly, or lead to more facts without end. */
export function withLazy<Known extends object, Later>(
  known: Known,
  later: { [Key in keyof Later]: () => Later[Key] },
): Known & Later {
  for (const [key, compute] of Object.entries<() => unknown>(later))
    Object.defineProperty(known, key, { get: lazy(compute), enumerable: true });
  return known as Known & Later;
}
