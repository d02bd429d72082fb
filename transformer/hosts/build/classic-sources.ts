import type * as ts from "typescript";

/** Syntax trees by file name, each with the settings that it was parsed under. */
export type Trees = Map<string, { file: ts.SourceFile; settings: string }>;

/**
 * A host for one build of a project. It reads every file again, and parses those whose text is new.
 * As under `tsc -b`, projects share the trees of declaration files.
 */
export function sourceHost(
  host: typeof ts,
  options: ts.CompilerOptions,
  trees: { own: Trees; shared: Trees },
): ts.CompilerHost {
  const optionsText = JSON.stringify(options);
  return {
    ...host.createCompilerHost(options),
    jsDocParsingMode: host.JSDocParsingMode?.ParseForTypeErrors,
    createHash: host.sys.createHash,
    getSourceFile(name, how) {
      const text = host.sys.readFile(name);
      if (text === undefined) return undefined;
      const isShared = /\.d\.[cm]?ts$/.test(name);
      const { languageVersion, impliedNodeFormat } =
        typeof how === "object" ? how : { languageVersion: how, impliedNodeFormat: undefined };
      const settings = `${languageVersion} ${impliedNodeFormat} ${isShared ? "" : optionsText}`;
      const store = isShared ? trees.shared : trees.own;
      const known = store.get(name);
      if (known?.settings === settings && known.file.text === text) return known.file;
      const file = host.createSourceFile(name, text, how);
      store.set(name, { file, settings });
      return file;
    },
  };
}
