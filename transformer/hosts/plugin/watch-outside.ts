import { type Stats, unwatchFile, utimesSync, watchFile } from "node:fs";
import { remember } from "../../memoize.js";

const POLL_MS = 250;

const watched = new Map<string, Map<string, (now: Stats, before: Stats) => void>>();

/**
 * Has a watching compiler build a project again when one of `files` changes, which it does not watch itself.
 * A plugin cannot ask for a build, but a new time on the tsconfig starts one.
 */
export function watchOutside(tsconfig: string, files: readonly string[]): void {
  const listeners = remember(watched, tsconfig, () => new Map());
  const wanted = new Set(files);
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

function touch(tsconfig: string, changed: string): void {
  try {
    utimesSync(tsconfig, new Date(), new Date());
  } catch (error) {
    console.warn(`${changed} has changed, but no build could be started: ${(error as Error).message}`);
  }
}
