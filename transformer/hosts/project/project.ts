import { dirname } from "node:path";
import type { Compiler } from "../../compiler/port.js";
import { CONFIG_FILE_NAMES, loadProjectConfig } from "../../config/project.js";
import { Planner } from "../../emit/plan.js";
import { Code, type Diagnostic } from "../../diagnostics.js";
import type { ForcedOptions, ProgramEngine } from "./engine.js";
import { ImportGraph } from "./import-graph.js";
import { findCompiler, type InstalledCompiler } from "./installed.js";
import { Lookups, stillHolds } from "./lookups.js";
import { ParsedFiles } from "./parsed-files.js";
import { attempt, isFile, mayBeImported, toFileName } from "./paths.js";
import { Stamps } from "./stamps.js";
import { readTsconfig, withReferences } from "./tsconfig.js";

export interface ProjectSettings {
  /** Options from flags or from a plugin's argument, which win over the project's own. */
  overrides?: object;
  /** What messages call `overrides`. */
  overridesName?: string;
  /** The folder of a project that has no tsconfig. */
  cwd?: string;
  /** Reads the project as if it had `strictNullChecks`. Only for commands that build none of its output. */
  assumesStrictNullChecks?: boolean;
  /** What a compiler plugin was handed, in place of the installed compiler and the tsconfig's entry. */
  compiler?: InstalledCompiler;
  pluginEntry?: object;
}

/**
 * One tsconfig's program and options, on whichever compiler the project has installed. Changes are only
 * noted when they are told: the work is done by the next `planner()`. Bad settings throw a `DiagnosticError`.
 */
export class Project {
  readonly directory: string;
  readonly installed: InstalledCompiler;
  readonly lookups: Lookups = new Lookups();
  private readonly engine: ProgramEngine;
  private readonly texts = new Map<string, string>();
  private readonly addedRoots = new Set<string>();
  private readonly stamps = new Stamps();

  private listed: ReadonlySet<string> | undefined;
  private compiler: Compiler | undefined;
  private current: Planner | undefined;
  private graph: ImportGraph | undefined;
  private broken: Diagnostic[] | undefined;
  private sources: ReadonlySet<string> = new Set();
  private settingFiles: ReadonlySet<string>;
  private changes = { edited: new Set<string>(), reshaped: true };

  /** Without a tsconfig, the project is the files that it is told to include, under strict settings. */
  constructor(
    readonly tsconfig: string | undefined,
    private readonly settings: ProjectSettings = {},
    private readonly parsed: ParsedFiles = new ParsedFiles(),
  ) {
    this.directory = tsconfig ? dirname(tsconfig) : toFileName(settings.cwd ?? ".");
    this.installed = settings.compiler ?? findCompiler(this.directory);
    const forced = settings.assumesStrictNullChecks ? { strictNullChecks: true } : {};
    this.engine = createEngine(this.installed, tsconfig, this.directory, parsed, this.lookups, forced);
    this.settingFiles = new Set([...(tsconfig ? [tsconfig] : []), ...this.possibleConfigFiles()]);
  }

  /** A second project on the same tsconfig. The two share their syntax trees. */
  copy(): Project {
    return new Project(this.tsconfig, this.settings, this.parsed);
  }

  /** The planner for the files as they are now. It is the same object until something changes. */
  planner(): Planner {
    if (this.current) return this.current;
    const readAt = Date.now();
    const options = this.loadOptions();
    const roots = [...new Set([...this.listedFiles(), ...this.addedRoots])];
    // Otherwise the compiler keeps what it has resolved, and does not ask again.
    if (this.changes.reshaped) this.lookups.clear();
    this.compiler = this.engine.load(roots, this.texts, this.changes);
    const earlier = this.graph;
    this.graph = new ImportGraph(this.compiler.adapter);
    if (earlier && !this.changes.reshaped) this.graph.reuse(earlier, this.changes.edited);
    this.changes = { edited: new Set(), reshaped: false };
    this.broken = undefined;
    this.sources = new Set(this.compiler.adapter.fileNames());
    this.stamps.track([...this.sources, ...this.settingFiles], readAt);
    return (this.current = new Planner(this.compiler, options));
  }

  imports(): ImportGraph {
    this.planner();
    return this.graph!;
  }

  /** The files that the tsconfig includes by itself. This loads no program. */
  listedFiles(): ReadonlySet<string> {
    if (!this.listed && this.tsconfig) readTsconfig(this.tsconfig);
    // What the tsconfig includes is compared as a list, not by the folders that were searched.
    return (this.listed ??= new Set(this.lookups.ignoring(() => this.engine.configure())));
  }

  /** Every file of the program but the compiler's library. */
  sourceFiles(): ReadonlySet<string> {
    this.planner();
    return this.sources;
  }

  /** What the parser could not read. It guesses its way past these, and a schema must not rest on a guess. */
  syntaxErrors(): Diagnostic[] {
    const { adapter } = this.planner().compiler;
    return (this.broken ??= this.engine.syntaxErrors().map(({ code, text, fileName, start, end }) => ({
      severity: "error",
      code: Code.badSyntax,
      message: `${text} (TS${code})`,
      place: { fileName, text: adapter.textOf(fileName), start, end },
    })));
  }

