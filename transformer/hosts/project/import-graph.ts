import type * as ts from "typescript";
import type { Adapter } from "../../compiler/adapter.js";
import { lazy, remember } from "../../memoize.js";

interface FileLinks {
  imports: readonly string[];
  /** A script, or a module that adds to the global scope or to another module. */
  isGlobal: boolean;
}

/** Both compilers set these fields, and the classic typings leave them out. */
interface ParsedFile extends ts.SourceFile {
  imports?: readonly ts.Node[];
  moduleAugmentations?: readonly ts.Node[];
  externalModuleIndicator?: unknown;
}

/**
 * Which files of a program can affect which. We cannot see what the checker reads while it evaluates a type,
 * so a file counts as depending on all that it imports, at any depth, and on every global file.
 */
export class ImportGraph {
  private readonly links = new Map<string, FileLinks>();

  constructor(private readonly adapter: Adapter) {}

  /** Takes over what the graph of an earlier program found, unless an edit can have redirected an import. */
  reuse(earlier: ImportGraph, edited: ReadonlySet<string>): void {
    if ([...edited].some((file) => earlier.wasGlobal(file) || this.isGlobal(file))) return;
    for (const [file, links] of earlier.links) if (!edited.has(file)) this.links.set(file, links);
  }

  importsOf(file: string): readonly string[] {
    return this.linksOf(file).imports;
  }

  isGlobal(file: string): boolean {
    return this.linksOf(file).isGlobal;
  }

  /** For a program that is gone, and can no longer be asked. A file that was never looked at may have been. */
  wasGlobal(file: string): boolean {
    return this.links.get(file)?.isGlobal ?? true;
  }

  /** Whether a file can change without affecting any other. */
  isLeaf(file: string): boolean {
    return !this.importers().has(file) && !this.isGlobal(file);
  }

  /** The files whose types may differ after a change to `changed`, or `undefined` if all may. */
  affectedBy(changed: Iterable<string>): Set<string> | undefined {
    const affected = reachable(changed, (file) => this.importers().get(file) ?? []);
    return [...affected].some((file) => this.isGlobal(file)) ? undefined : affected;
  }

  /** `files` and all that they import, at any depth, going only through files that are `wanted`. */
  dependenciesOf(files: Iterable<string>, wanted: (file: string) => boolean = () => true): Set<string> {
    return reachable(files, (file) => this.importsOf(file).filter(wanted));
  }

  private readonly importers = lazy(() => {
    const importers = new Map<string, string[]>();
    for (const file of this.adapter.fileNames()) {
      for (const imported of this.importsOf(file)) remember(importers, imported, () => []).push(file);
    }
    return importers;
  });

  private linksOf(name: string): FileLinks {
    return remember(this.links, name, () => {
      const { adapter } = this;
      const file: ParsedFile | undefined = name.endsWith(".json") ? undefined : adapter.file(name);
      if (!file) return { imports: [], isGlobal: false };
      const imports = [...(file.imports ?? [])]
        .filter((specifier) => specifier.pos >= 0)
        .flatMap((specifier) => adapter.checker.getSymbolAtLocation(specifier) ?? [])
        .flatMap((module) => adapter.declarationsOf(module))
        .map((declaration) => declaration.getSourceFile().fileName);
      const isGlobal =
        !file.externalModuleIndicator ||
        Boolean(file.moduleAugmentations?.length) ||
        [...file.statements].some(({ kind }) => kind === adapter.SyntaxKind.NamespaceExportDeclaration);
      return { imports, isGlobal };
    });
  }
}

/** `starts`, and all that `next` leads to from them. */
export function reachable<Item>(starts: Iterable<Item>, next: (item: Item) => readonly Item[]): Set<Item> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}
