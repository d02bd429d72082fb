import { readFileSync } from "node:fs";
import type * as native from "typescript-7/sync";
import { nativeCompiler, type NativeModules } from "../../compiler/native/index.js";
import type { Options } from "../../config/options.js";
import { Planner } from "../../emit/plan.js";
import { memoize } from "../../memoize.js";
import { decodeText } from "../../../runtime/text.js";
import type { InstalledCompiler } from "../project/installed.js";
import { isDeclaration, isFile } from "../project/paths.js";
import { tsconfigAt } from "../project/tsconfig.js";
import { emitScripts } from "./native-scripts.js";
import { NativeSession } from "./native-session.js";
import { buildInMemory, buildOnDisk } from "./native-tsc.js";
import {
  type BuildContext,
  type CompiledProject,
  type Report,
  Status,
  type Toolchain,
  type ToolchainSettings,
  type Unit,
} from "./toolchain.js";

/**
 * TypeScript 7, which has no transformer hook. The compiler builds the project as it is, and the files
 * with calls are then emitted again from rewritten text.
 */
export class NativeToolchain implements Toolchain {
  readonly stopsAtErrors = false;
  private readonly modules: NativeModules;
  private running: NativeSession | undefined;

  constructor(
    private readonly installed: InstalledCompiler,
    private readonly settings: ToolchainSettings,
  ) {
    this.modules = { sync: installed.load("typescript/sync"), ast: installed.load("typescript/ast") };
  }

  open(tsconfig: string): Unit {
    const config = this.session.configAt(tsconfig);
    const buildInfo = config && this.session.api.getTsBuildInfoEmitOutputFilePath(config.options);
    return {
      buildInfo,
      references: (config?.projectReferences ?? [])
        .filter(({ circular }) => !circular)
        .map(({ path }) => tsconfigAt(path)),
      hasFiles: Boolean(config?.fileNames.length),
      noEmit: Boolean(config?.options.noEmit),
      noEmitOnError: Boolean(config?.options.noEmitOnError),
      configReport: () => {
        const { error } = this.session.api.readConfigFile(tsconfig);
        return this.report(error ? [error] : config!.errors, Status.outputsSkipped);
      },
      compile: (options, context) => this.compile(tsconfig, config!, options, context),
    };
  }

  statusOfAll(statuses: readonly number[]): number {
    return Math.max(Status.ok, ...statuses);
  }

  /** The next build gets a process of its own, which remembers no file. */
  finish(): void {
    this.running?.api.close();
    this.running = undefined;
  }

  private get session(): NativeSession {
    return (this.running ??= new NativeSession(
      this.modules.sync,
      this.installed.load("typescript/fs"),
      this.settings.lookups,
    ));
  }

  private compile(
    tsconfig: string,
    config: native.ParsedCommandLine,
    options: Options,
    before: BuildContext,
  ): CompiledProject {
    const { session } = this;
    const { report, outputs } =
      buildInMemory(session, tsconfig, (diagnostics, status) => this.report(diagnostics, status)) ??
      buildOnDisk(this.installed, tsconfig);

    const { snapshot, project } = this.load(config);
    const readText = memoize((name: string) => (isFile(name) ? decodeText(readFileSync(name)) : ""));
    const planner = new Planner(
      nativeCompiler(this.modules, session.api, { snapshot, project }, readText),
      options,
    );
    const inputs = planner.compiler.adapter.fileNames();
    const own = this.ownSources(config, project.program, inputs);
    const plans = planner.planAll(own);

    const { noEmit, emitDeclarationOnly, noEmitOnError } = config.options;
    if (!noEmit && !emitDeclarationOnly && !(noEmitOnError && report.errors > 0)) {
      // The compiler sees no reason to emit a file that has lost its calls.
      const hadCalls = new Set(before.rewritten);
      const scripts = emitScripts(
        snapshot,
        project,
        planner.compiler,
        plans,
        own.filter((file) => hadCalls.has(file)),
      );
      // The compiler has refused to write over a source, and said so.
      for (const name of inputs) scripts.delete(name);
      for (const [path, text] of scripts) outputs.set(path, text);
    }
    snapshot.dispose();
    const rewritten = plans.map(({ file }) => file.fileName);
    return { report, diagnostics: plans.flatMap((plan) => plan.diagnostics), inputs, outputs, rewritten };
  }

  /** Referenced projects are read from source, since their declarations may have lost their tags. */
  private load({ fileNames, options, projectReferences }: native.ParsedCommandLine) {
    const compilerOptions = { ...options, disableSourceOfProjectReferenceRedirect: false };
    const snapshot = this.session.api.createSnapshot({
      createPrograms: [{ rootFiles: fileNames, compilerOptions, options: { projectReferences } }],
    });
    return { snapshot, project: snapshot.operation.createdPrograms[0].getProject() };
  }

  /** The files that this project emits, rather than a package or a project that it refers to. */
  private ownSources(
    config: native.ParsedCommandLine,
    program: native.Program,
    files: readonly string[],
  ): string[] {
    const listed = new Set<string>(config.fileNames);
    const referenced = this.session.referencedFiles(config);
    return files
      .filter((name) => !isDeclaration(name) && !name.endsWith(".json") && !referenced.has(name))
      .filter((name) => listed.has(name) || !program.getSourceFileMetadata(name)?.isFromExternalLibrary);
  }

  private report(diagnostics: readonly native.Diagnostic[], status: number): Report {
    const { sync } = this.modules;
    const { api } = this.session;
    const text = this.settings.hasColour
      ? diagnostics
          .map((diagnostic) => `${sync.formatDiagnosticsWithColorAndContext([diagnostic], api)}\n`)
          .join("")
      : sync.formatDiagnostics(diagnostics, api);
    return { text, errors: diagnostics.length, status };
  }
}
