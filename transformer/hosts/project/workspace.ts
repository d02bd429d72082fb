import { dirname } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { remember } from "../../memoize.js";
import { isInside, toFileName } from "./paths.js";
import { Project, type ProjectSettings } from "./project.js";
import { findTsconfig, includedSources, readTsconfig, withReferences } from "./tsconfig.js";

export interface WorkspaceSettings extends ProjectSettings {
  /** A tsconfig or its folder. The default is the nearest tsconfig.json from `cwd` upwards. */
  project?: string;
  /**
   * Whether a file may belong to the tsconfig nearest to it, as in an editor. `true` holds only where no
   * `project` is named.
   */
  looksNearFiles?: boolean | "always";
}

/** The path of a tsconfig, or `undefined` for files that have none. */
type RootConfig = string | undefined;

/** Says which project owns a file, and opens each project when it is first needed. */
export class Workspace {
  readonly tsconfig: string | undefined;
  private readonly projects = new Map<RootConfig, Project>();
  /** Second programs, for files that no tsconfig includes. Kept apart, they cannot alter the others' schemas. */
  private readonly extras = new Map<string, Project>();
  private layout = emptyLayout();

  constructor(private readonly settings: WorkspaceSettings = {}) {
    this.tsconfig = findTsconfig(settings.project, settings.cwd);
  }

  root(): Project {
    return this.open(this.tsconfig);
  }

  /** The root project and those that it refers to, each after its references. */
  all(): Project[] {
    return this.solutionOf(this.tsconfig).toReversed();
  }

  /** The project that includes a file; or else the one that imports it; or else a second one that takes it in. */
  projectFor(path: string): Project {
    const file = toFileName(path);
    const { tsconfig } = this;
    const listing = this.listing(tsconfig, file);
    if (listing) return listing;
    const other = this.otherTsconfigOf(file);
    const owner =
      (other && (this.listing(other, file) ?? this.importing(other, file))) ||
      this.importing(tsconfig, file) ||
      (this.settings.project === undefined && this.listing(this.nearestTsconfigOf(file), file));
    if (owner) return owner;
    const extra = this.extraProjectFor(file, "files outside the tsconfig");
    extra.include(file);
    return extra;
  }

  /** The root project or the reference of it that has a file in its program, if any. */
  existingProjectFor(file: string): Project | undefined {
    return this.listing(this.tsconfig, file) ?? this.importing(this.tsconfig, file);
  }

  /** A second program under the settings closest to a file. There is one for each `purpose`. */
  extraProjectFor(file: string, purpose: string): Project {
    const closest = this.closestTo(this.otherTsconfigOf(file) ?? this.tsconfig, file);
    return remember(this.extras, `${purpose}\n${closest.tsconfig}`, () => closest.copy());
  }

  /**
   * A project that can tell whether a workspace package's file has any call, so that the package needs
   * no program of its own until it has. That takes imports which lead to the same files in both.
   */
  importerOfPackageFile(file: string): Project | undefined {
    const other = this.otherTsconfigOf(file);
    if (!other || this.listing(this.tsconfig, file)) return undefined;
    const hasAliases = remember(this.layout.hasAliases, other, () =>
      withReferences(other).some(hasPathAliases),
    );
    return hasAliases ? undefined : this.importing(this.tsconfig, file);
  }

  /** Notes that a file was edited, added or removed. Gives whether that can matter to an open project. */
  fileChanged(path: string, concerns: (project: Project) => boolean = () => true): boolean {
    this.layout = emptyLayout();
    return this.opened().filter((project) => concerns(project) && project.fileChanged(path)).length > 0;
  }

  /** Looks for changes on disk. Gives whether there were any. */
  refresh(): boolean {
    this.layout = emptyLayout();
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

  possibleSources(): string[] {
    const missing = this.opened().flatMap(({ lookups }) => lookups.missing());
    return [...missing, ...includedSources(this.tsconfig)];
  }

  close(): void {
    for (const project of this.opened()) project.close();
    this.projects.clear();
    this.extras.clear();
    this.layout = emptyLayout();
  }

  opened(): Project[] {
    return [...this.projects.values(), ...this.extras.values()];
  }

  private listing(root: RootConfig, file: string): Project | undefined {
    return root ? this.solutionOf(root).find((project) => project.listedFiles().has(file)) : undefined;
  }

  private importing(root: RootConfig, file: string): Project | undefined {
    const project = this.closestTo(root, file);
    return project.listedFiles().size > 0 && project.sourceFiles().has(file) ? project : undefined;
  }

  /** The largest project with files in the nearest folder that has any. A root of references alone has none. */
  private closestTo(root: RootConfig, file: string): Project {
    return remember(this.layout.closest, `${root}\n${dirname(file)}`, () => {
      const projects = this.solutionOf(root).toSorted((a, b) => b.listedFiles().size - a.listedFiles().size);
      for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
        const isThere = (listed: string) => listed.startsWith(`${folder}/`);
        const found = projects.find((project) => [...project.listedFiles()].some(isThere));
        if (found) return found;
      }
      return projects[0]!;
    });
  }

  /** A tsconfig's project and those that it refers to, from the top. */
  private solutionOf(root: RootConfig): readonly Project[] {
    return remember(this.layout.solutions, root, () => {
      const top = this.open(root);
      const references = root ? withReferences(root).slice(0, -1).reverse() : [];
      return [top, ...references.map((tsconfig) => this.open(tsconfig))];
    });
  }

  /** The tsconfig nearest to a file, unless the root is in that one's folder and so stands in for it. */
  private otherTsconfigOf(file: string): RootConfig {
    const nearest = this.nearestTsconfigOf(file);
    return nearest && this.tsconfig && isInside(dirname(nearest), this.tsconfig) ? undefined : nearest;
  }

  private nearestTsconfigOf(file: string): RootConfig {
    const { looksNearFiles, project } = this.settings;
    const mayLook = looksNearFiles === "always" || (looksNearFiles && project === undefined);
    if (!mayLook || isInPackage(file)) return undefined;
    return remember(this.layout.nearest, dirname(file), (folder) => findTsconfig(undefined, folder));
  }

  private open(tsconfig: RootConfig): Project {
    return remember(this.projects, tsconfig, () => new Project(tsconfig, this.settings));
  }
}

/** What was concluded from the tsconfigs. It is dropped at each change. */
function emptyLayout() {
  return {
    solutions: new Map<RootConfig, Project[]>(),
    nearest: new Map<string, RootConfig>(),
    closest: new Map<string, Project>(),
    hasAliases: new Map<string, boolean>(),
  };
}

function hasPathAliases(tsconfig: string): boolean {
  const { paths, baseUrl, rootDirs } = readTsconfig(tsconfig).compilerOptions;
  return Boolean(paths ?? baseUrl ?? rootDirs);
}
