import type * as ts from "typescript";
import { classicCompiler } from "../../compiler/classic.js";
import type { Compiler } from "../../compiler/port.js";
import { type Changes, defaultTsconfig, type Engine, rejectBadTsconfig, type SyntaxFault } from "./engine.js";

/** Programs of TypeScript 4.9 to 6, which share the syntax trees of unchanged files. */
export class ClassicEngine implements Engine {
  private config!: ts.ParsedCommandLine;
  private program: ts.Program | undefined;
  private readonly parsed = new Map<string, ts.SourceFile>();

  constructor(
    private readonly host: typeof ts,
    private readonly tsconfig: string | undefined,
    private readonly directory: string,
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
    // How a file is parsed and bound depends on the options.
    if (JSON.stringify(config!.options) !== JSON.stringify(this.config?.options)) this.parsed.clear();
    this.config = config!;
    return this.config.fileNames;
  }

  load(
    roots: readonly string[],
    texts: ReadonlyMap<string, string>,
    { edited, reshaped }: Changes,
  ): Compiler {
    for (const name of edited) this.parsed.delete(name);
    const { options, projectReferences } = this.config;
    const program = this.host.createProgram({
      rootNames: roots,
      options,
      projectReferences,
      host: this.compilerHost(texts),
      oldProgram: reshaped ? undefined : this.program,
    });
    // Nobody tells us of changes to a file that has left the program.
    for (const name of this.parsed.keys()) if (!program.getSourceFile(name)) this.parsed.delete(name);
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
    this.parsed.clear();
  }

  private compilerHost(texts: ReadonlyMap<string, string>): ts.CompilerHost {
    const { host, parsed } = this;
    const readFile = (name: string) => texts.get(name) ?? host.sys.readFile(name);
    const compilerHost: ts.CompilerHost = {
      ...host.createCompilerHost(this.config.options),
      // Doc comments are read from the text, so only JavaScript files need theirs parsed.
      jsDocParsingMode: host.JSDocParsingMode?.ParseForTypeInfo,
      getCurrentDirectory: () => this.directory,
      fileExists: (name) => texts.has(name) || host.sys.fileExists(name),
      readFile,
      getSourceFile(name, how, _onError, afresh) {
        const known = parsed.get(name);
        const format = typeof how === "object" ? how.impliedNodeFormat : undefined;
        if (known && !afresh && known.impliedNodeFormat === format) return known;
        const text = readFile(name);
        if (text === undefined) return undefined;
        parsed.set(name, host.createSourceFile(name, text, how));
        return parsed.get(name);
      },
    };
    // As in an editor, referenced projects are read from source: they may be unbuilt, or built without comments.
    return Object.assign(compilerHost, { useSourceOfProjectReferenceRedirect: () => true });
  }
}
