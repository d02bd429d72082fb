import { dirname } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { isInside } from "../project/paths.js";
import type { Project } from "../project/project.js";

/** What a bundler has to watch beyond its own modules. */
export interface WatchList {
  /** All that a schema may have been read from, with the tsconfigs and config files. */
  files: string[];
  /** The config files, imports and references that were looked for and not found. */
  missing: string[];
  /** Where a new file may add to a type without being imported. Not the project's root, which holds too much else. */
  folders: string[];
}

export function watchListOf(projects: readonly Project[]): WatchList {
  const [files, missing, folders] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const project of projects) {
    const { directory } = project;
    for (const file of project.watchedFiles()) {
      files.add(file);
      if (!file.startsWith(`${directory}/`) || isInPackage(file)) continue;
      for (let folder = dirname(file); folder !== directory && !folders.has(folder); folder = dirname(folder))
        folders.add(folder);
    }
    for (const path of [...project.settingPaths(), ...project.lookups.missing()]) missing.add(path);
  }
  return {
    files: [...files],
    missing: [...missing].filter((path) => !files.has(path)),
    folders: [...folders],
  };
}

/** For watchers that see a folder's whole tree, and would start a build on each build's own output. */
export function treesToWatch({ folders }: WatchList, outputs: readonly string[]): string[] {
  const safe = new Set(folders.filter((folder) => !outputs.some((output) => isInside(folder, output))));
  return [...safe].filter((folder) => !safe.has(dirname(folder)));
}
