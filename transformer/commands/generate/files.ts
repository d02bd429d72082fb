import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { isCopy } from "../../inlined.js";
import { nearest } from "../../suggest.js";
import { isDirectory, isFile, shown, toFileName } from "../../hosts/project/paths.js";
import { pathsMatching } from "../input/paths.js";

const SOURCE = /\.(?:[cm]?ts|tsx)$/;

/** The TypeScript files that some paths, folders and globs stand for, in a fixed order. Copies from `inline` count only by name. */
export function filesMatching(patterns: readonly string[], allowEmpty: boolean): string[] {
  const files = patterns.flatMap((pattern) => {
    const found = isFile(pattern)
      ? [toFileName(pattern)]
      : pathsMatching(pattern).filter((path) => SOURCE.test(path) && !isCopy(path));
    return found.length > 0 || allowEmpty ? found : noSuchFile(pattern);
  });
  return [...new Set(files)].sort();
}

/** Whether a pattern stands for files, and not for the names of types. */
export function isPath(pattern: string): boolean {
  return /[\\/]/.test(pattern) || SOURCE.test(pattern);
}

export function noSuchFile(path: string): never {
  const folder = dirname(path);
  const guess =
    isDirectory(folder) &&
    nearest(
      basename(path),
      readdirSync(folder).filter((name) => SOURCE.test(name)),
    );
  const hint = guess ? ` Did you mean "${shown(join(folder, guess))}"?` : "";
  return fail(Code.noSuchType, `No TypeScript file matches "${path}".${hint}`);
}
