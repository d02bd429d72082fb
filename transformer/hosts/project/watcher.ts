import { type FSWatcher, watch } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { isInPackage } from "../../compiler/adapter.js";
import { entriesOf } from "./listing.js";
import { wasWrittenHere } from "./output.js";
import { attempt, exists, isFile, mayBeImported, statOf } from "./paths.js";
import { Stamps } from "./stamps.js";

export interface Watchable {
  /** The files that the last run read. */
  watchedFiles(): Iterable<string>;
  /** The folders under which a new file may matter. */
  watchedFolders(): Iterable<string>;
  /** Other paths, which matter once they exist. */
  possibleSources?(): string[];
  fileChanged(path: string): unknown;
}

/** Editors save in several steps, and tools save several files. */
const SETTLE_MS = 40;
/** Some file systems send no events, and the system may have no watches left. */
const POLL_MS = 2000;

/** Waits for changes. An event only says when to look: what has changed is found by comparing. */
export class Watcher {
  private readonly stamps = new Stamps();
  private readonly watches = new Map<string, FSWatcher | undefined>();
  private files = new Set<string>();
  /** Whatever could be imported from the watched folders. */
  private present: Set<string> | undefined;
  private isAlerted = false;
  private wake = () => {};

  constructor(private readonly subject: Watchable) {}

  /** Takes note of a run that has just ended. What changed while it ran is not lost. */
  start(runStartedAt: number): void {
    const read = [...this.subject.watchedFiles()];
    const manifests = [...this.subject.watchedFolders()].flatMap((folder) => [
      `${folder}/package.json`,
      `${folder}/node_modules/.package-lock.json`,
    ]);
    this.files = new Set([...read, ...manifests]);
    this.stamps.track(this.files, runStartedAt);
    // Nobody looked before the first run, so what it found is worked out from what it read.
    this.present ??= new Set([
      ...[...this.scan()].filter((path) => (statOf(path)?.birthtimeMs ?? 0) < runStartedAt),
      ...read.filter((path) => mayBeImported(path) && !isInPackage(path)),
    ]);
    this.alert();
  }

  async changes(): Promise<string[]> {
    for (;;) {
      if (!this.isAlerted) await this.nextEvent();
      await delay(SETTLE_MS);
      this.isAlerted = false;
      const changed = this.look();
      if (changed.length > 0) return changed;
    }
  }

  private look(): string[] {
    const [before, now] = [this.present!, this.scan()];
    this.present = now;
    const added = [...now].filter((path) => !before.has(path));
    const removed = [...before].filter((path) => this.files.has(path) && !now.has(path) && !isFile(path));
    const changed = new Set([...this.stamps.changed(), ...added, ...removed]);
    for (const path of changed) this.stamps.forget(path);
    // Our own output counts only where a source imports it.
    return [...changed].filter(
      (path) => !wasWrittenHere(path) || (this.files.has(path) && path.endsWith(".json")),
    );
  }

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private alert(): void {
    this.isAlerted = true;
    this.wake();
  }

  /** Lists what could be imported, and watches each folder on the way. */
  private scan(): Set<string> {
    const found = new Set(this.subject.possibleSources?.().filter(exists));
    const folders = new Set<string>();
    const visit = (folder: string, deep: boolean) => {
      if (folders.has(folder)) return;
      folders.add(folder);
      if (!this.watches.has(folder)) this.watches.set(folder, this.open(folder));
      for (const entry of isInPackage(`${folder}/`) ? [] : entriesOf(folder)) {
        const path = `${folder}/${entry.name}`;
        if (mayBeImported(path)) found.add(path);
        if (deep && entry.isDirectory() && !entry.name.startsWith(".")) visit(path, true);
      }
    };
    for (const folder of this.subject.watchedFolders()) visit(folder, true);
    for (const file of this.files) visit(dirname(file), false);
    for (const [folder, watcher] of this.watches) {
      if (folders.has(folder) && watcher) continue;
      watcher?.close();
      this.watches.delete(folder);
    }
    return found;
  }

  private open(folder: string): FSWatcher | undefined {
    return attempt(() => watch(folder, () => this.alert()).on("error", () => this.alert()));
  }
}
