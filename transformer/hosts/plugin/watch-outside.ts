import { type Stats, unwatchFile, utimesSync, watchFile } from "node:fs";
import { resolve } from "node:path";
import type * as ts from "typescript";
import { CONFIG_FILE_NAMES } from "../../config/project.js";
import { remember } from "../../memoize.js";
import { directoryOf, tsconfigOf } from "./host.js";

const POLL_MS = 250;

const watched = new Map<string, Map<string, (now: Stats, before: Stats) => void>>();

/**
 * Has a watching compiler build a project again when its config file changes, or one of `outside`.
 * A plugin cannot ask for a build, but a new time on the tsconfig starts one.
 */
export function watchOutside(program: ts.Program, outside: readonly string[]): void {
  const tsconfig = tsconfigOf(program);
  if (!tsconfig) return;
  const files = [...CONFIG_FILE_NAMES, ...outside].map((name) => resolve(directoryOf(program), name));
  const listeners = remember(watched, tsconfig, () => new Map());
  const wanted = new Set(files.filter((file) => !compilerWatches(program, file)));
  for (const [file, listener] of listeners) {
    if (wanted.has(file)) continue;
    unwatchFile(file, listener);
    listeners.delete(file);
  }
  for (const file of wanted) {
    if (listeners.has(file)) continue;
    const listener = (now: Stats, before: Stats) => now.ctimeMs !== before.ctimeMs && touch(tsconfig, file);
    watchFile(file, { interval: POLL_MS, persistent: false }, listener);
    listeners.set(file, listener);
  }
}

/** `-b` watches a project's inputs alone. Without it, the compiler watches the whole program. */
function compilerWatches(program: ts.Program, file: string): boolean {
  const found = program.getSourceFile(file)?.fileName;
  if (found === undefined || resolve(found) !== file) return false;
  const isSolution = /^--?b(?:uild)?$/i.test(process.argv[2] ?? "");
  return !isSolution || program.getRootFileNames().includes(found);
}

function touch(tsconfig: string, changed: string): void {
  try {
    utimesSync(tsconfig, new Date(), new Date());
  } catch (error) {
    console.warn(`${changed} has changed, but no build could be started: ${(error as Error).message}`);
  }
}
