import { dirname } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { remember } from "../../memoize.js";
import { toFileName } from "./paths.js";
import { Project, type ProjectSettings } from "./project.js";
import { findTsconfig, withReferences } from "./tsconfig.js";

export interface WorkspaceSettings extends ProjectSettings {
  /** A tsconfig or its folder. The default is the nearest tsconfig.json from `cwd` upwards. */
  project?: string;
  cwd?: string;
  /** Whether, with no `project`, a file may belong to the tsconfig nearest to it, as in an editor. */
  looksNearFiles?: boolean;
}

/** A tsconfig's project and those that it refers to, each opened when it is first needed. */
export class Workspace {
  readonly tsconfig: string | undefined;
  private readonly projects = new Map<string | undefined, Project>();

  constructor(private readonly settings: WorkspaceSettings = {}) {
    this.tsconfig = findTsconfig(settings.project, settings.cwd);
  }

  root(): Project {
    return this.open(this.tsconfig);
  }

  /** Every project, each after those that it refers to. */
  all(): Project[] {
    return this.tsconfig ? withReferences(this.tsconfig).map((file) => this.open(file)) : [this.root()];
  }

  /** The project whose tsconfig includes a file, or else the root, which takes the file in. */
  projectFor(path: string): Project {
    const name = toFileName(path);
    const root = this.root();
    if (root.listedFiles().has(name)) return root;
    const lists = (project: Project) => project.listedFiles().has(name);
    const owner = this.all().findLast(lists) ?? this.near(name).findLast(lists);
    if (!owner) root.include(name);
    return owner ?? root;
  }

  /** Notes that a file was edited, added or removed. Gives whether that can matter to an open project. */
  fileChanged(path: string): boolean {
    return this.opened().filter((project) => project.fileChanged(path)).length > 0;
  }

  /** Looks for changes on disk. Gives whether any project is out of date. */
  refresh(): boolean {
    return this.opened().filter((project) => project.refresh()).length > 0;
  }

  watchedFiles(): string[] {
    const files = this.opened().flatMap((project) => project.watchedFiles());
    return [...new Set(this.tsconfig ? [this.tsconfig, ...files] : files)];
  }

  /** The folders under which a new file may matter. */
  watchedFolders(): string[] {
    const folders = this.opened().map(({ directory }) => directory);
    return [...new Set(this.tsconfig ? [dirname(this.tsconfig), ...folders] : folders)];
  }

  close(): void {
    for (const project of this.opened()) project.close();
    this.projects.clear();
  }

  opened(): Project[] {
    return [...this.projects.values()];
  }

  private near(file: string): Project[] {
    const { looksNearFiles, project } = this.settings;
    const mayLook = looksNearFiles && project === undefined && !isInPackage(file);
    const nearest = mayLook ? findTsconfig(undefined, dirname(file)) : undefined;
    return nearest ? withReferences(nearest).map((tsconfig) => this.open(tsconfig)) : [];
  }

  private open(tsconfig: string | undefined): Project {
    return remember(this.projects, tsconfig, () => new Project(tsconfig, this.settings));
  }
}
