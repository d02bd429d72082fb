import type * as ts from "typescript";
import { classicCompiler } from "../../compiler/classic.js";
import type { Options } from "../../config/options.js";
import { type FilePlan, Planner } from "../../emit/plan.js";
import { rewriteTree } from "../../emit/rewrite-tree.js";
import { emittedFiles } from "../plugin/host.js";
import { withReferencedSources } from "../plugin/references.js";
import { fingerprintOf } from "../project/fingerprint.js";
import { ParsedFiles } from "../project/parsed-files.js";
import { toFileName } from "../project/paths.js";
import type { CompiledProject, ToolchainSettings } from "./toolchain.js";

type Builder = ts.EmitAndSemanticDiagnosticsBuilderProgram;

/** The step of `tsc` that checks, emits and reports. Every version from 4.9 to 6 has it, though not in its typings. */
interface Driver {
  emitFilesAndReportErrorsAndGetExitStatus(
    program: ts.Program | Builder,
    report: (diagnostic: ts.Diagnostic) => void,
    printLine: (text: string) => void,
    summarize: undefined,
    writeFile: ts.WriteFileCallback,
    cancellation: undefined,
    onlyDeclarations: undefined,
    transformers: ts.CustomTransformers,
  ): number;
}

/** The builds of one project on TypeScript 4.9 to 6. */
export class ClassicProject {
  private readonly trees: ParsedFiles;
  /** What the compiler knows of the output on disk, from the last build of a watch. */
  private lastBuilder: Builder | undefined;

  constructor(
    private readonly host: typeof ts,
    declarationTrees: ParsedFiles,
    private readonly settings: ToolchainSettings,
  ) {
    this.trees = new ParsedFiles(declarationTrees);
  }

  compile(
    config: ts.ParsedCommandLine,
    options: Options,
    format: (diagnostic: ts.Diagnostic) => string,
    mayResume: boolean,
  ): CompiledProject {
    const { host } = this;
    const compilerHost = {
      ...this.trees.compilerHost(host, config.options),
      jsDocParsingMode: host.JSDocParsingMode?.ParseForTypeErrors,
      createHash: host.sys.createHash,
    };
    const errors = host.getConfigFileParsingDiagnostics(config);
    const program = host.createProgram({
      rootNames: config.fileNames,
      options: config.options,
      projectReferences: config.projectReferences,
      host: this.settings.lookups?.observeClassic(compilerHost) ?? compilerHost,
      configFileParsingDiagnostics: errors,
    });
    const buildInfo = host.getTsBuildInfoEmitOutputFilePath(config.options);
    const previous = mayResume
      ? (this.lastBuilder ?? host.readBuilderProgram(config.options, compilerHost))
      : undefined;
    this.lastBuilder = undefined;
    // Messages and declarations list a union in the order in which the checker met its members.
    if (!previous) program.getSemanticDiagnostics();

    const planned = config.projectReferences?.length ? withReferencedSources(host, program) : program;
    const planner = new Planner(classicCompiler(host, planned), options);
    const plans = new Map(
      emittedFiles(program)
        .flatMap(({ fileName }) => planner.plan(fileName) ?? [])
        .map((plan) => [plan.file.fileName, plan]),
    );
    const rewrite: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
      const plan = plans.get(file.fileName);
      return plan ? rewriteTree(host, context, planner.compiler, plan, file) : file;
    };

    let builder: Builder | undefined;
    if (buildInfo || this.settings.isWatching) {
      for (const file of program.getSourceFiles()) this.setVersion(file, plans.get(file.fileName));
      builder = host.createEmitAndSemanticDiagnosticsBuilderProgram(program, compilerHost, previous, errors);
    }

    const report = { text: "", errors: 0, status: 0 };
    const outputs = new Map<string, string>();
    report.status = (host as unknown as Driver).emitFilesAndReportErrorsAndGetExitStatus(
      builder ?? program,
      (diagnostic) => {
        report.text += format(diagnostic);
        report.errors++;
      },
      (line) => (report.text += line + host.sys.newLine),
      undefined,
      (path, text, hasMark) => outputs.set(toFileName(path), hasMark ? `\uFEFF${text}` : text),
      undefined,
      undefined,
      { before: [rewrite] },
    );
    return {
      report,
      diagnostics: [...plans.values()].flatMap((plan) => plan.diagnostics),
      inputs: planner.compiler.adapter.fileNames(),
      outputs,
      rewritten: [...plans.keys()],
      commit: () => (this.lastBuilder = builder),
    };
  }

  /** The compiler emits a file again when its version changes, so the version covers the file's schemas. */
  private setVersion(file: ts.SourceFile, plan: FilePlan | undefined): void {
    const version = this.host.sys.createHash!(plan ? file.text + fingerprintOf(plan) : file.text);
    Object.assign(file, { version });
  }
}
