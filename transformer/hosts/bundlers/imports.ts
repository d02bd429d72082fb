import type * as ts from "typescript";
import { isInPackage } from "../../compiler/adapter.js";
import type { Compiler } from "../../compiler/port.js";
import { remember } from "../../memoize.js";

/**
 * Which files can have a say in which. The checker evaluates types out of our sight, so the only safe
 * answer is: all that a file imports, at any depth, and all that declares something global.
 */
export class Imports {
  private readonly known = new Map<string, readonly string[]>();

  forget(file: string): void {
    this.known.delete(file);
  }

  clear(): void {
    this.known.clear();
  }

  /** `files` and all that import them, at any depth. */
  dependentsOf(compiler: Compiler, files: readonly string[]): Set<string> {
    const importers = new Map<string, string[]>();
    for (const file of compiler.adapter.fileNames()) {
      for (const imported of this.of(compiler, file)) remember(importers, imported, () => []).push(file);
    }
    return reachable(files, (file) => importers.get(file) ?? []);
  }

  /** `files` and all that they import, at any depth. */
  dependenciesOf(compiler: Compiler, files: readonly string[]): Set<string> {
    return reachable(files, (file) => this.of(compiler, file));
  }

  private of({ adapter }: Compiler, file: string): readonly string[] {
    return remember(this.known, file, () => {
      // Packages do not import the project, and on TypeScript 7 their syntax trees would have to be fetched.
      if (isInPackage(file)) return [];
      const { imports = [] } = (adapter.file(file) ?? {}) as { imports?: readonly ts.Node[] };
      return [...imports]
        .filter((specifier) => specifier.pos >= 0)
        .flatMap((specifier) => adapter.checker.getSymbolAtLocation(specifier) ?? [])
        .flatMap((module) => adapter.declarationsOf(module))
        .map((declaration) => declaration.getSourceFile().fileName);
    });
  }
}

/** Whether a file may reach those that do not import it. It can only err towards true. */
export function mayBeGlobal(text: string): boolean {
  if (/\bdeclare\s+(?:global|module)\b|\bas\s+namespace\b/.test(text)) return true;
  const beforeAnyBlock = text.replace(/\/\*[^]*?(?:\*\/|$)/g, " ").split(/\b(?:namespace|module)\s|`/, 1)[0]!;
  return !/^\s*(?:import\s+[\w${*"']|import[{*"']|export\b)/m.test(beforeAnyBlock);
}

function reachable(starts: readonly string[], next: (file: string) => readonly string[]): Set<string> {
  const found = new Set(starts);
  for (const file of found) for (const other of next(file)) found.add(other);
  return found;
}
