import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Loader } from "./options.js";

/**
 * A `load` that reads JSON from files and installed packages. A relative reference is looked for beside the
 * file that holds it, and then as a package. The first schema counts as lying in `directory`.
 * `read` may parse other kinds of file.
 */
export function fileLoader(
  directory: string = process.cwd(),
  read: (file: string) => object | boolean = readJson,
): Loader {
  // A URI need not say where its file is: it may come from an `$id`, or name a package.
  const files = new Map<string, string>();

  return (uri, { reference, document }) => {
    const referrer = files.get(document) ?? toPath(document || "schema.json", directory);
    const relative = toPath(reference, referrer ? dirname(referrer) : directory);
    const file =
      [toPath(uri, directory), relative].find(isFile) ??
      (relative && inPackage(withoutFragment(reference), referrer ?? resolve(directory, "schema.json")));
    if (file === undefined) return undefined;
    files.set(uri, file);
    return read(file);
  };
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

function isFile(path: string | undefined): boolean {
  try {
    return path !== undefined && statSync(path).isFile();
  } catch {
    return false;
  }
}

function inPackage(specifier: string, referrer: string): string | undefined {
  if (/^[./]/.test(specifier)) return undefined;
  const lookup = createRequire(referrer).resolve;
  try {
    return [lookup(specifier)].find(isFile);
  } catch {
    // Few packages list their schemas under `exports`.
    return lookup
      .paths(specifier)
      ?.map((folder) => join(folder, specifier))
      .find(isFile);
  }
}

function readJson(file: string): object | boolean {
  const bytes = readFileSync(file);
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Error(`Cannot read ${file} as JSON: ${(error as Error).message}`, { cause: error });
  }
}
