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

export function mayBeImported(path: string): boolean {
  return /\.(?:[cm]?[jt]sx?|json)$/.test(path);
}

/** The nearest file at `path` from `directory` or a folder above it. */
export function findUpwards(directory: string, path: string): string | undefined {
  const [file, parent] = [toFileName(directory, path), dirname(directory)];
  if (isFile(file)) return file;
  return parent === directory ? undefined : findUpwards(parent, path);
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
