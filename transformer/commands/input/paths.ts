import { type Dirent, readdirSync } from "node:fs";
import { isDirectory, statOf, toFileName } from "../../hosts/project/paths.js";

interface Matching {
  /** Whether wildcards match hidden names too. */
  dot?: boolean;
  /** Whether a link that leads nowhere counts as a file, so that reading it fails. */
  brokenLinks?: boolean;
}

/** All files in a folder, or all that a glob matches. */
export function pathsMatching(pattern: string, { dot, brokenLinks }: Matching = {}): string[] {
  if (pattern === "") return [];
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const { cwd, glob } = splitGlob(pattern);
  const skippedFolders = ["node_modules", ".git"].filter((name) => !glob.split("/").includes(name));
  const ignore = skippedFolders.map((name) => `**/${name}`);

  // tinyglobby takes a folder that it may not read for an empty one, whose files would pass unchecked.
  let refusal: unknown;
  function readFolder(folder: string) {
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      for (const entry of brokenLinks ? entries : [])
        if (isBrokenLink(folder, entry)) entry.isFile = () => true;
      return entries;
    } catch (error) {
      if (isDirectory(folder)) refusal ??= error;
      throw error;
    }
  }
  const fs = { readdirSync: readFolder as unknown as typeof readdirSync };
  const paths = globSync(glob || "**", { cwd, ignore, dot, fs, absolute: true });
  if (refusal) throw refusal;
  return paths;
}

/** Emacs marks a file that is being edited with such a link, named `.#file`, which stands for no data. */
function isBrokenLink(folder: string, entry: Dirent): boolean {
  return entry.isSymbolicLink() && !entry.name.startsWith(".#") && !statOf(toFileName(folder, entry.name));
}

/** Leading folders that exist are taken as they are written, since `(auth)` and `[id]` are common names. */
function splitGlob(pattern: string): { cwd: string; glob: string } {
  const segments = pattern.split(process.platform === "win32" ? /[\\/]/ : "/");
  for (let length = segments.length; length > 0; length--) {
    const cwd = toFileName(`${segments.slice(0, length).join("/")}/`);
    if (isDirectory(cwd)) return { cwd, glob: segments.slice(length).join("/") };
  }
  return { cwd: toFileName("."), glob: segments.join("/") };
}
