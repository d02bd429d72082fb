import { dirname } from "node:path";
import type { Options } from "../../config/options.js";
import { CONFIG_FILE_NAMES, loadProjectConfig } from "../../config/project.js";
import { Code, type Diagnostic, DiagnosticError, fail, isError } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { findCompiler } from "../project/installed.js";
import { writeInPlace } from "../project/output.js";
import { isFile, shown, toFileName } from "../project/paths.js";
import type { ProjectSettings } from "../project/project.js";
import { readTsconfig, type Tsconfig } from "../project/tsconfig.js";
import { Inputs } from "./inputs.js";
import { OutputRecord } from "./output-record.js";
import {
  type CompiledProject,
  Status,
  type Toolchain,
  type ToolchainSettings,
  type Unit,
} from "./toolchain.js";

/** Where a build says what it does and finds. */
export interface Reporter {
  /** The compiler's own text. */
  write(text: string): void;
  diagnostics(diagnostics: readonly Diagnostic[]): void;
  note(message: string): void;
  /** A line that the next output replaces. */
  progress(text: string): void;
}

interface BuildResult {
  /** The compiler's own, where it had anything to do. */
  status?: number;
  errors: number;
  /** Whether the projects that depend on this one have nothing to build on. */
  blocks: boolean;
}

const NO_EMIT =
  'sets "noEmit", so nothing was written. Remove that option and set "outDir" to get JavaScript, ' +
  'or use "schema-of check" if another tool builds this project.';

/**
 * A tsconfig's project and those that it refers to. A project's build makes all of its schemas again from
 * the files as they are, so none can be stale, whatever the compiler's own records say.
 */
export class Solution {
  readonly inputs: Inputs = new Inputs();
  private readonly toolchain: Toolchain;
  private readonly records = new Map<string, OutputRecord>();

  constructor(
    private readonly tsconfig: string,
    private readonly settings: ProjectSettings & ToolchainSettings,
    private readonly reporter: Reporter,
  ) {
    const lookups = settings.isWatching ? this.inputs.lookups : undefined;
    this.toolchain = toolchainFor(dirname(tsconfig), { ...settings, lookups });
  }

  /** Gives the compiler's exit code, and the count of its errors and the calls'. */
  build(): { status: number; errors: number } {
    try {
      const units = this.openAll();
      const results = this.buildInOrder(units);
      const statuses = results.flatMap(({ status }) => status ?? []);
      const errors = results.reduce((sum, result) => sum + result.errors, 0);
      const status = units.size > 1 ? this.toolchain.statusOfAll(statuses) : statuses[0];
      return { status: status ?? Status.ok, errors };
    } finally {
      this.reporter.progress("");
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

  private buildInOrder(units: ReadonlyMap<string, Unit>): BuildResult[] {
    const results = new Map<string, BuildResult>();
    for (const [tsconfig, unit] of units) {
      const upstream = unit.references.flatMap((reference) => results.get(reference) ?? []);
      if (upstream.length === 0 && this.inputs.isUpToDate(tsconfig)) continue;
      this.inputs.markOutdated(tsconfig);
      this.reporter.progress(`Building ${shown(tsconfig)}`);
      const isBlocked = upstream.some(({ blocks }) => blocks);
      results.set(
        tsconfig,
        isBlocked ? { errors: 0, blocks: true } : this.attempt(tsconfig, unit, units.size > 1),
      );
    }
    return [...results.values()];
  }

  private attempt(tsconfig: string, unit: Unit, inSolution: boolean): BuildResult {
    try {
      return this.buildOne(tsconfig, unit, inSolution);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.reporter.diagnostics(error.diagnostics);
      return { errors: error.diagnostics.length, blocks: true };
    }
  }

  private buildOne(tsconfig: string, unit: Unit, inSolution: boolean): BuildResult {
    const { stopsAtErrors } = this.toolchain;
    const options = isFile(tsconfig) ? this.optionsOf(tsconfig, unit) : undefined;
    if (!options || (inSolution && !unit.hasFiles)) {
      const { text, errors } = unit.configReport();
      this.reporter.write(text);
      return errors > 0
        ? { status: Status.outputsSkipped, errors, blocks: stopsAtErrors }
        : { errors, blocks: false };
    }

    const record = this.recordOf(tsconfig, unit);
    const mayResume = record?.verify() ?? false;
    const compiled = unit.compile(options, { inSolution, mayResume, rewritten: record?.rewritten() ?? [] });
    const { report, diagnostics } = compiled;
    this.inputs.setSources(tsconfig, compiled.inputs);
    this.reporter.write(report.text);
    this.reporter.diagnostics(diagnostics);

    const callErrors = diagnostics.filter(isError).length;
    if (unit.noEmit && report.errors + callErrors === 0) this.reporter.note(`${shown(tsconfig)} ${NO_EMIT}`);
    const isWithheld = unit.noEmitOnError && callErrors > 0;
    if (!isWithheld) this.write(compiled, record);
    if (report.errors === 0 && diagnostics.length === 0) this.inputs.markUpToDate(tsconfig);
    const blocks = isWithheld || (stopsAtErrors && report.errors > 0);
    return { status: report.status, errors: report.errors + callErrors, blocks };
  }

  /** A build that is neither incremental nor watched writes everything, and needs none. */
  private recordOf(tsconfig: string, { buildInfo }: Unit): OutputRecord | undefined {
    if (!buildInfo && !this.settings.isWatching) return undefined;
    return remember(this.records, `${tsconfig}\n${buildInfo}`, () => new OutputRecord(buildInfo));
  }

  private write({ outputs, rewritten, commit }: CompiledProject, record: OutputRecord | undefined): void {
    for (const [path, text] of outputs) {
      if (path !== record?.buildInfo && writeInPlace(path, text)) this.inputs.fileWritten(path);
    }
    const buildInfo = record?.update(outputs, rewritten);
    if (buildInfo) writeInPlace(record!.buildInfo!, buildInfo);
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

/** For the compiler that is installed in `directory`. */
function toolchainFor(directory: string, settings: ToolchainSettings): Toolchain {
  const installed = findCompiler(directory);
  if (installed.isNative) {
    const { NativeToolchain } = require("./native.js") as typeof import("./native.js");
    return new NativeToolchain(installed, settings);
  }
  const { ClassicToolchain } = require("./classic.js") as typeof import("./classic.js");
  return new ClassicToolchain(installed.load("typescript"), settings);
}
