// Runs that were killed, and runs that write to one folder at the same time.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeInPlace } from "../../hosts/project/output.js";
import { isDirectory, statOf } from "../../hosts/project/paths.js";

/** As `writeWhole` and `whileLocked` name them, with the id of their process. */
const TEMPORARY = /^\.schema-of-(\d+)-(?:\d+|lock)\.tmp$/;

/** No write takes this long, so an older file is abandoned even if another process has its id by now. */
const LIFETIME_MS = 60_000;

/** Removes the temporary files that killed runs left in a folder, and gives those of runs that go on. */
export function removeAbandonedFiles(folder: string): string[] {
  return (isDirectory(folder) ? readdirSync(folder) : []).filter((name) => {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid === undefined) return false;
    const age = Date.now() - (statOf(join(folder, name))?.mtimeMs ?? 0);
    const isInUse = age < LIFETIME_MS && isRunning(Number(pid));
    if (!isInUse) rmSync(join(folder, name), { force: true });
    return isInUse;
  });
}

function isRunning(pid: number): boolean {
  try {
    // The signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Runs `work` while no other process holds the folder's lock. */
export function whileLocked(folder: string, work: () => void): void {
  const own = `.schema-of-${process.pid}-lock.tmp`;
  const isRival = (name: string) => name !== own && name.endsWith("-lock.tmp");
  for (;;) {
    writeInPlace(join(folder, own), "");
    try {
      if (!removeAbandonedFiles(folder).some(isRival)) return work();
    } finally {
      rmSync(join(folder, own), { force: true });
    }
    // Two that came at once have both stepped back, so each waits for a time of its own.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 + Math.random() * 40);
  }
}
