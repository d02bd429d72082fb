import { basename } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { remember } from "../../memoize.js";
import { installRecordsFor } from "../project/listing.js";
import type { Project } from "../project/project.js";
import { stampOf } from "../project/stamps.js";
import { fileOf } from "../session/module-ids.js";
import type { Transformed } from "../session/rewrite.js";
import type { Session } from "../session/session.js";
import { treesToWatch, type WatchList } from "../session/watch-list.js";

/** What our own plugins tell the loader about their tool. */
export interface LoaderHost {
  /** The webpack plugin hands its session over, and keeps the modules fresh itself. */
  hasSession?: boolean;
  /** Whether the plugin has modules loaded again when a source appears in a folder that is not watched. */
  findsNewFiles?: boolean;
  /** A file that changes when such a source appears. */
  listing?: string;
  /** The tool's output folder, where it does not tell a loader. */
  output?: string;
}

interface Dependencies extends WatchList {
  /** If not, the module must not be cached. */
  areComplete: boolean;
}

/** At most one part in this many of a build's time goes into looking at the whole project. */
const REFRESH_SHARE = 10;

/** Turbopack takes no path above its root, where packages and manifests are looked for. */
function mayBeWatched(missing: string): boolean {
  return !/\/(?:node_modules\b|package\.json$)/.test(missing);
}

/**
 * A session for a loader, which is told of no change and of no new build. So it looks for changes itself,
 * and says with each module what must make the tool load that module again.
 */
export class LoaderSession {
  private nextRefreshAt = 0;
  private ownListing: string | undefined;
  private listingStamp: string | undefined;
  /** The project of each file that was loaded, and the files of its own that it was read from. */
  private readonly loaded = new Map<string, { project: Project; sources: string[] }>();
  private readonly globals = new WeakMap<object, string[]>();
  private readonly isCovered = new WeakMap<WatchList, boolean>();
  private readonly unbuilt = new WeakMap<WatchList, string[]>();

  constructor(private readonly session: Session) {}

  transform(
    id: string,
    code: string,
    { output, listing = this.ownListing, findsNewFiles }: LoaderHost,
  ): Transformed & { dependencies: Dependencies } {
    const { session } = this;
    const file = fileOf(id);
    this.catchUp(file, listing);
    const transformed = session.transform(id, code);
    const hasCalls = Boolean(transformed.rewrite) || transformed.diagnostics.length > 0;
    const project = file && (transformed.rewrite || !hasCalls) ? session.projectOf(file) : undefined;
    const sources = project ? this.ownSourcesOf(project, file!) : [];
    if (project) this.loaded.set(file!, { project, sources });
    const settings = project ? [...project.configFiles(), ...installRecordsFor(project.directory)] : [];
    const all = session.watchList();
    // A file without calls gets one only if something that it calls comes to take a schema.
    if (!hasCalls) {
      const files = [...sources, ...settings];
      const unbuilt = () => session.opened().flatMap(({ lookups }) => lookups.missingInLinkedPackages());
      const missing = remember(this.unbuilt, all, unbuilt).filter(mayBeWatched);
      return { ...transformed, dependencies: { files, missing, folders: [], areComplete: true } };
    }

    // Any file of the project may come to add to a type. Most are covered by their folder.
    const folders = treesToWatch(all, output ? [output] : []).filter((it) => !basename(it).startsWith("."));
    const isLoose = (path: string) => !folders.some((folder) => path.startsWith(`${folder}/`));
    const loose = all.files.filter((it) => !isInPackage(it) && isLoose(it));
    const imported = project?.imports().dependenciesOf(sources) ?? [];
    const missing = all.missing.filter(isLoose).filter(mayBeWatched);
    const areComplete = findsNewFiles || this.followNewFiles(all, folders);
    const files = new Set([...imported, ...loose, ...settings, ...[listing ?? this.ownListing ?? []].flat()]);
    return { ...transformed, dependencies: { files: [...files], missing, folders, areComplete } };
  }

  /** Gives true if `folders` show every new source. If not, a listing does, but only while this process runs. */
  private followNewFiles(list: WatchList, folders: readonly string[]): boolean {
    const { rootListing } = this.session;
    return remember(this.isCovered, list, () => {
      if (rootListing.isCoveredBy(folders)) return true;
      this.ownListing = rootListing.save();
      rootListing.watch(() => rootListing.save());
      return false;
    });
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
    const isOwn = (it: string) => !isInPackage(it);
    const findGlobals = () => [...project.sourceFiles()].filter((it) => isOwn(it) && imports.isGlobal(it));
    return [...imports.dependenciesOf([file, ...remember(this.globals, imports, findGlobals)], isOwn)];
  }
}
