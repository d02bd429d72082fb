import { statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";

export { isInside, realPathOf } from "../../../runtime/validate/file-finder.js";

/** An absolute path with forward slashes, as the compilers spell file names. */
export function toFileName(...parts: string[]): string {
  return resolve(...parts).replaceAll(sep, "/");
}

/** A path as messages show it. */
export function shown(path: string): string {
  return relative(process.cwd(), path).replaceAll(sep, "/") || ".";
}

export const isScript = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);
export const isJavaScript = (path: string): boolean => /\.[cm]?jsx?$/.test(path);
/** That of a stylesheet, `a.d.css.ts`, too. */
export const isDeclaration = (path: string): boolean => /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(path);
export const mayBeImported = (path: string): boolean => isScript(path) || path.endsWith(".json");

/** A folder and all that are above it. */
export function upwardsFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...upwardsFrom(dirname(folder))];
}

/** The nearest file at `path` from `directory` or a folder above it. */
export function findUpwards(directory: string, path: string): string | undefined {
  return upwardsFrom(directory)
    .map((folder) => toFileName(folder, path))
    .find(isFile);
}

export function exists(path: string): boolean {
  return statOf(path) !== undefined;
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isDirectory(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** `undefined` for whatever cannot be reached, such as a path that leads through a file. */
export function statOf(path: string): import("node:fs").Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

/** What `work` gives, or `undefined` if it throws. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
