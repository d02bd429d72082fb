import type * as ts from "typescript";
import { remember } from "../../memoize.js";
import { ParsedFiles, readingReferencedSources } from "../project/parsed-files.js";

/** The source files of every project that a program refers to, however indirectly. */
export function referencedSources(program: ts.Program): string[] {
  const projects = new Set(program.getResolvedProjectReferences());
  for (const project of projects) for (const inner of project?.references ?? []) projects.add(inner);
  return [...projects].flatMap((project) => project?.commandLine.fileNames ?? []);
}

/** A watcher keeps its options from one program to the next, and with them these trees. */
const parsedUnder = new WeakMap<ts.CompilerOptions, ParsedFiles>();

/**
 * The same program, but with the sources of referenced projects in place of their declaration files, which
 * lose decorators, comments that share a line and, under `removeComments`, every tag. All other syntax trees
 * are shared, so a plan made on this program fits the files of the original.
 */
export function withReferencedSources(host: typeof ts, program: ts.Program): ts.Program {
  const given = program.getCompilerOptions();
  const options = { ...given, plugins: undefined, disableSourceOfProjectReferenceRedirect: false };
  const parsed = remember(parsedUnder, given, () => new ParsedFiles());

  const parsing = parsed.compilerHost(host, options);
  const compilerHost: ts.CompilerHost = {
    ...parsing,
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getSourceFile(name, how) {
      // Asked for a referenced source, the original answers with its declaration file.
      const shared = program.getSourceFile(name);
      const isSame = shared && (!shared.isDeclarationFile || shared.fileName === name);
      return isSame ? shared : parsing.getSourceFile(name, how);
    },
  };
  return host.createProgram({
    rootNames: program.getRootFileNames(),
    options,
    projectReferences: program.getProjectReferences(),
    host: readingReferencedSources(compilerHost),
  });
}
