import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { isDirectory, shown } from "../../hosts/project/paths.js";
import { decodeText } from "../../../runtime/text.js";

export const SOURCES = "**/*.{ts,tsx,mts,cts}";

export function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/.test(path);
}

/** The files under a folder whose text matches every pattern. */
export function filesMatching(folder: string, glob: string, ...patterns: RegExp[]): string[] {
  if (!isDirectory(folder)) return [];
  const files = globSync(glob, {
    cwd: folder,
    absolute: true,
    ignore: ["**/node_modules", "**/*.d.{ts,mts,cts}"],
    followSymbolicLinks: false,
  });
  return files.sort().filter((file) => {
    const text = decodeText(readFileSync(file));
    return patterns.every((pattern) => pattern.test(text));
  });
}

/** As in "src/a.ts and 2 more". */
export function someOf([first, ...rest]: readonly string[]): string {
  return shown(first!) + (rest.length > 0 ? ` and ${rest.length} more` : "");
}
