// Which files a project could take in, found without a compiler.
import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { attempt, isDirectory, isFile, isScript, upwardsFrom } from "./paths.js";

/** What package managers write at each install, relative to the folder that holds `node_modules`. */
const INSTALL_RECORDS = [".package-lock.json", ".modules.yaml", ".yarn-state.yml", ".yarn-integrity"]
  .map((name) => `node_modules/${name}`)
  .concat("bun.lock");

export function entriesOf(folder: string): Dirent[] {
  return attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** A tsconfig's wildcards pass over these names, unless the pattern spells them out. */
export function isHidden(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** The folder or file before a pattern's first wildcard, and the hidden names that the rest of it spells out. */
export function splitPattern(pattern: string): { base: string; hiddenPrefixes: string[] } {
  const base = pattern.replace(/\/[^/]*[*?].*/, "");
  const prefixes = pattern
    .slice(base.length)
    .split("/")
    .map((segment) => segment.replace(/[*?].*/, ""));
  return { base, hiddenPrefixes: prefixes.filter(isHidden) };
}

/** Every script that a pattern of `include` may match, and some that it does not. */
export function sourcesMatching(pattern: string): string[] {
  const { base, hiddenPrefixes } = splitPattern(pattern);
  const linked = new Set<string>();
  const sourcesIn = (folder: string): string[] =>
    entriesOf(folder).flatMap((entry) => {
      const { name } = entry;
      const path = `${folder}/${name}`;
      if (isHidden(name) && !hiddenPrefixes.some((prefix) => name.startsWith(prefix))) return [];
      if (entry.isSymbolicLink() && isDirectory(path)) {
        const target = realpathSync(path);
        if (linked.has(target)) return [];
        linked.add(target);
      } else if (!entry.isDirectory()) return isScript(name) ? [path] : [];
      return sourcesIn(path);
    });
  return isFile(base) ? [base] : sourcesIn(base);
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
