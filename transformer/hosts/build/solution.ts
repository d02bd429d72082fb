import { dirname } from "node:path";
import type { Options } from "../../config/options.js";
import { CONFIG_FILE_NAMES, loadProjectConfig } from "../../config/project.js";
import { Code, DiagnosticError, fail, isError } from "../../diagnostics.js";
import { Exit } from "../../commands/cli/command.js";
import { count, stderr, type Terminal } from "../../commands/cli/terminal.js";
import { writeInPlace } from "../project/output.js";
import { isFile, shown, toFileName } from "../project/paths.js";
import type { ProjectSettings } from "../project/project.js";
import { readTsconfig, type Tsconfig } from "../project/tsconfig.js";
import { Inputs } from "./inputs.js";
import { type Compiled, Status, type Toolchain, toolchainFor, type Unit } from "./toolchain.js";

interface Result {
  /** The compiler's own, where it had anything to do. */
  status?: number;
  errors: number;
  /** Whether the projects that depend on this one have nothing to build on. */
  blocks: boolean;
}

/**
 * A tsconfig's project and those that it refers to. A project's build makes all of its schemas again from
 * the files as they are, so none can be stale, whatever the compiler's own records say.
 */
export class Solution {
  readonly inputs: Inputs = new Inputs();
  private readonly toolchain: Toolchain;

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
      const units = this.openAll();
      const results = this.buildInOrder(units);
      const statuses = results.flatMap(({ status }) => status ?? []);
      const errors = results.reduce((sum, result) => sum + result.errors, 0);
      if (errors > 0 && this.terminal.isInteractive) this.terminal.line(`Found ${count(errors, "error")}.`);
      const status = units.size > 1 ? this.toolchain.statusOfAll(statuses) : statuses[0];
      return status || (errors > 0 ? Exit.findings : Exit.ok);
    } finally {
      stderr.progress("");
      this.toolchain.finish();
    }
  }

  /** Each project comes after those that it refers to. */
  private openAll(): Map<string, Unit> {
    const units = new Map<string, Unit>();
    const visit = (tsconfig: string, dependents: readonly string[]) => {
      if (units.has(tsconfig)) return;
      const path = [...dependents, tsconfig];
      if (dependents.includes(tsconfig))
        fail(Code.badProject, `Project references form a cycle: ${path.map(shown).join(" -> ")}.`);
      this.inputs.addSettings(tsconfig, [
        tsconfig,
        ...CONFIG_FILE_NAMES.map((name) => toFileName(dirname(tsconfig), name)),
      ]);
      const unit = this.toolchain.open(tsconfig);
      for (const reference of unit.references) visit(reference, path);
      units.set(tsconfig, unit);
    };
    visit(this.tsconfig, []);
    return units;
  }

  private buildInOrder(units: ReadonlyMap<string, Unit>): Result[] {
    const results = new Map<string, Result>();
    for (const [tsconfig, unit] of units) {
      const upstream = unit.references.flatMap((reference) => results.get(reference) ?? []);
      if (upstream.length === 0 && this.inputs.isSettled(tsconfig)) continue;
      this.inputs.unsettle(tsconfig);
      stderr.progress(`Building ${shown(tsconfig)}`);
      const isBlocked = upstream.some(({ blocks }) => blocks);
      results.set(
        tsconfig,
        isBlocked ? { errors: 0, blocks: true } : this.attempt(tsconfig, unit, units.size > 1),
      );
    }
    return [...results.values()];
  }

  private attempt(tsconfig: string, unit: Unit, inSolution: boolean): Result {
    try {
      return this.buildOne(tsconfig, unit, inSolution);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.terminal.diagnostics(error.diagnostics);
      return { errors: error.diagnostics.length, blocks: true };
    }
  }

  private buildOne(tsconfig: string, unit: Unit, inSolution: boolean): Result {
    const { stopsAtErrors } = this.toolchain;
    const options = isFile(tsconfig) ? this.optionsOf(tsconfig, unit) : undefined;
    if (!options || (inSolution && !unit.hasFiles)) {
      const { text, errors } = unit.configReport();
      this.terminal.write(text);
      return errors > 0
        ? { status: Status.outputsSkipped, errors, blocks: stopsAtErrors }
        : { errors, blocks: false };
    }

    const compiled = unit.compile(options, { inSolution });
    const { report, diagnostics } = compiled;
    this.inputs.setSources(tsconfig, compiled.inputs);
    this.terminal.write(report.text);
    this.terminal.diagnostics(diagnostics);

    const callErrors = diagnostics.filter(isError).length;
    const isWithheld = unit.noEmitOnError && callErrors > 0;
    if (!isWithheld) this.write(compiled);
    if (report.errors === 0 && diagnostics.length === 0) this.inputs.settle(tsconfig);
    const blocks = isWithheld || (stopsAtErrors && report.errors > 0);
    return { status: report.status, errors: report.errors + callErrors, blocks };
  }

  private write({ outputs, buildInfo, commit }: Compiled): void {
    for (const [path, text] of outputs) {
      if (path !== buildInfo && writeInPlace(path, text)) this.inputs.fileWritten(path);
    }
    // The record goes last, so that a build that is cut short is done again.
    if (buildInfo && outputs.has(buildInfo)) writeInPlace(buildInfo, outputs.get(buildInfo)!);
    commit?.();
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
    this.inputs.addSettings(
      tsconfig,
      read.chain.map(({ file }) => file),
    );
    const { overrides, overridesName } = this.settings;
    const { pluginEntry } = read;
    const { options, files } = loadProjectConfig({
      directory: dirname(tsconfig),
      pluginEntry,
      overrides,
      overridesName,
    });
    this.inputs.addSettings(
      tsconfig,
      files.map((file) => toFileName(file)),
    );
    return options;
  }
}
