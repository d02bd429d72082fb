// A component or a virtual module is in no program, so a call in it would reach run time without a schema.
import { readFileSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { type CallFinder, callFinder } from "../../compiler/calls.js";
import { atLevels } from "../../config/warnings.js";
import { Code, type Diagnostic, isError } from "../../diagnostics.js";
import { decodeText } from "../../../runtime/text.js";
import { findUpwards, isFile, toFileName } from "../project/paths.js";
import type { Project } from "../project/project.js";
import { readTsconfig } from "../project/tsconfig.js";
import type { Workspace } from "../project/workspace.js";
import { COMPONENT, TYPESCRIPT } from "./module-ids.js";

const CURE =
  "This call gets no schema, since the compiler reads only TypeScript files on disk. " +
  "Move this call to a .ts file, and import the result here.";

/** A `<script>` element, or the front matter of an Astro component. The first group ends where the code starts. */
const SCRIPT = /(<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>|^\s*---)([^]*?)(?:<\/script\s*>|\n---)/g;
/** What is called in markup, perhaps with type arguments. A comment matches without the group. */
const CALLEE = /<!--[^]*?-->|(?<![\w$.])([A-Za-z_$][\w$.]*)(?=(?:<(?!\/)[^]{1,500}?>)?\()/g;
const PACKAGE_IMPORT = /\bfrom\s*["']((?:@[\w.-]+\/)?\w[\w.-]*)/g;

function unreachable(
  severity: Diagnostic["severity"],
  fileName: string,
  text: string,
  start: number,
): Diagnostic {
  return { severity, code: Code.noProgram, message: CURE, place: { fileName, text, start, end: start } };
}

/** The calls in a bundler's module that is no source file. Another plugin may have compiled `code` already. */
export function unreachableCalls(id: string, code: string, workspace: () => Workspace): Diagnostic[] {
  if (!COMPONENT.test(id) && !TYPESCRIPT.test(id)) return [];
  const path = id.replace(/\?.*/s, "");
  if (COMPONENT.test(path) && isAbsolute(path) && isFile(path) && !isInPackage(toFileName(path))) {
    const found = callsInComponent(toFileName(path), decodeText(readFileSync(path)), workspace());
    // A query names one block of the component, whose warnings are given once.
    return path === id ? found : found.filter(isError);
  }
  const call = /\b(?:schemas?Of|validatorOf|guardOf)\s*<|\btools?Of\(/.exec(code);
  const importsUs = /\bimport\b[^"'`]*["']schema-of(?:\/validate|\/tools)?["']/.test(code);
  return call && importsUs ? [unreachable("error", id, code, call.index)] : [];
}

/**
 * An error for each call of one of our own functions, and a warning for each call of a wrapper.
 * The checker is asked, since `parse` may be anybody's function.
 */
export function callsInComponent(file: string, text: string, workspace: Workspace): Diagnostic[] {
  const project = workspace.extraProjectFor(file, "components");
  const { source, offsetInComponent } = asTypeScript(text);
  if (!mayHaveCalls(project, file, source)) return [];
  const standIn = `${dirname(file)}/schema-of-component.ts`;
  project.setText(standIn, source);
  const planner = project.planner();
  const found = (planner.plan(standIn)?.edits ?? [])
    .filter(({ kind }) => kind !== "removeImport")
    .map(({ kind, node }) => {
      const start = offsetInComponent(planner.compiler.placeOf(node).start);
      return unreachable(kind === "replace" ? "error" : "warning", file, text, start);
    });
  return atLevels(found, planner.options.warnings);
}

/** The same for every component in the folders of some tsconfigs, but for those that a tsconfig excludes. */
export function callsInComponents(tsconfigs: readonly string[], workspace: Workspace): Diagnostic[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const components = tsconfigs.flatMap((tsconfig) => {
    const { exclude = [] } = readTsconfig(tsconfig).chain[0]!.json;
    const ignore = ["**/node_modules", "**/.git", ...[exclude].flat().map(String)];
    return globSync("**/*.{vue,svelte,astro}", {
      cwd: dirname(tsconfig),
      absolute: true,
      ignore,
      dot: true,
      followSymbolicLinks: false,
    });
  });
  return [...new Set(components)]
    .sort()
    .flatMap((file) => callsInComponent(file, decodeText(readFileSync(file)), workspace));
}

const finders = new WeakMap<object, CallFinder>();

/** Spares most files outside a program a new one. A package that only they import is not in the program yet. */
export function mayHaveCalls(project: Project, file: string, source: string): boolean {
  const { compiler } = project.planner();
  if (!finders.has(compiler)) finders.set(compiler, callFinder(compiler));
  if (finders.get(compiler)!.mayHaveUses(source)) return true;
  return [...source.matchAll(PACKAGE_IMPORT)].some(([, name]) => {
    const manifest = findUpwards(dirname(file), `node_modules/${name}/package.json`);
    return manifest && readFileSync(manifest, "utf8").includes('"schema-of"');
  });
}

/** The scripts at their own offsets, and after them a bare call of each thing that the markup calls. */
function asTypeScript(text: string): { source: string; offsetInComponent(offset: number): number } {
  let source = "";
  for (const { index, 1: opening, 2: code } of text.matchAll(SCRIPT))
    source = `${source};`.padEnd(index + opening!.length - 1).concat("\n", code!);
  const markup = text.replace(SCRIPT, (script) => " ".repeat(script.length));
  const moved = new Map<number, number>();
  for (const { index, 1: callee } of markup.matchAll(CALLEE)) {
    if (!callee) continue;
    moved.set((source += "\n;").length, index);
    source += `${callee}()`;
  }
  return { source: `${source}\nexport {};`, offsetInComponent: (offset) => moved.get(offset) ?? offset };
}
