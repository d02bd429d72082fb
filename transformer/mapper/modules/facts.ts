import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Declaration, Member, Node, Type } from "../../compiler/port.js";
import type { Decorator, MemberInfo, Tag, TypeInfo } from "../../config/module.js";
import { lazy, memoize, remember } from "../../memoize.js";
import { didYouMean } from "../../suggest.js";
import type { Mapper } from "../mapper.js";
import { type Candidate, candidateOf } from "../members.js";
import { compareText, sortTypes } from "../order.js";
import type { Doc } from "../tags/doc.js";
import { withoutKinds } from "../trails/distribute.js";
import { applied, followWritten } from "../trails/follow.js";
import { basesOf } from "../trails/lookup.js";
import { recall, recallCore } from "../trails/recall.js";
import { select } from "../trails/select.js";
import { coreOf, type Trail } from "../trails/trail.js";

/** A type as the mapper holds it. An alias inside a generic may have no one type of its own. */
export interface Subject {
  type: Type | undefined;
  trail: Trail;
}

/** Describes types and members to modules, in terms that are the same on every compiler. */
export class Facts {
  /** Set once an answer has depended on every file, so that a new one can change it. */
  readsWholeProgram = false;
  private readonly subjects = new WeakMap<TypeInfo, Subject>();
  private readonly infos = new Map<string, TypeInfo>();

  constructor(private readonly mapper: Mapper) {}

  subjectOf(info: unknown): Subject | undefined {
    return this.subjects.get(info as TypeInfo);
  }

  ofType(given: Subject): TypeInfo {
    const { compiler } = this.mapper;
    const trail = this.named(given);
    const type = given.type ?? trail.known?.();
    return remember(this.infos, `${type && compiler.idOf(type)} ${given.trail.id}`, () => {
      const info = this.describe({ type, trail });
      this.subjects.set(info, { type, trail: given.trail });
      return info;
    });
  }

  ofMember(owner: Subject, { member, type, trail, docs, included, required }: Candidate): MemberInfo {
    const { compiler } = this.mapper;
    const [node] = member.declarations;
    const typeInfo = lazy(() => this.ofType({ type, trail }));
    const decorators = lazy(() => this.decoratorsOf(member.declarations));
    const overrides = lazy(() => this.overridden(owner, member));
    return {
      name: member.name,
      kind: member.kind as MemberInfo["kind"],
      owner: this.ofType(owner),
      file: node && compiler.fileOf(node).fileName,
      optional: !required,
      included,
      tags: tagsOf(docs),
      modifiers: member.modifiers,
      get type() {
        return typeInfo();
      },
      get decorators() {
        return decorators();
      },
      get overrides() {
        return overrides();
      },
    };
  }

  find(name: string, file?: string): TypeInfo {
    const { compiler, options } = this.mapper;
    let candidates: [string, Declaration][];
    if (file === undefined) {
      candidates = this.everyType().map((declaration) => [declaration.name, declaration]);
      const global = compiler.resolveTypeName(name, compiler.adapter.file(compiler.adapter.fileNames()[0]!)!);
      if (global?.origin === "library" && !candidates.some(([other]) => other === name))
        candidates.push([name, global]);
    } else {
      const source = compiler.adapter.file(resolve(options.directory, file).replaceAll("\\", "/"));
      if (!source) throw new Error(`find("${name}") was given "${file}", which is not in the program.`);
      this.readsWholeProgram = true;
      const declared = compiler.declaredTypes(source).map((it): [string, Declaration] => [it.name, it]);
      candidates = [...new Map([...declared, ...compiler.exportedTypes(source)])];
    }
    const found = candidates.filter(([other]) => other === name).map(([, declaration]) => declaration);
    const own = found.filter(({ origin }) => origin === "own");
    const [declaration, ...others] = own.length > 0 ? own : found;
    if (!declaration)
      throw new Error(
        `find("${name}") found no such type.${didYouMean(
          name,
          candidates.map(([other]) => other),
        )}`,
      );
    if (others.length > 0)
      throw new Error(
        `find("${name}") found ${others.length + 1} types. Name the file as its second argument.`,
      );
    return this.ofDeclared(declaration);
  }

