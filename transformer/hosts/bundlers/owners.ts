import { dirname } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { remember } from "../../memoize.js";
import { isInside } from "../project/paths.js";
import { Project, type ProjectSettings } from "../project/project.js";
import { findTsconfig, readTsconfig, withReferences } from "../project/tsconfig.js";

/** Says under which tsconfig each file of a bundle is read, and opens those projects as they are needed. */
export class Owners {
  /** The build's own tsconfig. */
  readonly tsconfig: string | undefined;
  private readonly projects = new Map<string | undefined, Project>();
  /** Second programs, for files that no tsconfig includes. Kept apart, they cannot alter the others' schemas. */
  private readonly annexes = new Map<string | undefined, Project>();
  private readonly families = new Map<string | undefined, (string | undefined)[]>();
  private readonly foreign = new Map<string, string | undefined>();
  private readonly aliased = new Map<string, boolean>();
  private readonly closest = new Map<string, Project>();

  constructor(private readonly settings: ProjectSettings & { project?: string; cwd: string }) {
    this.tsconfig = findTsconfig(settings.project, settings.cwd);
  }

  /** The project that includes a file; or else the one that imports it; or else one that takes it in. */
  ownerOf(file: string): Project {
    const listing = this.listing(this.tsconfig, file);
    if (listing) return listing;
    const foreign = this.foreignTsconfigOf(file);
    const owner = foreign ? (this.listing(foreign, file) ?? this.importing(foreign, file)) : undefined;
    return owner ?? this.importing(this.tsconfig, file) ?? this.annexing(foreign ?? this.tsconfig, file);
  }

  /** The build's own project that has a file in its program, if any. */
  homeOf(file: string): Project | undefined {
    return this.listing(this.tsconfig, file) ?? this.importing(this.tsconfig, file);
  }

  /**
   * A project that can tell whether a workspace package's file has any call, so that the package needs
   * no program of its own until it has. That takes imports which lead to the same files in both.
   */
  scoutFor(file: string): Project | undefined {
    const foreign = this.foreignTsconfigOf(file);
    if (!foreign || this.listing(this.tsconfig, file)) return undefined;
    const hasAliases = remember(this.aliased, foreign, () => this.familyOf(foreign).some(definesAliases));
    return hasAliases ? undefined : this.importing(this.tsconfig, file);
  }

  opened(): Project[] {
    return [...this.projects.values(), ...this.annexes.values()];
  }

  /** Drops what was concluded from the tsconfigs, which may have changed. */
  forget(): void {
    for (const conclusions of [this.families, this.foreign, this.aliased, this.closest]) conclusions.clear();
  }

  private listing(root: string | undefined, file: string): Project | undefined {
    for (const tsconfig of this.familyOf(root)) {
      const project = this.open(tsconfig);
      if (project.listedFiles().has(file)) return project;
    }
    return undefined;
  }

  private importing(root: string | undefined, file: string): Project | undefined {
    const project = this.closestTo(root, file);
    return project.listedFiles().size > 0 && project.sourceFiles().has(file) ? project : undefined;
  }

  private annexing(root: string | undefined, file: string): Project {
    const { tsconfig } = this.closestTo(root, file);
    const annex = remember(this.annexes, tsconfig, () => new Project(tsconfig, this.settings));
    annex.include(file);
    return annex;
  }

  /** The largest project with files in the nearest folder that has any. A root of references alone has none. */
  private closestTo(root: string | undefined, file: string): Project {
    return remember(this.closest, `${root}\n${dirname(file)}`, () => {
      const projects = this.familyOf(root)
        .map((tsconfig) => this.open(tsconfig))
        .sort((a, b) => b.listedFiles().size - a.listedFiles().size);
      for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
        const isThere = (listed: string) => listed.startsWith(`${folder}/`);
        const found = projects.find((project) => [...project.listedFiles()].some(isThere));
        if (found) return found;
      }
      return projects[0]!;
    });
  }

  /** A tsconfig and those that it refers to, from the top. */
  private familyOf(root: string | undefined): (string | undefined)[] {
    return remember(this.families, root, () => (root ? withReferences(root).reverse() : [undefined]));
  }

  /** The tsconfig nearest to a file, unless the build's own is meant to stand in for that one. */
  private foreignTsconfigOf(file: string): string | undefined {
    if (isInPackage(file)) return undefined;
    return remember(this.foreign, dirname(file), (folder) => {
      const nearest = findTsconfig(undefined, folder);
      return nearest && this.tsconfig && isInside(dirname(nearest), this.tsconfig) ? undefined : nearest;
    });
  }

  private open(tsconfig: string | undefined): Project {
    return remember(this.projects, tsconfig, () => new Project(tsconfig, this.settings));
  }
}

function definesAliases(tsconfig: string | undefined): boolean {
  const { paths, baseUrl, rootDirs } = readTsconfig(tsconfig!).compilerOptions;
  return Boolean(paths ?? baseUrl ?? rootDirs);
}
