import { utimesSync } from "node:fs";
import { isInPackage } from "../../compiler/adapter.js";
import { remember } from "../../memoize.js";
import { isFile, isInside, mayBeImported, toFileName } from "../project/paths.js";
import { fileOf } from "../session/module-ids.js";
import type { Session } from "../session/session.js";
import type { WatchList } from "../session/watch-list.js";

/** The part of Vite's file watcher that we use. */
export interface FileWatcher {
  add(paths: string[]): unknown;
  emit(event: "change", path: string): unknown;
  prependListener(event: "add" | "change" | "unlink", listener: (path: string) => void): unknown;
}

/**
 * Keeps the modules of Vite's server fresh. Those whose schemas have changed are announced as edited files,
 * which hot reload and Vitest both act on. Edges in the module graph would reload them for any edit nearby.
 */
export class DevServer {
  /** Under `experimental.bundledDev`, Vite's watcher leaves the root to rolldown's, which hears only the disk. */
  isBundled = false;
  /** The fingerprint of each file that the server may hold. */
  private readonly served = new Map<string, string>();
  private readonly watched = new Set<string>();
  private list: WatchList | undefined;
  private watcher: FileWatcher | undefined;
  private pending: NodeJS.Immediate | undefined;
  private hasChanges = false;
  private isAnnouncing = false;

  constructor(private readonly session: Session) {}

  follow(watcher: FileWatcher): void {
    if (watcher === this.watcher) return;
    this.watcher = watcher;
    this.list = undefined;
    this.watched.clear();
    this.served.clear();
    for (const event of ["add", "change", "unlink"] as const)
      watcher.prependListener(event, (path) => this.fileChanged(path, event));
  }

  /** Notes that the server has a module as it is now, and gives its fingerprint. */
  serve(id: string): string {
    const file = this.watcher && fileOf(id);
    if (!file) return "";
    const fingerprint = this.session.fingerprint(file);
    // Another environment may hold an older version, and has yet to be told.
    if (remember(this.served, file, () => fingerprint) !== fingerprint) this.hasChanges = true;
    this.schedule();
    return fingerprint;
  }

  private fileChanged(path: string, event: string): void {
    if (this.isAnnouncing || !mayBeImported(path)) return;
    this.session.fileChanged(path, event === "change" ? "edited" : "addedOrRemoved");
    this.served.delete(toFileName(path));
    this.hasChanges = true;
    this.schedule();
  }

  /** Changes that come together share one new program. */
  private schedule(): void {
    this.pending ??= setImmediate(() => {
      this.pending = undefined;
      if (this.hasChanges) this.announceStale();
      this.extendWatcher();
      this.session.watchForNewFiles(() => {
        if (this.session.refresh()) this.hasChanges = true;
        this.schedule();
      });
    });
  }

  private announceStale(): void {
    this.hasChanges = false;
    for (const [file, fingerprint] of [...this.served]) {
      if (this.session.fingerprint(file) === fingerprint) continue;
      this.served.delete(file);
      if (isFile(file)) this.announce(file);
    }
  }

  private announce(file: string): void {
    if (this.isBundled) return utimesSync(file, new Date(), new Date());
    this.isAnnouncing = true;
    this.watcher?.emit("change", file);
    this.isAnnouncing = false;
  }

  private extendWatcher(): void {
    if (this.list === this.session.watchList()) return;
    this.list = this.session.watchList();
    const fresh = [...this.list.files, ...this.list.folders].filter((file) => !this.watched.has(file));
    for (const file of fresh) this.watched.add(file);
    const isWatchedByVite = (file: string) => !this.isBundled && isInside(this.session.root, file);
    const unwatched = fresh.filter((file) => !isInPackage(file) && !isWatchedByVite(file));
    if (unwatched.length > 0) this.watcher?.add(unwatched);
  }
}
