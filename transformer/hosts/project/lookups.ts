// A program depends on more than its sources: on each place where the compiler looked for one and found none,
// on the manifests that led it to them, and on the links on the way.
import { readFileSync, realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import type * as ts from "typescript";
import type { FileSystemCallbacks, serverFS } from "typescript-7/fs";
import { isInPackage } from "../../compiler/adapter.js";
import { memoize, remember } from "../../memoize.js";
import { digest } from "./fingerprint.js";
import { entriesOf, sourcesMatching } from "./listing.js";
import { attempt, isDirectory, isFile } from "./paths.js";
import { CLOCK_SLACK_MS, stampOf } from "./stamps.js";

export type Question = "content" | "isFile" | "isFolder" | "subfolders" | "realPath" | "sources";

const answerTo: Record<Question, (path: string) => string | boolean> = {
  content: (path) => attempt(() => digest(readFileSync(path))) ?? false,
  isFile,
  isFolder: isDirectory,
  subfolders: (path) =>
    entriesOf(path)
      .filter((entry) => !entry.isFile() && !entry.name.startsWith("."))
      .map(({ name }) => name)
      .join("/"),
  realPath: (path) => attempt(() => realpathSync.native(path)) ?? false,
  sources: (pattern) => digest(sourcesMatching(pattern).join("\n")),
};

/** A question to the disk with its answer, as plain data. A file's stamp only spares reading it again. */
export type Lookup = [question: Question, path: string, answer: string | boolean, stamp?: string];

export function lookUp(question: Question, path: string): Lookup {
  const stamp = question === "content" ? stampOf(path, Date.now() - CLOCK_SLACK_MS) : undefined;
  return [question, path, answerTo[question](path), stamp];
}

export function stillHolds([question, path, answer, stamp]: Lookup): boolean {
  return (Boolean(stamp) && stamp === stampOf(path)) || answerTo[question](path) === answer;
}

/** It may be a link. */
const PACKAGE_FOLDER = /\/node_modules\/(?:@[^/]+\/)?[^/]+\/?$/;

/** What a compiler asked of the disk while it resolved a program's imports and references. */
export class Lookups {
  private known = new Map<string, Lookup>();

  all(): Lookup[] {
    return [...this.known.values()];
  }

  clear(): void {
    this.known.clear();
  }

  /** Forgets the questions that `work` asks. */
  ignoring<Result>(work: () => Result): Result {
    const { known } = this;
    this.known = new Map();
    try {
      return work();
    } finally {
      this.known = known;
    }
  }

  /** The paths at which a new file or folder may change the program, but for those inside installed packages. */
  missing(isWanted: (pathAsAsked: string) => boolean = () => true): string[] {
    const realFolder = memoize((folder: string) => answerTo.realPath(folder) || folder);
    return this.all()
      .filter(([, path, answer]) => answer === false && isWanted(path))
      .map(([, path]) => `${realFolder(dirname(path))}/${basename(path)}`.replace(/^\/\//, "/"))
      .filter((path) => !isInPackage(dirname(path)));
  }

  /** Those in packages that are linked from elsewhere, such as a workspace library that is yet to be built. */
  missingInLinkedPackages(): string[] {
    return this.missing((path) => isInPackage(dirname(path)));
  }

  /** The same host of TypeScript 4.9 to 6, with its questions noted here. */
  observeClassic(host: ts.CompilerHost): ts.CompilerHost {
    return {
      ...host,
      fileExists: (path) => this.exists("isFile", path) || host.fileExists(path),
      directoryExists: (path) => this.exists("isFolder", path),
      getDirectories: (path) => (this.note("subfolders", path), host.getDirectories!(path)),
      getSourceFile: (path, ...rest) => host.getSourceFile(path, ...rest) ?? void this.exists("isFile", path),
    };
  }

  /** The file system of TypeScript 7, with its questions noted here. The compiler still answers them itself. */
  observeNative(server: typeof serverFS): FileSystemCallbacks {
    const useOS: typeof serverFS.useOS = server.useOS;
    return {
      fileExists: (path) => (this.exists("isFile", path), useOS),
      directoryExists: (path) => (this.exists("isFolder", path), useOS),
      getAccessibleEntries: (path) => (this.note("subfolders", path), useOS),
      realpath: useOS,
      readFile: useOS,
      stat: useOS,
      writeFile: useOS,
      removeFile: useOS,
    };
  }

  /** A source that is found needs no note, since every file of the program is followed. */
  private exists(question: "isFile" | "isFolder", path: string): boolean {
    const isThere = Boolean(answerTo[question](path));
    if (!isThere) this.known.set(question + path, [question, path, false]);
    else if (path.endsWith("/package.json")) this.note("content", path);
    else if (PACKAGE_FOLDER.test(path)) this.note("realPath", path);
    return isThere;
  }

  private note(question: Question, path: string): void {
    remember(this.known, question + path, () => lookUp(question, path));
  }
}
