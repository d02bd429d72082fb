import type * as ts from "typescript";
import { classicCompiler } from "../../compiler/classic.js";
import type { Compiler } from "../../compiler/port.js";
import { remember } from "../../memoize.js";
import {
  type Changes,
  defaultTsconfig,
  type ForcedOptions,
  type ProgramEngine,
  rejectBadTsconfig,
  type SyntaxFault,
} from "./engine.js";
import type { Lookups } from "./lookups.js";
import { type ParsedFiles, readingReferencedSources } from "./parsed-files.js";

/** Programs of TypeScript 4.9 to 6, which share the syntax trees of unchanged files. */
export class ClassicEngine implements ProgramEngine {
  private config!: ts.ParsedCommandLine;
  private program: ts.Program | undefined;
  private readonly onDisk = new Map<string, string | undefined>();

  constructor(
    private readonly host: typeof ts,
    private readonly tsconfig: string | undefined,
    private readonly directory: string,
    private readonly parsed: ParsedFiles,
    private readonly lookups: Lookups,
    private readonly forced: ForcedOptions,
  ) {}

  configure(): readonly string[] {
    const { host, tsconfig } = this;
    const errors: ts.Diagnostic[] = [];
    const config = tsconfig
      ? host.getParsedCommandLineOfConfigFile(tsconfig, undefined, {
          ...host.sys,
          onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error),
        })
      : host.parseJsonConfigFileContent(defaultTsconfig(host.version), host.sys, this.directory);
    rejectBadTsconfig(
      tsconfig,
      [...errors, ...(config?.errors ?? [])].map(({ code, messageText }) => ({
        code,
        text: host.flattenDiagnosticMessageText(messageText, " "),
      })),
    );
    // A compiler patched by ts-patch would run them.
    delete config!.options.plugins;
    // Nothing is emitted, and each new program would work out every output's path again.
    config!.options.suppressOutputPathCheck = true;
    Object.assign(config!.options, this.forced);
    this.config = config!;
    return this.config.fileNames;
  }

  load(
    roots: readonly string[],
    texts: ReadonlyMap<string, string>,
    { edited, reshaped }: Changes,
  ): Compiler {
    for (const name of edited) this.onDisk.delete(name);
    const { options, projectReferences } = this.config;
    const program = this.host.createProgram({
      rootNames: roots,
      options,
      projectReferences,
      host: this.lookups.observeClassic(this.compilerHost(texts)),
      oldProgram: reshaped ? undefined : this.program,
    });
    // Nobody tells us of changes to a file that has left the program.
    for (const name of this.onDisk.keys()) if (!program.getSourceFile(name)) this.onDisk.delete(name);
    this.program = program;
    return classicCompiler(this.host, program);
  }

  syntaxErrors(): SyntaxFault[] {
    return this.program!.getSyntacticDiagnostics().map(({ code, messageText, file, start, length }) => ({
      code,
      text: this.host.flattenDiagnosticMessageText(messageText, " "),
      fileName: file.fileName,
      start,
      end: start + length,
    }));
  }

  close(): void {
    this.program = undefined;
    this.onDisk.clear();
    this.parsed.clear();
  }

  private compilerHost(texts: ReadonlyMap<string, string>): ts.CompilerHost {
    const { host } = this;
    const read = (name: string) => texts.get(name) ?? remember(this.onDisk, name, host.sys.readFile);
    return readingReferencedSources({
      ...this.parsed.compilerHost(host, this.config.options, read),
      // Doc comments are read from the text, so only JavaScript files need theirs parsed.
      jsDocParsingMode: host.JSDocParsingMode?.ParseForTypeInfo,
      getCurrentDirectory: () => this.directory,
      fileExists: (name) => texts.has(name) || host.sys.fileExists(name),
    });
  }
}
