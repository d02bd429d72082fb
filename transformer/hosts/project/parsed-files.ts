import type * as ts from "typescript";
import { isDeclaration } from "./paths.js";

/** Syntax trees of TypeScript 4.9 to 6, each kept until its file's text or the compiler options change. */
export class ParsedFiles {
  private readonly trees = new Map<string, { file: ts.SourceFile; settings: string }>();

  /** As under `tsc -b`, projects may share the trees of `declarations`, whatever their options. */
  constructor(private readonly declarations: ParsedFiles | undefined = undefined) {}

  /** A compiler host that parses a file only if `readFile` gives another text than last time. */
  compilerHost(
    host: typeof ts,
    options: ts.CompilerOptions,
    readFile: (name: string) => string | undefined = host.sys.readFile,
  ): ts.CompilerHost {
    const optionsText = JSON.stringify(options);
    return {
      ...host.createCompilerHost(options),
      getSourceFile: (name, how) => {
        const text = readFile(name);
        if (text === undefined) return undefined;
        const shared = isDeclaration(name) ? this.declarations : undefined;
        const { languageVersion, impliedNodeFormat } =
          typeof how === "object" ? how : { languageVersion: how, impliedNodeFormat: undefined };
        const settings = `${languageVersion} ${impliedNodeFormat} ${shared ? "" : optionsText}`;
        const { trees } = shared ?? this;
        const known = trees.get(name);
        if (known?.settings === settings && known.file.text === text) return known.file;
        const file = host.createSourceFile(name, text, how);
        trees.set(name, { file, settings });
        return file;
      },
    };
  }

  clear(): void {
    this.trees.clear();
  }
}

/** As in an editor, referenced projects are read from source: they may be unbuilt, or built without comments. */
export function readingReferencedSources(compilerHost: ts.CompilerHost): ts.CompilerHost {
  return Object.assign(compilerHost, { useSourceOfProjectReferenceRedirect: () => true });
}