  private ofDeclared(declaration: Declaration): TypeInfo {
    const { compiler, trails } = this.mapper;
    return this.ofType({ type: compiler.declaredType(declaration), trail: applied(trails, declaration, []) });
  }

  /** The part of a trail that gives a type its name. */
  private named({ type, trail }: Subject): Trail {
    const { trails } = this.mapper;
    while (trail.kind === "tagged" || trail.kind === "choice") {
      const inner: Trail = trail.kind === "tagged" ? trail.inner : withoutKinds(trails, trail, ["undefined"]);
      if (inner.id === trail.id) break;
      trail = inner;
    }
    const [only, ...others] = type ? this.mapper.valuesOf(type) : [];
    return only && (trail.kind === "lost" || trail.kind === "exact")
      ? recall(trails, others.length > 0 ? type! : only)
      : trail;
  }

  private describe({ type, trail }: Subject): TypeInfo {
    const { compiler, trails } = this.mapper;
    const declaration = trail.kind === "alias" || trail.kind === "instance" ? trail.declaration : undefined;
    const nodes = declaration?.nodes ?? [];
    const modifiers = nodes.flatMap(compiler.modifiersOf);
    const values = type ? this.mapper.valuesOf(type) : [];
    const typeArguments = lazy(() => this.typeArgumentsOf(values, trail));
    const baseTypes = lazy(() =>
      this.supertypesOf(trail).map((base) => this.ofType({ type: base.known?.(), trail: base })),
    );
    const decorators = lazy(() => this.decoratorsOf(nodes));
    const variants = lazy(() => (info.kind === "union" ? this.variantsOf(values, trail) : [info]));
    const info: TypeInfo = {
      name: declaration?.name,
      kind: type ? this.kindOf(values) : "other",
      file: nodes[0] && compiler.fileOf(nodes[0]).fileName,
      tags: tagsOf(nodes.flatMap((node) => trails.docOf(node) ?? [])),
      modifiers,
      abstract: modifiers.includes("abstract"),
      subclasses: () => (declaration ? this.subclassesOf(declaration) : []),
      get typeArguments() {
        return typeArguments();
      },
      get variants() {
        return variants();
      },
      get baseTypes() {
        return baseTypes();
      },
      get decorators() {
        return decorators();
      },
    };
    return info;
  }

  private kindOf(values: readonly Type[]): TypeInfo["kind"] {
    const { compiler } = this.mapper;
    const kindOfOne = (type: Type): TypeInfo["kind"] => {
      const shape = compiler.shapeOf(type);
      if (shape.kind === "literal") return typeof shape.value as TypeInfo["kind"];
      if (shape.kind === "intersection")
        return shape.parts.map(kindOfOne).find((kind) => kind !== "object") ?? "object";
      return KINDS[shape.kind] ?? (shape.kind as TypeInfo["kind"]);
    };
    const kinds = new Set(values.map(kindOfOne));
    if (values.length === 2 && kinds.size === 1 && kinds.has("boolean")) return "boolean";
    return values.length > 1 ? "union" : ([...kinds][0] ?? "never");
  }

  private variantsOf(values: readonly Type[], trail: Trail): TypeInfo[] {
    const { compiler, trails } = this.mapper;
    const core = coreOf(trail);
    return sortTypes(compiler, values).map((type) => {
      const options = core.kind === "choice" ? core.options : [];
      const written = options.find(
        (option) =>
          coreOf(option).kind !== "choice" && select(trails, option, new Set([type])).includes(type),
      );
      return this.ofType({ type, trail: written ?? trails.lost });
    });
  }

