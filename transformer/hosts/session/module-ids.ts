import { isAbsolute } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { isFile, isJavaScript, toFileName } from "../project/paths.js";

export const TYPESCRIPT: RegExp = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;
export const COMPONENT: RegExp = /\.(?:vue|svelte|astro)$/;

/** The ids of the modules that are worth a look. */
export const MODULE_ID: RegExp = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)(?:\?|$)/;

/** The source file behind a module, if a compiler can read it. */
export function fileOf(id: string): string | undefined {
  if (!isAbsolute(id) || id.includes("\0")) return undefined;
  // A folder may have a question mark in its name.
  return [id, id.replace(/\?[^?]*$/, "")]
    .map((path) => toFileName(path))
    .filter((path) => TYPESCRIPT.test(path) || (isJavaScript(path) && !isInPackage(path)))
    .find(isFile);
}
