import { readdirSync } from "node:fs";
import { isDirectory, toFileName } from "../../hosts/project/paths.js";

/** All files in a folder, or all that a glob matches. Under `dot`, wildcards match hidden names too. */
export function pathsMatching(pattern: string, { dot }: { dot?: boolean } = {}): string[] {
  if (pattern === "") return [];
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const { cwd, glob } = splitGlob(pattern);
  const skippedFolders = ["node_modules", ".git"].filter((name) => !glob.split("/").includes(name));
  const ignore = skippedFolders.map((name) => `**/${name}`);

  // tinyglobby takes a folder that it may not read for an empty one, whose files would pass unchecked.
  let refusal: unknown;
  function readFolder(...args: Parameters<typeof readdirSync>) {
    try {
      return readdirSync(...args);
    } catch (error) {
      if (isDirectory(`${args[0]}`)) refusal ??= error;
      throw error;
    }
  }
  const fs = { readdirSync: readFolder as typeof readdirSync };
  const paths = globSync(glob || "**", { cwd, ignore, dot, fs, absolute: true });
  if (refusal) throw refusal;
  return paths;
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
