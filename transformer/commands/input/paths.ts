import { isDirectory, toFileName } from "../../hosts/project/paths.js";

/** All files in a folder, or all that a glob matches. Under `dot`, wildcards match hidden names too. */
export function pathsMatching(pattern: string, { dot }: { dot?: boolean } = {}): string[] {
  if (pattern === "") return [];
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const { cwd, glob } = splitGlob(pattern);
  const ignore = ["node_modules", ".git"]
    .filter((name) => !glob.split("/").includes(name))
    .map((name) => `**/${name}`);
  return globSync(glob || "**", { cwd, ignore, dot, absolute: true });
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