  /** The tsconfigs and config files that were read. It never throws, so that a broken one can be watched. */
  configFiles(): string[] {
    return [...this.settingFiles].filter(isFile);
  }

  /** The same, with the config files that do not exist. */
  settingPaths(): string[] {
    return [...this.settingFiles];
  }

  /** All that the last planner was made from. It never throws. */
  watchedFiles(): string[] {
    const onDisk = [...this.sources].filter((name) => !this.texts.has(name) || isFile(name));
    return [...onDisk, ...this.configFiles()];
  }

  /** Takes in files that the tsconfig may not include. Each call that adds any costs a new program. */
  include(...paths: string[]): void {
    const listed = this.listedFiles();
    for (const name of paths.map((path) => toFileName(path))) {
      if (listed.has(name) || this.addedRoots.has(name) || (this.current && this.sources.has(name))) continue;
      this.addedRoots.add(name);
      this.invalidate(name, true);
    }
  }

  /** Lays `text` over a file until that changes on disk. Text that the program has already costs nothing. */
  setText(path: string, text: string): void {
    const name = toFileName(path);
    const bare = text.replace(/^\uFEFF/, "");
    const isKnown = this.sourceFiles().has(name);
    if (isKnown && this.compiler!.adapter.textOf(name) === bare) return;
    this.texts.set(name, bare);
    if (!isKnown) this.addedRoots.add(name);
    this.invalidate(name, !isKnown);
  }

  /** Lays these texts, and no others, over files that need not exist. It takes in none that nothing imports. */
  setTexts(texts: ReadonlyMap<string, string>): void {
    for (const name of new Set([...this.texts.keys(), ...texts.keys()])) {
      const text = texts.get(name);
      if (text === this.texts.get(name)) continue;
      this.invalidate(name, text === undefined || !this.texts.has(name));
      if (text === undefined) this.texts.delete(name);
      else this.texts.set(name, text);
    }
  }

  /** Notes that a file was edited, added or removed. Gives whether that can matter to this project. */
  fileChanged(path: string): boolean {
    const name = toFileName(path);
    const [isSource, isSetting] = [this.sources.has(name), this.settingFiles.has(name)];
    if (!isSource && !isSetting && !mayBeImported(name) && !this.lookups.missing().includes(name))
      return false;
    const exists = isFile(name);
    this.texts.delete(name);
    if (!exists) this.addedRoots.delete(name);
    const reshaped = isSetting || !isSource || !exists;
    if (reshaped) this.listed = undefined;
    this.invalidate(name, reshaped);
    return true;
  }

  /** Looks for changes on disk, for hosts that are told of none. Gives whether there were any. */
  refresh(): boolean {
    const before = this.listed;
    const changed = this.stamps.changed();
    for (const name of changed) this.fileChanged(name);
    this.listed = undefined;
    // A failure is kept for the next `planner()` to throw.
    const now = attempt(() => this.listedFiles());
    const listsSameFiles = now && now.size === before?.size && [...now].every((name) => before.has(name));
    if (listsSameFiles && this.lookups.all().every(stillHolds)) return changed.length > 0;
    this.lookups.clear();
    this.changes.reshaped = true;
    this.current = undefined;
    return true;
  }

  /** Whether any of these files has changed on disk since the last program read it. */
  hasChanged(files: Iterable<string>): boolean {
    return this.stamps.changed(files).length > 0;
  }

  close(): void {
    this.current = this.compiler = this.graph = undefined;
    this.engine.close();
  }

  private invalidate(name: string, reshaped: boolean): void {
    // The next program may need to know whether the old text was global, and by then this one is gone.
    if (!reshaped && !this.changes.reshaped) this.graph?.isGlobal(name);
    this.stamps.forget(name);
    this.changes.edited.add(name);
    this.changes.reshaped ||= reshaped;
    this.current = undefined;
  }

  private loadOptions(): Planner["options"] {
    const { tsconfig, directory } = this;
    const tsconfigs = tsconfig ? withReferences(tsconfig).map(readTsconfig) : [];
    const read = [
      ...tsconfigs.flatMap(({ chain }) => chain.map(({ file }) => file)),
      ...this.possibleConfigFiles(),
    ];
    this.settingFiles = new Set([...this.settingFiles, ...read]);
    const { overrides, overridesName } = this.settings;
    const pluginEntry = this.settings.pluginEntry ?? tsconfigs.at(-1)?.pluginEntry;
    const { options, files } = loadProjectConfig({ directory, pluginEntry, overrides, overridesName });
    this.settingFiles = new Set([...read, ...files.map((file) => toFileName(file))]);
    return options;
  }

  private possibleConfigFiles(): string[] {
    return CONFIG_FILE_NAMES.map((name) => toFileName(this.directory, name));
  }
}

function createEngine(
  installed: InstalledCompiler,
  tsconfig: string | undefined,
  directory: string,
  parsed: ParsedFiles,
  lookups: Lookups,
  forced: ForcedOptions,
): ProgramEngine {
  if (installed.isNative) {
    const { NativeEngine } = require("./native-engine.js") as typeof import("./native-engine.js");
    return new NativeEngine(installed, tsconfig, directory, lookups, forced);
  }
  const { ClassicEngine } = require("./classic-engine.js") as typeof import("./classic-engine.js");
  return new ClassicEngine(installed.load("typescript"), tsconfig, directory, parsed, lookups, forced);
}
