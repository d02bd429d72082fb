import { utimesSync } from "node:fs";
import { dirname } from "node:path";
import type { Options } from "../../config/options.js";
import { CONFIG_FILE_NAMES, loadProjectConfig } from "../../config/project.js";
import { Code, fail, isError } from "../../diagnostics.js";
import { Exit } from "../cli/command.js";
import { count, stderr, type Terminal } from "../cli/terminal.js";
import { findCompiler } from "../project/installed.js";
import { writeInPlace } from "../project/output.js";
import { isFile, shown, toFileName } from "../project/paths.js";
import type { ProjectSettings } from "../project/project.js";
import { readTsconfig, type Tsconfig } from "../project/tsconfig.js";
import type { Watchable } from "../project/watcher.js";
import { type Report, Status, type Toolchain, type ToolchainSettings, type Unit } from "./toolchain.js";

interface Result {
  /** The compiler's own, where it had anything to do. */
  status?: number;
  errors: number;
  /** Whether the projects that depend on this one have nothing to build on. */
  blocks: boolean;
}

/**
 * A tsconfig's project and those that it refers to. Every build makes every schema again from the files
 * as they are, so none can be stale, whatever the compiler's own records say.
 */
export class Solution implements Watchable {
  private readonly toolchain: Toolchain;
  private readonly folders = new Set<string>();
  private readonly inputs = new Set<string>();

  constructor(
    private readonly tsconfig: string,
    private readonly settings: ProjectSettings & { isWatching: boolean },
    private readonly terminal: Terminal,
  ) {
    const { isWatching } = settings;
    this.toolchain = toolchainFor(dirname(tsconfig), { isWatching, hasColour: terminal.hasColour });
  }

  /** Gives the compiler's exit code or, if only calls have errors, that for findings. */
  build(): number {
    try {
      const results = this.buildInOrder();
      const statuses = results.flatMap(({ status }) => status ?? []);
      const errors = results.reduce((sum, result) => sum + result.errors, 0);
      if (errors > 0 && this.terminal.isInteractive && !this.settings.isWatching)
        this.terminal.line(`Found ${count(errors, "error")}.`);
      const status = results.length > 1 ? this.toolchain.statusOfAll(statuses) : statuses[0];
      return status || (errors > 0 ? Exit.findings : Exit.ok);
    } finally {
      stderr.progress("");
      this.toolchain.finish();
    }
  }

  watchedFiles(): Iterable<string> {
    return this.inputs;
  }

  watchedFolders(): Iterable<string> {
    return this.folders;
  }

  /** A build finds out for itself what has changed. */
  fileChanged(): void {}

  private buildInOrder(): Result[] {
    const units = this.openAll();
    const results = new Map<string, Result>();
    for (const [tsconfig, unit] of units) {
      const isBlocked = unit.references.some((reference) => results.get(reference)!.blocks);
      stderr.progress(`Building ${shown(tsconfig)}`);
      results.set(
        tsconfig,
        isBlocked ? { errors: 0, blocks: true } : this.buildOne(tsconfig, unit, units.size > 1),
      );
    }
    return [...results.values()];
  }

  /** Each project comes after those that it refers to. */
  private openAll(): Map<string, Unit> {
    const units = new Map<string, Unit>();
    const visit = (tsconfig: string, dependents: readonly string[]) => {
      if (units.has(tsconfig)) return;
      const path = [...dependents, tsconfig];
      if (dependents.includes(tsconfig))
        fail(Code.badProject, `Project references form a cycle: ${path.map(shown).join(" -> ")}.`);
      this.folders.add(dirname(tsconfig));
      this.watch([tsconfig, ...CONFIG_FILE_NAMES.map((name) => toFileName(dirname(tsconfig), name))]);
      const unit = this.toolchain.open(tsconfig);
      for (const reference of unit.references) visit(reference, path);
      units.set(tsconfig, unit);
    };
    visit(this.tsconfig, []);
    return units;
  }

  private buildOne(tsconfig: string, unit: Unit, inSolution: boolean): Result {
    const startedAt = new Date();
    const options = isFile(tsconfig) ? this.optionsOf(tsconfig, unit) : undefined;
    if (!options || (inSolution && !unit.hasFiles)) {
      const { errors } = this.print(unit.configReport());
      if (errors === 0) return { errors, blocks: false };
      return { status: Status.outputsSkipped, errors, blocks: this.toolchain.stopsAtErrors };
    }

    const { report, diagnostics, inputs, outputs, buildInfo, commit } = unit.compile(options, { inSolution });
    this.watch(inputs);
    this.print(report);
    this.terminal.diagnostics(diagnostics);
    const { status } = report;
    const errors = report.errors + diagnostics.filter(isError).length;
    if (unit.noEmitOnError && errors > report.errors) return { status, errors, blocks: true };

    // The record goes last, so that a build that is cut short is done again.
    for (const [path, text] of outputs) if (path !== buildInfo) writeInPlace(path, text);
    if (buildInfo && outputs.has(buildInfo) && writeInPlace(buildInfo, outputs.get(buildInfo)!)) {
      // A file that was saved during the build must count as newer.
      utimesSync(buildInfo, startedAt, startedAt);
    }
    commit?.();
    return { status, errors, blocks: report.errors > 0 && this.toolchain.stopsAtErrors };
  }

  /** `undefined` if the tsconfig cannot be read and the compiler has its own words for why. */
  private optionsOf(tsconfig: string, unit: Unit): Options | undefined {
    let read: Tsconfig;
    try {
      read = readTsconfig(tsconfig);
    } catch (error) {
      if (unit.configReport().errors > 0) return undefined;
      throw error;
    }
    this.watch(read.chain.map(({ file }) => file));
    const { overrides, overridesName } = this.settings;
    const { pluginEntry } = read;
    const { options, files } = loadProjectConfig({
      directory: dirname(tsconfig),
      pluginEntry,
      overrides,
      overridesName,
    });
    this.watch(files.map((file) => toFileName(file)));
    return options;
  }

  private print(report: Report): Report {
    this.terminal.write(report.text);
    return report;
  }

  private watch(files: readonly string[]): void {
    for (const file of files) this.inputs.add(file);
  }
}

function toolchainFor(directory: string, settings: ToolchainSettings): Toolchain {
  const installed = findCompiler(directory);
  if (installed.isNative) {
    const { NativeToolchain } = require("./native.js") as typeof import("./native.js");
    return new NativeToolchain(installed, settings);
  }
  const { ClassicToolchain } = require("./classic.js") as typeof import("./classic.js");
  return new ClassicToolchain(installed.load("typescript"), settings);
}
