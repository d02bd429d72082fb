import { dirname } from "node:path";
import { remember } from "../../memoize.js";
import { Lookups } from "../project/lookups.js";
import { isFile } from "../project/paths.js";
import { includedSources } from "../project/tsconfig.js";
import type { Watchable } from "../project/watcher.js";

interface ProjectState {
  /** Never cleared, so that a setting that has broken is still watched. */
  settings: Set<string>;
  sources: ReadonlySet<string>;
  isUpToDate: boolean;
}

/** What each project of a watch has read, by its tsconfig, and so which of them a change concerns. */
export class Inputs implements Watchable {
  private readonly projects = new Map<string, ProjectState>();
  /** Those of all builds so far, since a build passes over the projects that are up to date. */
  readonly lookups: Lookups = new Lookups();

  addSettings(tsconfig: string, files: readonly string[]): void {
    for (const file of files) this.of(tsconfig).settings.add(file);
  }

  setSources(tsconfig: string, files: readonly string[]): void {
    this.of(tsconfig).sources = new Set(files);
  }

  /** Whether a project's last build had nothing to report, and none of its files has changed since. */
  isUpToDate(tsconfig: string): boolean {
    return this.of(tsconfig).isUpToDate;
  }

  markUpToDate(tsconfig: string): void {
    this.of(tsconfig).isUpToDate = true;
  }

  markOutdated(tsconfig: string): void {
    this.of(tsconfig).isUpToDate = false;
  }

  watchedFiles(): string[] {
    return [...this.projects.values()].flatMap(({ settings, sources }) => [...settings, ...sources]);
  }

  watchedFolders(): string[] {
    return [...this.projects.keys()].map((tsconfig) => dirname(tsconfig));
  }

  possibleSources(): string[] {
    const [root] = this.projects.keys();
    return [...this.lookups.missing(), ...includedSources(root)];
  }

  /** An edit to a source concerns those who read it. Anything else may change where any import leads. */
  fileChanged(path: string): void {
    const all = [...this.projects.values()];
    const isEdit = isFile(path) && !all.some(({ settings }) => settings.has(path));
    const readers = isEdit ? this.readersOf(path) : [];
    for (const project of readers.length > 0 ? readers : all) project.isUpToDate = false;
  }

  /** One project may import the output of another without a reference to it. */
  fileWritten(path: string): void {
    for (const project of this.readersOf(path)) project.isUpToDate = false;
  }

  private readersOf(path: string): ProjectState[] {
    return [...this.projects.values()].filter(({ sources }) => sources.has(path));
  }

  private of(tsconfig: string): ProjectState {
    return remember(this.projects, tsconfig, () => ({
      settings: new Set<string>(),
      sources: new Set<string>(),
      isUpToDate: false,
    }));
  }
}
