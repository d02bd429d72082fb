import { statOf } from "./paths.js";

/** File systems round their times, so a file written this soon before it was read may change unnoticed. */
export const CLOCK_SLACK_MS = 20;

/** Tells which files have changed on disk since they were read. */
export class Stamps {
  private readonly stamps = new Map<string, string>();

  /** Notes `files`, which were read no earlier than `readAt`, and forgets all others. */
  track(files: Iterable<string>, readAt: number): void {
    const wanted = new Set(files);
    for (const file of this.stamps.keys()) if (!wanted.has(file)) this.stamps.delete(file);
    for (const file of wanted) {
      if (!this.stamps.has(file)) this.stamps.set(file, stampOf(file, readAt - CLOCK_SLACK_MS));
    }
  }

  forget(file: string): void {
    this.stamps.delete(file);
  }

  changed(among: Iterable<string> = this.stamps.keys()): string[] {
    return [...among].filter((file) => this.stamps.has(file) && this.stamps.get(file) !== stampOf(file));
  }
}

/** Differs whenever the file does. It is "unsure" for a file that was written after `trustedBefore`. */
export function stampOf(file: string, trustedBefore: number = Infinity): string {
  const stat = statOf(file);
  if (!stat) return "missing";
  return stat.ctimeMs < trustedBefore ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : "unsure";
}
