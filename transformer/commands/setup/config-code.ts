// A tool's config is searched as text for the name of one of our entries. It is never run or rewritten.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { isFile, toFileName } from "../../hosts/project/paths.js";
import { decodeText } from "../../../runtime/text.js";

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|((["'`])(?:(?!\2)[^\\\n]|\\.)*\2)/g;
const LOCAL_IMPORT = /\b(?:from|import|require)[\s(]*["'](\.\.?\/[^"']*)/g;
const EXTENSIONS = ["", ".js", ".mjs", ".cjs", ".ts", ".mts", ".cts", "/index.js", "/index.ts"];

/** The text of a script, less its comments. */
export function codeOf(file: string): string {
  return decodeText(readFileSync(file)).replace(COMMENT_OR_STRING, "$1");
}

/** The same, with the code of the local files that the script imports. */
export function codeWithImports(script: string): string {
  const codes = new Map([[script, codeOf(script)]]);
  for (const [file, code] of codes) {
    for (const [, path] of code.matchAll(LOCAL_IMPORT)) {
      const paths = [...EXTENSIONS.map((end) => path + end), path!.replace(/js$/, "ts")];
      const found = paths.map((it) => toFileName(dirname(file), it)).find(isFile);
      if (found && !codes.has(found)) codes.set(found, codeOf(found));
    }
  }
  return [...codes.values()].map(withoutUnusedImports).join("\n");
}

/** A config that imports a plugin and never names it again does not have that plugin. */
function withoutUnusedImports(code: string): string {
  const ourImport = /\b(?:import|const)\s+(\w+)\s*(?:from\s*|=\s*require\()["']schema-of\/\w+["']/g;
  const isUsed = (name: string) => code.split(new RegExp(`\\b${name}\\b`)).length > 2;
  return code.replace(ourImport, (line, name) => (isUsed(name) ? line : ""));
}
