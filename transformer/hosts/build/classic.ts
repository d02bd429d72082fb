import type * as ts from "typescript";
import { remember } from "../../memoize.js";
import { ParsedFiles } from "../project/parsed-files.js";
import { toFileName } from "../project/paths.js";
import { isOurEntry } from "../project/tsconfig.js";
import { ClassicProject } from "./classic-project.js";
import { Status, type Toolchain, type ToolchainSettings, type Unit } from "./toolchain.js";

/** TypeScript 4.9 to 6, in this process. */
export class ClassicToolchain implements Toolchain {
  readonly stopsAtErrors: boolean;
  private readonly declarationTrees = new ParsedFiles();
  /** Kept only for the next build of a watch. */
  private readonly projects = new Map<string, ClassicProject>();

  constructor(
    private readonly host: typeof ts,
    private readonly settings: ToolchainSettings,
  ) {
    this.stopsAtErrors = /^(?:4|5\.[0-5])\./.test(host.version);
  }

  open(tsconfig: string): Unit {
    const { host } = this;
    const unreadable: ts.Diagnostic[] = [];
    const config = host.getParsedCommandLineOfConfigFile(tsconfig, undefined, {
      ...host.sys,
      onUnRecoverableConfigFileDiagnostic: (error) => unreadable.push(error),
    }) ?? { options: {}, fileNames: [], errors: unreadable };
    const { options, projectReferences = [] } = config;
    // A compiler patched by ts-patch runs the plugins, and must not do our part a second time.
    if (Array.isArray(options.plugins))
      options.plugins = (options.plugins as ts.PluginImport[]).filter((entry) => !isOurEntry(entry));
    const format = (diagnostic: ts.Diagnostic) => this.format(diagnostic, options);
    const buildInfo = host.getTsBuildInfoEmitOutputFilePath(options);

    return {
      references: projectReferences
        .filter(({ circular }) => !circular)
        .map((reference) => toFileName(host.resolveProjectReferencePath(reference))),
      hasFiles: config.fileNames.length > 0,
      noEmit: Boolean(options.noEmit),
      noEmitOnError: Boolean(options.noEmitOnError),
      buildInfo: buildInfo && toFileName(buildInfo),
      configReport() {
        const errors = host.getConfigFileParsingDiagnostics(config);
        return { text: errors.map(format).join(""), errors: errors.length, status: Status.outputsSkipped };
      },
      compile: (schemaOptions, { inSolution, mayResume }) => {
        // The compiler's own mark for a project under `tsc -b`.
        if (inSolution) options.tscBuild = true;
        if (inSolution && this.stopsAtErrors) options.noEmitOnError = true;
        return this.project(tsconfig).compile(config, schemaOptions, format, mayResume);
      },
    };
  }

  statusOfAll(statuses: readonly number[]): number {
    if (statuses.every((status) => status === Status.ok)) return Status.ok;
    return statuses.includes(Status.ok) ? Status.outputsGenerated : Status.outputsSkipped;
  }

  finish(): void {}

  private project(tsconfig: string): ClassicProject {
    const create = () => new ClassicProject(this.host, this.declarationTrees, this.settings);
    return this.settings.isWatching ? remember(this.projects, tsconfig, create) : create();
  }

  private format(diagnostic: ts.Diagnostic, options: ts.CompilerOptions): string {
    const { host } = this;
    const { newLine, useCaseSensitiveFileNames } = host.sys;
    const formatHost: ts.FormatDiagnosticsHost = {
      getCurrentDirectory: () => host.sys.getCurrentDirectory(),
      getCanonicalFileName: (name) => (useCaseSensitiveFileNames ? name : name.toLowerCase()),
      getNewLine: () => newLine,
    };
    return (options.pretty ?? this.settings.hasColour)
      ? host.formatDiagnosticsWithColorAndContext([diagnostic], formatHost) + newLine
      : host.formatDiagnostic(diagnostic, formatHost);
  }
}
