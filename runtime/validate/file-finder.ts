import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Loader } from "./options.js";

/** The disk, or the files of a git revision. */
export interface FileSystem {
  isFile(path: string): boolean;
  realPath(path: string): string;
}

type Referrer = Parameters<Loader>[1];

/** Finds the files that one schema's references lead to, within some folders and the installed packages. */
export class FileFinder {
  /** A URI need not say where its file is: it may come from an `$id`, or name a package. */
  readonly files: Map<string, string> = new Map();
  private readonly allowed: Set<string>;

  /** The first schema counts as lying in `directory`. */
  constructor(
    private readonly directory: string,
    otherFolders: readonly string[] = [],
    private readonly system: FileSystem = { isFile, realPath: realPathOf },
  ) {
    this.allowed = new Set([directory, ...otherFolders].map((folder) => system.realPath(resolve(folder))));
  }

  find(uri: string, from: Referrer): string | undefined {
    const referrer = this.referrerOf(from);
    const isReadable = (path: string) => this.isAllowed(path, referrer) && this.system.isFile(path);
    const file = this.pathsFor(uri, from).find(isReadable) ?? this.inPackages(from).find(isReadable);
    if (file !== undefined) this.files.set(uri, file);
    return file;
  }

  /** Whether a URI names a path that may not be read. The answer does not tell whether a file is there. */
  leadsOutside(uri: string, from: Referrer): boolean {
    const isRefused = (path: string) => !this.isAllowed(path, this.referrerOf(from));
    return toPath(uri, this.directory) !== undefined && this.pathsFor(uri, from).some(isRefused);
  }

  private referrerOf({ document }: Referrer): string {
    const known = this.files.get(document) ?? (document && toPath(document, this.directory));
    return known || resolve(this.directory, "schema.json");
  }

  private pathsFor(uri: string, from: Referrer): string[] {
    const paths = [toPath(uri, this.directory), toPath(from.reference, dirname(this.referrerOf(from)))];
    return paths.filter((path) => path !== undefined);
  }

  private inPackages(from: Referrer): string[] {
    const specifier = withoutFragment(from.reference);
    if (/^[./]/.test(specifier) || toPath(specifier, this.directory) === undefined) return [];
    const referrer = this.referrerOf(from);
    // Few packages list their schemas under `exports`.
    const direct = packageFoldersOf(referrer).map((folder) => join(folder, specifier));
    for (const path of direct) this.allowPackageOf(path, referrer);
    try {
      return [createRequire(referrer).resolve(specifier), ...direct].filter((path) => isAbsolute(path));
    } catch {
      return direct;
    }
  }

  private isAllowed(path: string, referrer: string): boolean {
    this.allowPackageOf(path, referrer);
    const real = this.system.realPath(path);
    return [...this.allowed].some((folder) => isInside(folder, real));
  }

  /** An installed package may be a link to anywhere, as in a workspace. */
  private allowPackageOf(path: string, referrer: string): void {
    const folder = packageFoldersOf(referrer).find((folder) => isInside(folder, path));
    if (folder === undefined) return;
    const steps = relative(folder, path).split(sep);
    const name = steps.slice(0, steps[0]!.startsWith("@") ? 2 : 1);
    this.allowed.add(this.system.realPath(join(folder, ...name)));
  }
}

/** The `node_modules` folders that Node searches from a file. */
function packageFoldersOf(file: string): string[] {
  return createRequire(file).resolve.paths("any-package") ?? [];
}

function withoutFragment(uri: string): string {
  return uri.replace(/#.*/s, "");
}

/** `undefined` for a URI of any other scheme than `file:`. One letter is a drive, not a scheme. */
function toPath(uri: string, directory: string): string | undefined {
  if (uri.startsWith("file:")) return fileURLToPath(uri);
  if (/^(?:[a-z][a-z\d+.-]+:|\/\/)/i.test(uri)) return undefined;
  return resolve(directory, withoutFragment(uri).replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent));
}

export function isInside(directory: string, path: string): boolean {
  const way = relative(directory, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Where a path leads once links are followed, even if its end does not exist. */
export function realPathOf(path: string): string {
  const isRoot = dirname(path) === path;
  return existsSync(path) || isRoot ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