  private typeArgumentsOf([type, ...others]: readonly Type[], trail: Trail): TypeInfo[] {
    const { compiler, trails } = this.mapper;
    const only = others.length === 0 ? type : undefined;
    if (trail.kind === "alias" && trail.typeArguments.length > 0) {
      const remembered = only && compiler.aliasOf(only);
      const types = remembered?.declaration === trail.declaration ? remembered.typeArguments : [];
      return trail.typeArguments.map((inner, at) =>
        this.ofType({ type: inner.known?.() ?? types[at], trail: inner }),
      );
    }
    const core = recallCore(trails, trail);
    const shape = only && compiler.shapeOf(only);
    if (shape?.kind === "array")
      return [
        this.ofType({ type: shape.element, trail: core.kind === "array" ? core.element : trails.lost }),
      ];
    if (core.kind !== "instance") return [];
    const types = only ? compiler.typeArgumentsOf(only) : [];
    return core.typeArguments.map((inner, at) => this.ofType({ type: types[at], trail: inner }));
  }

  private supertypesOf(trail: Trail): Trail[] {
    const { trails } = this.mapper;
    if (trail.kind !== "instance") return [];
    return [
      ...basesOf(trails, trail),
      ...trail.declaration.implemented.map((node) => followWritten(trails, node, trail.scope())),
    ];
  }

  private subclassesOf(base: Declaration): TypeInfo[] {
    const { compiler, trails } = this.mapper;
    const derives = (trail: Trail): boolean =>
      this.supertypesOf(trail)
        .map(coreOf)
        .flatMap((core) => (core.kind === "intersection" ? core.parts.map(coreOf) : core))
        .some((core) => core.kind === "instance" && (core.declaration === base || derives(core)));
    const textOf = (declaration: Declaration) => compiler.textOf(declaration.nodes[0]!);
    return this.everyType()
      .filter((it) => it.bases.length + it.implemented.length > 0 && derives(applied(trails, it, [])))
      .sort((a, b) => compareText(a.name, b.name) || compareText(textOf(a), textOf(b)))
      .map((declaration) => this.ofDeclared(declaration))
      .filter((info) => !info.abstract);
  }

  private everyType(): Declaration[] {
    const { compiler, trails } = this.mapper;
    this.readsWholeProgram = true;
    return trails.cached("every type", () => [
      ...new Set(
        compiler.adapter.fileNames().flatMap((name) => compiler.declaredTypes(compiler.adapter.file(name)!)),
      ),
    ]);
  }

  private overridden(owner: Subject, member: Member): MemberInfo | undefined {
    const { compiler, trails } = this.mapper;
    const container = member.declarations[0] && compiler.containerOf(member.declarations[0]);
    const declaration = container?.isClass ? compiler.declarationOfNode(container.node) : undefined;
    for (const type of declaration ? compiler.basesOf(compiler.declaredType(declaration)) : []) {
      const inherited = compiler.membersOf(type).find(({ name }) => name === member.name);
      if (inherited) return this.ofMember(owner, candidateOf(this.mapper, recall(trails, type), inherited));
    }
    return undefined;
  }

  private decoratorsOf(nodes: readonly Node[]): Decorator[] {
    const { compiler } = this.mapper;
    const notConstant = (expression: Node): unknown => {
      const result = compiler.thunkResult(expression);
      if (result) return compiler.constantOf(result, notConstant);
      const declaration = compiler.classNamedBy(expression);
      return declaration ? this.ofDeclared(declaration) : Symbol(compiler.textOf(expression));
    };
    return nodes.flatMap(compiler.decoratorsOf).map(({ name, fileName, arguments: written }) => ({
      name,
      package: fileName && packageOf(dirname(fileName)),
      arguments: written.map((argument) => compiler.constantOf(argument, notConstant)),
    }));
  }
}

const KINDS: Record<string, TypeInfo["kind"]> = {
  template: "string",
  casing: "string",
  enum: "number",
  unknown: "any",
  nonPrimitive: "object",
  symbol: "other",
  unbound: "other",
  unresolved: "other",
};

function tagsOf(docs: readonly Doc[]): Tag[] {
  return docs.flatMap((doc) => doc.tags.map(({ name, text }) => ({ name, text })));
}

const packageOf = memoize((directory: string): string | undefined => {
  const manifest = join(directory, "package.json");
  const name = existsSync(manifest)
    ? /"name"\s*:\s*"([^"]+)"/.exec(readFileSync(manifest, "utf8"))?.[1]
    : undefined;
  return name ?? (dirname(directory) === directory ? undefined : packageOf(dirname(directory)));
});
