import { readFileSync } from "node:fs";
import { DEFAULT_OPTIONS, withOptions } from "../../config/options.js";
import { Code, DiagnosticError } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { decodeText } from "../../../runtime/text.js";
import { isJavaScript, toFileName } from "../project/paths.js";
import type { Project } from "../project/project.js";
import { Workspace, type WorkspaceSettings } from "../project/workspace.js";
import { unreachableCalls } from "./components.js";
import { fileOf } from "./module-ids.js";
import type { PluginOptions } from "./options.js";
import type { Rewrite, Transformed } from "./rewrite.js";
import { Rewrites } from "./rewrites.js";
import { RootListing } from "./root-listing.js";
import { type WatchList, watchListOf } from "./watch-list.js";

const OPTIONS_NAME = "the plugin's options";
const CHANGED_BEFORE =
  "Another plugin or loader changed this file before schema-of saw it. Put schema-of first. " +
  'With @rollup/plugin-typescript, which compiles as it loads, use "schema-of/transformer" instead.';

/** Throws on a bad option now, rather than at the first call. */
export function checkOptions({ project, ...options }: PluginOptions): void {
  withOptions(DEFAULT_OPTIONS, options, OPTIONS_NAME);
}

/** The core under every host that hands us text, for as long as that host runs. It speaks in module ids. */
export class Session {
  /** Where the tsconfig is looked for. */
  root: string = process.cwd();
  /** Whether the code that comes out may be type-checked. */
  keepsTypes = false;
  private openWorkspace: Workspace | undefined;
  private listing: RootListing | undefined;
  private watched: WatchList | undefined;
  /** Modules that failed on a name that could not be resolved. Its package may be there by the next try. */
  private readonly failed = new Set<string>();
  private readonly rewrites = new Map<Project, Rewrites>();
  private readonly settings: WorkspaceSettings;

  constructor({ project, ...overrides }: PluginOptions = {}) {
    this.settings = { project, overrides, overridesName: OPTIONS_NAME, looksNearFiles: "always" };
    checkOptions(overrides);
  }

  get workspace(): Workspace {
    return (this.openWorkspace ??= new Workspace({ ...this.settings, cwd: this.root }));
  }

  get rootListing(): RootListing {
    return (this.listing ??= new RootListing(this.settings.project, this.root));
  }

  transform(id: string, code: string): Transformed {
    if (this.failed.has(id)) this.refresh();
    try {
      const file = fileOf(id);
      if (!file) return { diagnostics: unreachableCalls(id, code, () => this.workspace) };
      const rewrite = this.rewriteFor(id, file, code);
      if (rewrite?.diagnostics.some(({ code }) => code === Code.unresolved)) this.failed.add(id);
      return { rewrite, diagnostics: rewrite?.diagnostics ?? [] };
    } catch (error) {
      this.watched = undefined;
      if (error instanceof DiagnosticError) return { diagnostics: error.diagnostics };
      throw error;
    }
  }

  /** Tells a bundler's cache whether what it holds for the `fileOf` a module is still good. It never throws. */
  fingerprint(file: string | undefined): string {
    try {
      return (file && this.rewriteOf(file)?.fingerprint) ?? "";
    } catch (error) {
      this.watched = undefined;
      return String(error);
    }
  }

  /** The rewrite of a file as it is on disk. */
  rewriteOf(file: string): Rewrite | undefined {
    return this.find(file)?.rewrite;
  }

  /** The project under which a module was just transformed. */
  projectOf(file: string): Project | undefined {
    return this.find(file)?.rewrites.project;
  }

  /** Looks for changes on disk. Gives whether there were any. */
  refresh(): boolean {
    this.watched = undefined;
    this.failed.clear();
    return this.openWorkspace?.refresh() ?? false;
  }

  /** For hosts that are told of each change. */
  fileChanged(path: string, how: "edited" | "addedOrRemoved"): void {
    const file = toFileName(path);
    const mayRedirectImports = how === "addedOrRemoved" || file.endsWith("/package.json");
    this.watched = undefined;
    this.openWorkspace?.fileChanged(file, (it) => mayRedirectImports || it.watchedFiles().includes(file));
  }

  /** It is the same object until something changes. */
  watchList(): WatchList {
    return (this.watched ??= watchListOf(this.opened()));
  }

  /** Calls `onChange` when a file appears where no tool is watching, until `close`. */
  watchForNewFiles(onChange: () => unknown): void {
    this.rootListing.watch(onChange, () => this.watchList().missing);
  }

  /** Frees the programs. Any later use loads them again. */
  close(): void {
    this.listing?.stop();
    this.openWorkspace?.close();
    this.openWorkspace = this.watched = undefined;
    this.rewrites.clear();
  }

  opened(): Project[] {
    return this.openWorkspace?.opened() ?? [];
  }

  private rewriteFor(id: string, file: string, code: string): Rewrite | undefined {
    const text = code.replace(/^\uFEFF/, "");
    let found = this.find(file);
    const known = found?.rewrites.textOf(file);
    // The bundler may have seen an edit before we were told.
    if (found && known !== text && known !== decodeText(readFileSync(file))) {
      this.fileChanged(file, "edited");
      found = this.find(file);
    }
    if (!found?.rewrite || found.rewrite.source === text) return found?.rewrite;
    // With a query, such as `?raw`, a module may be something else that is made from the file.
    if (toFileName(id) !== file) return undefined;
    const place = { fileName: file, text: found.rewrite.source, start: 0, end: 0 };
    throw new DiagnosticError([{ severity: "error", code: Code.noProgram, message: CHANGED_BEFORE, place }]);
  }

  private find(file: string): { rewrites: Rewrites; rewrite: Rewrite | undefined } | undefined {
    const { workspace } = this;
    const read = (owner: Project) => {
      const rewrites = remember(this.rewrites, owner, () => new Rewrites(owner, this.keepsTypes));
      if (rewrites.update()) this.watched = undefined;
      return { rewrites, rewrite: rewrites.of(file) };
    };
    if (isJavaScript(file)) {
      const project = workspace.existingProjectFor(file);
      return project && read(project);
    }
    const importer = workspace.importerOfPackageFile(file);
    const seen = importer && read(importer);
    return seen && !seen.rewrite ? seen : read(workspace.projectFor(file));
  }
}
