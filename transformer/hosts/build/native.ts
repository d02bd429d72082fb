import { readFileSync } from "node:fs";
import type * as native from "typescript-7/sync";
import { isInPackage } from "../../compiler/adapter.js";
import { nativeCompiler, type NativeModules } from "../../compiler/native.js";
import type { Options } from "../../config/options.js";
import { Planner } from "../../emit/plan.js";
import { memoize } from "../../memoize.js";
import { decodeText } from "../../text.js";
import type { InstalledCompiler } from "../project/installed.js";
import { isFile } from "../project/paths.js";
import { tsconfigAt, withReferences } from "../project/tsconfig.js";
import { check } from "./native-check.js";
import { emitScripts } from "./native-scripts.js";
import { NativeSession } from "./native-session.js";
import {
  type Compiled,
  type Report,
  Status,
  type Toolchain,
  type ToolchainSettings,
  type Unit,
} from "./toolchain.js";

/**
 * TypeScript 7, which has no transformer hook. Diagnostics and declarations come from the files as they
 * are, and JavaScript from a second snapshot in which rewritten text lies over the files with calls.
 */
export class NativeToolchain implements Toolchain {
  readonly stopsAtErrors = false;
  private readonly modules: NativeModules;
  private session: NativeSession | undefined;

  constructor(
    private readonly installed: InstalledCompiler,
    private readonly settings: ToolchainSettings,
  ) {
    this.modules = { sync: installed.load("typescript/sync"), ast: installed.load("typescript/ast") };
  }

  open(tsconfig: string): Unit {
    const session = (this.session ??= new NativeSession(
      this.modules.sync,
      this.installed.load("typescript/fs"),
    ));
    const config = isFile(tsconfig) ? session.api.parseConfigFile(tsconfig) : undefined;
    const errors = config?.errors ?? [session.api.readConfigFile(tsconfig).error!];
    return {
      references: (config?.projectReferences ?? [])
        .filter(({ circular }) => !circular)
        .map(({ path }) => tsconfigAt(path)),
      hasFiles: Boolean(config?.fileNames.length),
      noEmitOnError: Boolean(config?.options.noEmitOnError),
      configReport: () => this.report(errors, Status.outputsSkipped, config?.options as {}),
      compile: (options) => this.compile(session, config!, options),
    };
  }

  statusOfAll(statuses: readonly number[]): number {
    return Math.max(Status.ok, ...statuses);
  }

  /** The next build gets a process of its own, which remembers no file. */
  finish(): void {
    this.session?.api.close();
    this.session = undefined;
  }

  private compile(session: NativeSession, config: native.ParsedCommandLine, options: Options): Compiled {
    // Referenced projects are read from source, since their declarations may have lost their tags.
    const sources = session.open(config, {
      disableSourceOfProjectReferenceRedirect: false,
      noEmitOnError: false,
    });
    const checked = check(session, config, sources.project.program);

    const readText = memoize((name: string) => (isFile(name) ? decodeText(readFileSync(name)) : ""));
    const planner = new Planner(nativeCompiler(this.modules, sources.project, readText), options);
    const inputs = planner.compiler.adapter.fileNames();
    const plans = ownFiles(session, config, inputs).flatMap((name) => planner.plan(name) ?? []);

    const { noEmit, emitDeclarationOnly, noEmitOnError } = config.options;
    const hasScripts = !noEmit && !emitDeclarationOnly && !(noEmitOnError && checked.diagnostics.length > 0);
    const scripts = hasScripts ? emitScripts(session, sources, planner.compiler, plans) : [];
    sources.snapshot.dispose();
    return {
      report: this.report(checked.diagnostics, checked.status, config.options as {}),
      diagnostics: plans.flatMap((plan) => plan.diagnostics),
      inputs,
      outputs: new Map([...scripts, ...checked.outputs]),
      buildInfo: checked.buildInfo,
    };
  }

  private report(
    diagnostics: readonly native.Diagnostic[],
    status: number,
    options?: { pretty?: boolean },
  ): Report {
    const { sync } = this.modules;
    const { api } = this.session!;
    const text =
      (options?.pretty ?? this.settings.hasColour)
        ? diagnostics.map((it) => `${sync.formatDiagnosticsWithColorAndContext([it], api)}\n`).join("")
        : sync.formatDiagnostics(diagnostics, api);
    return { text, errors: diagnostics.length, status };
  }
}

/** The files that the project emits itself, rather than a package or a project that it refers to. */
function ownFiles(
  { api }: NativeSession,
  config: native.ParsedCommandLine,
  files: readonly string[],
): string[] {
  const listed = new Set<string>(config.fileNames);
  const theirs = new Set<string>(
    withReferences(config.options.configFilePath!).flatMap((tsconfig) =>
      tsconfig === config.options.configFilePath ? [] : api.parseConfigFile(tsconfig).fileNames,
    ),
  );
  return files.filter(
    (name) => !theirs.has(name) && (listed.has(name) || !isInPackage(name)) && !isDeclarationOrJson(name),
  );
}

function isDeclarationOrJson(name: string): boolean {
  return /\.(?:json|d\.(?:[^./]+\.)?[cm]?ts)$/.test(name);
}
