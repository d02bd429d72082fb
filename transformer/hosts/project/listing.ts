// Which files a project could take in, found without a compiler.
import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { isDirectory, isFile } from "./paths.js";

/** What package managers write at each install, relative to the folder that holds `node_modules`. */
const INSTALL_RECORDS = [".package-lock.json", ".modules.yaml", ".yarn-state.yml", ".yarn-integrity"]
  .map((name) => `node_modules/${name}`)
  .concat("bun.lock");

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files at or under `path` that match. As for a tsconfig's wildcards, packages and dot-folders are skipped. */
export function filesUnder(path: string, pattern: RegExp, linked: Set<string> = new Set()): string[] {
  const entries = entriesOf(path);
  if (entries.length === 0) return isFile(path) ? [path] : [];
  return entries.flatMap((entry) => {
    const inner = `${path}/${entry.name}`;
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isSymbolicLink() && isDirectory(inner)) {
      const target = realpathSync(inner);
      return linked.has(target) ? [] : filesUnder(inner, pattern, linked.add(target));
    }
    if (entry.isDirectory()) return filesUnder(inner, pattern, linked);
    return pattern.test(entry.name) ? [inner] : [];
  });
}

/** A folder and all that are above it. */
export function upwardsFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...upwardsFrom(dirname(folder))];
}

/** The files that change whenever a package that `folder` can import is installed or updated. */
export function installRecordsFor(folder: string): string[] {
  return upwardsFrom(folder)
    .flatMap((above) => INSTALL_RECORDS.map((name) => `${above}/${name}`))
    .filter(isFile);
}

/** Where we keep files from run to run, if the folder has a `node_modules` in it or above it. */
export function cacheFolderFor(folder: string): string | undefined {
  const packages = upwardsFrom(folder)
    .map((above) => `${above}/node_modules`)
    .find(isDirectory);
  return packages && `${packages}/.cache/schema-of`;
}
