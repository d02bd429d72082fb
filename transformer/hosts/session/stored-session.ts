import { readFileSync } from "node:fs";
import { isInPackage } from "../../compiler/adapter.js";
import { isError } from "../../diagnostics.js";
import { decodeText } from "../../../runtime/text.js";
import { digest, VERSION } from "../project/fingerprint.js";
import { cacheFolderFor } from "../project/listing.js";
import { toFileName } from "../project/paths.js";
import { type Input, inputsOf, isUnchanged } from "./inputs.js";
import { fileOf } from "./module-ids.js";
import { hasOwnModules, type PluginOptions } from "./options.js";
import type { Rewrite, Transformed } from "./rewrite.js";
import type { RootListing } from "./root-listing.js";
import type { Session } from "./session.js";

/** What is kept on disk. It is good only for as long as all of its inputs are unchanged. */
interface Stored {
  inputs: Input[];
  /** By file. Where there is nothing to do, a digest of its text. */
  rewrites: Record<string, Rewrite | string>;
  watched: string[];
  missing: string[];
}

const NOTHING: Stored = { inputs: [], rewrites: {}, watched: [], missing: [] };

type SessionSettings = Pick<Session, "root"> & Partial<Pick<Session, "keepsTypes">>;

/**
 * A session for hosts that start anew with each run. Its results are kept under `node_modules/.cache`,
 * so a run in which nothing has changed loads neither the compiler nor the mapper.
 */
export class StoredSession {
  private readonly path: string | undefined;
  private stored: Stored | undefined;
  private live: Session | undefined;
  /** The files that the live session has been asked about since the last save. */
  private readonly unsaved = new Set<string>();
  /** Kept here, since the live session forgets them when it is closed. */
  private missing: readonly string[] = [];
  private isBusy = false;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: PluginOptions,
    private readonly settings: SessionSettings,
  ) {
    const folder = hasOwnModules(options) ? undefined : cacheFolderFor(toFileName(settings.root));
    this.path = folder && `${folder}/plans-${digest(JSON.stringify([VERSION, options, settings]))}.json`;
  }

  transform(id: string, code: string): Transformed {
    const file = this.isBusy ? undefined : fileOf(id);
    if (!file) return { diagnostics: [] };
    return this.exclusively(() => {
      const text = code.replace(/^\uFEFF/, "");
      const known = (this.stored ??= this.read()).rewrites[file];
      if (typeof known === "object" && known.source === text)
        return { rewrite: known, diagnostics: known.diagnostics };
      if (typeof known === "string" && known === digest(text)) return { diagnostics: [] };
      if (this.unsaved.size === 0) setTimeout(this.saveNow, SAVE_AFTER_MS).unref();
      this.unsaved.add(file);
      return this.session().transform(id, code);
    });
  }

  /** Looks for changes on disk. */
  refresh(): void {
    this.stored = undefined;
    this.live?.refresh();
  }

  /** The files and folders, outside packages, in which a change may alter a schema. */
  watchedPaths(): string[] {
    return [...(this.stored?.watched ?? []), ...(this.live ? watchedPathsOf(this.live) : [])];
  }

  /** Calls `onChange` when a file appears outside `watchedPaths`. Gives the listing that it compares. */
  watchForNewFiles(onChange: () => unknown): RootListing {
    const { RootListing } = this.exclusively(
      () => require("./root-listing.js") as typeof import("./root-listing.js"),
    );
    const listing = new RootListing(this.options.project, this.settings.root);
    listing.watch(onChange, () => [...(this.stored?.missing ?? []), ...this.missing]);
    return listing;
  }

  /** Has the next save cover the whole of each loaded project, for sibling processes that need other files. */
  includeAll(): void {
    for (const project of this.live?.workspace.opened() ?? [])
      for (const file of project.watchedFiles())
        if (!isInPackage(file) && fileOf(file)) this.unsaved.add(file);
  }

  /** The compiler and the config file are loaded through the host's hook too, and must pass untouched. */
  private exclusively<Result>(work: () => Result): Result {
    this.isBusy = true;
    try {
      return work();
    } finally {
      this.isBusy = false;
    }
  }

  private readonly saveNow = (): void => this.exclusively(() => this.save());

  private session(): Session {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.live!.close(), CLOSE_AFTER_MS).unref();
    if (this.live) return this.live;
    const { Session } = require("./session.js") as typeof import("./session.js");
    this.live = Object.assign(new Session(this.options), this.settings);
    process.on("exit", this.saveNow);
    return this.live;
  }

  /** The first line is a digest of the rest, so a damaged file is only a miss. */
  private read(): Stored {
    try {
      const [checksum, json] = readFileSync(this.path!, "utf8").split("\n", 2) as [string, string];
      const stored = checksum === digest(json) ? (JSON.parse(json) as Stored) : NOTHING;
      return stored.inputs.every(isUnchanged) ? stored : NOTHING;
    } catch {
      return NOTHING;
    }
  }

  /** Adds to what is on disk by now. If two processes do so at once, one's additions are made again later. */
  private save(): void {
    const { live, path } = this;
    const files = [...this.unsaved];
    this.unsaved.clear();
    this.missing = live?.watchList().missing ?? [];
    if (!live || !path || files.length === 0) return;
    try {
      const { inputs, rewrites, watched, missing } = this.read();
      const news = files.map(
        (file) => [file, live.rewriteOf(file) ?? digest(decodeText(readFileSync(file)))] as const,
      );
      const newInputs = inputsOf(live.workspace);
      // The inputs were read just now, and must be those that the program was made from.
      if (!newInputs || live.refresh()) return;
      const sound = news.filter(
        ([, result]) => typeof result === "string" || !result.diagnostics.some(isError),
      );
      const json = JSON.stringify({
        inputs: [...new Map([...inputs, ...newInputs].map((input) => [input[0] + input[1], input])).values()],
        rewrites: { ...rewrites, ...Object.fromEntries(sound) },
        watched: [...new Set([...watched, ...watchedPathsOf(live)])],
        missing: [...new Set([...missing, ...this.missing])],
      } satisfies Stored);
      const { writeWhole } = require("../project/output.js") as typeof import("../project/output.js");
      writeWhole(new Map([[path, `${digest(json)}\n${json}`]]));
    } catch {
      // The folder may be read-only, or the project broken, which the run itself reports.
    }
  }
}

/** A server is ended by a signal, and never exits by itself. */
const SAVE_AFTER_MS = 100;
/** Nor should it hold a whole program in memory once its modules are loaded. */
const CLOSE_AFTER_MS = 30_000;

function watchedPathsOf(session: Session): string[] {
  const { files, folders } = session.watchList();
  return [...files.filter((file) => !isInPackage(file)), ...folders];
}
