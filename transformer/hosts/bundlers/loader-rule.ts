import { isInPackage } from "../../compiler/adapter.js";
import { toFileName } from "../project/paths.js";
import { MODULE_ID } from "../session/module-ids.js";

export const LOADER: string = require.resolve("./loader.js");

/** The rule that runs our loader ahead of all others, if it is the last in the list. */
export function loaderRule(options: object): object {
  const exclude = (path: string) => /\.[cm]?js$/.test(path) && isInPackage(toFileName(path));
  return { test: MODULE_ID, exclude, enforce: "pre", loader: LOADER, options };
}
