import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { digest } from "./fingerprint.js";
import { attempt, shown, statOf, toFileName } from "./paths.js";

const written = new Set<string>();

/** Whether a file is the output of this process, which a watcher must not take for a change. */
export function wasWrittenHere(path: string): boolean {
  return written.has(path);
}

export function holds(path: string, text: string): boolean {
  const stat = statOf(path);
  return (
    Boolean(stat?.isFile()) && stat!.size === Buffer.byteLength(text) && readFileSync(path, "utf8") === text
  );
}

export function holdsDigest(path: string, expected: string): boolean {
  return attempt(() => digest(readFileSync(path))) === expected;
}

/** Writes each file beside its place first, and moves them all in only once that has worked. */
export function writeWhole(files: ReadonlyMap<string, string | Uint8Array>): void {
  const drafts = new Map<string, string>();
  let current = "";
  try {
    for (const [path, content] of files) {
      const existing = statOf((current = path));
      if (existing?.isDirectory()) throw new Error("a folder has that name");
      mkdirSync(dirname(path), { recursive: true });
      const draft = join(dirname(path), `.schema-of-${process.pid}-${drafts.size}.tmp`);
      drafts.set(path, draft);
      writeFileSync(draft, content, { mode: existing?.mode });
    }
    for (const [path, draft] of drafts) {
      renameSync(draft, (current = path));
      written.add(toFileName(path));
    }
  } catch (error) {
    for (const draft of drafts.values()) rmSync(draft, { force: true });
    fail(Code.badOutput, `${shown(current)} cannot be written: ${(error as Error).message}.`);
  }
}

/**
 * Writes as the compiler does, into the file that is there, so that its links and its watchers hold.
 * Gives false, and leaves the file alone, if it holds `text` already.
 */
export function writeInPlace(path: string, text: string): boolean {
  written.add(toFileName(path));
  if (holds(path, text)) return false;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return true;
  } catch (error) {
    return fail(Code.badOutput, `${shown(path)} cannot be written: ${(error as Error).message}.`);
  }
}
