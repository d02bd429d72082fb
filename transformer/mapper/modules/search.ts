import { resolve } from "node:path";
import type { Declaration } from "../../compiler/port.js";
import { didYouMean } from "../../suggest.js";
import type { Mapper } from "../mapper.js";
import { compareText } from "../order.js";
import { basesOf } from "../trails/lookup.js";
import { trailOfNamed } from "../trails/named.js";
import type { Trails } from "../trails/store.js";
import { coreOf, type Trail } from "../trails/trail.js";

/** Finds types by name or by base anywhere in the program, also those that no schema refers to. */
export class Search {
  /** Set once an answer has depended on files beyond the imports, so that any file can change it. */
  readsWholeProgram = false;

  constructor(private readonly mapper: Mapper) {}

  /** The project's own type goes before a package's, and that before the compiler's library. */
  find(name: string, file?: string): Declaration | undefined {
    const { compiler } = this.mapper;
    if (file !== undefined) return this.typesOf(file).get(name);
    const found = this.declaredWhere((text) => text.includes(name)).filter((it) => it.name === name);
    const own = found.filter(({ origin }) => origin === "own");
    const [first, ...others] = own.length > 0 ? own : found;
    if (others.length > 0)
      throw new Error(
        `find("${name}") found ${others.length + 1} types. Name the file as its second argument.`,
      );
    const global = first ? undefined : compiler.resolveTypeName(name, this.anyFile());
    return first ?? (global?.origin === "library" ? global : undefined);
  }

  /** A sentence on why `find` gave nothing. */
  explainMiss(name: string, file?: string): string {
    const names =
      file === undefined ? this.declaredWhere(() => true).map((it) => it.name) : this.typesOf(file).keys();
    return `find("${name}") found no such type${file ? ` in ${file}` : ""}.${didYouMean(name, names)}`;
  }

  /** The classes and interfaces that extend or implement `base`, at any distance, sorted by name. */
  derivedFrom(base: Declaration): Declaration[] {
    const { compiler, trails } = this.mapper;
    const derives = (trail: Trail): boolean =>
      supertypesOf(trails, trail)
        .map(coreOf)
        .flatMap((core) => (core.kind === "intersection" ? core.parts.map(coreOf) : core))
        .some((core) => core.kind === "instance" && (core.declaration === base || derives(core)));
    const textOf = (declaration: Declaration) => compiler.textOf(declaration.nodes[0]!);
    // No installed package knows of the project's own types.
    const mayDerive = (text: string, fileName: string) =>
      !(base.origin === "own" && fileName.includes("/node_modules/")) && /extends|implements/.test(text);
    this.readsWholeProgram = true;
    return trails.cached(`derived from ${compiler.idOf(base)}`, () =>
      this.declaredWhere(mayDerive)
        .filter((it) => it.bases.length + it.implemented.length > 0 && derives(trailOfNamed(trails, it, [])))
        .sort((a, b) => compareText(a.name, b.name) || compareText(textOf(a), textOf(b))),
    );
  }

  /** Most files can be ruled out by their text, which is far cheaper than their symbols. */
  private declaredWhere(mayHave: (text: string, fileName: string) => boolean): Declaration[] {
    const { compiler, trails } = this.mapper;
    const { adapter } = compiler;
    this.readsWholeProgram = true;
    const files = trails.cached("texts", () =>
      adapter.fileNames().map((name) => ({ name, text: adapter.textOf(name) })),
    );
    const declaredIn = (name: string) =>
      trails.cached(`declared in ${name}`, () => compiler.declaredTypes(adapter.file(name)!));
    return [...new Set(files.flatMap(({ name, text }) => (mayHave(text, name) ? declaredIn(name) : [])))];
  }

  /** What a file declares or exports, by name. */
  private typesOf(file: string): Map<string, Declaration> {
    const { compiler, trails, options } = this.mapper;
    const fileName = resolve(options.directory, file).replaceAll("\\", "/");
    const source = compiler.adapter.file(fileName);
    this.readsWholeProgram = true;
    if (!source)
      throw new Error(
        `find() was given "${file}", which is not in the program. Paths start at the tsconfig.`,
      );
    return trails.cached(`types of ${fileName}`, () => {
      const declared = compiler.declaredTypes(source).map((it) => [it.name, it] as const);
      return new Map([...declared, ...compiler.exportedTypes(source)]);
    });
  }

  private anyFile() {
    const { adapter } = this.mapper.compiler;
    return adapter.file(adapter.fileNames()[0]!)!;
  }
}

/** What a class or an interface extends or implements, directly. */
export function supertypesOf(trails: Trails, trail: Trail): Trail[] {
  if (trail.kind !== "instance") return [];
  const implemented = trail.declaration.implemented.map((node) => trails.follow(node, trail.scope()));
  return [...basesOf(trails, trail), ...implemented];
}
