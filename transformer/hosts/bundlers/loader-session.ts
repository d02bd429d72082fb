import { basename } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { installRecordsFor } from "../project/listing.js";
import type { Project } from "../project/project.js";
import { stampOf } from "../project/stamps.js";
import { fileOf } from "../session/module-ids.js";
import type { Transformed } from "../session/rewrite.js";
import type { Session } from "../session/session.js";
import { treesToWatch, type WatchList } from "../session/watch-list.js";

/** At most one part in this many of a build's time goes into looking at the whole project. */
const REFRESH_SHARE = 10;

/**
 * A session for a loader, which is told of no change and of no new build. So it looks for changes itself,
 * and says with each module what must make the tool load that module again.
 */
export class LoaderSession {
  private nextRefreshAt = 0;
  private listingStamp: string | undefined;
  /** The project of each file that was loaded, and the files of its own that it was read from. */
  private readonly loaded = new Map<string, { project: Project; sources: string[] }>();
  private readonly globals = new WeakMap<object, string[]>();

  constructor(private readonly session: Session) {}

  transform(
    id: string,
    code: string,
    { output, listing }: { output?: string; listing?: string },
  ): Transformed & { dependencies: WatchList } {
    const { session } = this;
    const file = fileOf(id);
    this.catchUp(file, listing);
    const transformed = session.transform(id, code);
    const hasCalls = Boolean(transformed.rewrite) || transformed.diagnostics.length > 0;
    const project = file && (transformed.rewrite || !hasCalls) ? session.projectOf(file) : undefined;
    const sources = project ? this.ownSourcesOf(project, file!) : [];
    if (project) this.loaded.set(file!, { project, sources });
    const settings = project ? [...project.configFiles(), ...installRecordsFor(project.directory)] : [];
    // A file without calls gets one only if something that it calls becomes a wrapper.
    if (!hasCalls)
      return { ...transformed, dependencies: { files: [...sources, ...settings], missing: [], folders: [] } };

    // Any file of the project may come to add to a type. Most are covered by their folder.
    const all = session.watchList();
    const folders = treesToWatch(all, output ? [output] : []).filter((it) => !basename(it).startsWith("."));
    const loose = all.files.filter(
      (it) => !isInPackage(it) && !folders.some((folder) => it.startsWith(`${folder}/`)),
    );
    const imported = project?.imports().dependenciesOf(sources) ?? [];
    const files = new Set([...imported, ...loose, ...settings, ...(listing ? [listing] : [])]);
    return { ...transformed, dependencies: { files: [...files], missing: all.missing, folders } };
  }

  /** The files behind this module are checked every time, and the whole project as often as is cheap. */
  private catchUp(file: string | undefined, listing: string | undefined): void {
    const last = file ? this.loaded.get(file) : undefined;
    const listingStamp = listing && stampOf(listing);
    const startedAt = performance.now();
    const isDue = startedAt >= this.nextRefreshAt || listingStamp !== this.listingStamp;
    if (!isDue && !last?.project.hasChanged([...last.sources, ...last.project.configFiles()])) return;
    this.listingStamp = listingStamp;
    this.session.refresh();
    this.nextRefreshAt = startedAt + (performance.now() - startedAt) * REFRESH_SHARE;
  }

  /** The file, the project's global files, and all that these import outside packages. */
  private ownSourcesOf(project: Project, file: string): string[] {
    const imports = project.imports();
    if (!this.globals.has(imports))
      this.globals.set(
        imports,
        [...project.sourceFiles()].filter((it) => !isInPackage(it) && imports.isGlobal(it)),
      );
    return [...imports.dependenciesOf([file, ...this.globals.get(imports)!], (it) => !isInPackage(it))];
  }
}
