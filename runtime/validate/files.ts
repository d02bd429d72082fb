import { readFileSync } from "node:fs";
import { decodeText } from "../text.js";
import { FileFinder } from "./file-finder.js";
import type { Loader } from "./options.js";

/**
 * A `load` that reads JSON from the files in and below `directory`, and from installed packages. A relative
 * reference is looked for beside the file that holds it, and then as a package. The first schema counts as
 * lying in `directory`. `read` may parse other kinds of file.
 */
export function fileLoader(
  directory: string = process.cwd(),
  read: (file: string) => object | boolean = readJson,
): Loader {
  const finder = new FileFinder(directory);
  return (uri, from) => {
    const file = finder.find(uri, from);
    if (file !== undefined) return read(file);
    if (!finder.leadsOutside(uri, from)) return undefined;
    throw new Error(
      `The reference ${JSON.stringify(from.reference)} leads outside ${directory}. Give fileLoader a directory that holds it.`,
    );
  };
}

function readJson(file: string): object | boolean {
  const bytes = readFileSync(file);
  try {
    return JSON.parse(decodeText(bytes, { fatal: true }));
  } catch {
    // The parser's own message would quote the file, which may hold a secret.
    throw new Error(`Cannot read ${file} as JSON in UTF-8, or in UTF-16 with a byte-order mark.`);
  }
}
