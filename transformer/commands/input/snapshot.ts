import { readFileSync } from "node:fs";
import { type FileSystem, realPathOf } from "../../../runtime/validate/file-finder.js";
import { isDirectory, isFile, shown, statOf } from "../../hosts/project/paths.js";
import { pathsMatching } from "./paths.js";

/** The files as they are on disk, or as they were at a revision. Paths are absolute. */
export interface Snapshot extends FileSystem {
  /** `undefined` if there is no such file. */
  read(path: string): Buffer | undefined;
  /** The files in and below a folder, but for those in `.git` and `node_modules`. */
  filesIn(folder: string): string[];
  /** What messages call a file. */
  nameOf(path: string): string;
}

export const DISK: Snapshot = {
  isFile,
  realPath: realPathOf,
  // What is no folder may be a pipe, as in `diff <(curl …) new.json`.
  read: (path) => (statOf(path) && !isDirectory(path) ? readFileSync(path) : undefined),
  filesIn: (folder) => (isDirectory(folder) ? pathsMatching(folder, { dot: true }) : []),
  nameOf: shown,
};
