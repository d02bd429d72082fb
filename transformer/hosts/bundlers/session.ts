import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import { DEFAULT_OPTIONS, withOptions } from "../../config/options.js";
import { Code, type Diagnostic, DiagnosticError } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { decodeText } from "../../text.js";
import { isFile, toFileName } from "../project/paths.js";
import type { Project, ProjectSettings } from "../project/project.js";
import { Owners } from "./owners.js";
import type { PluginOptions } from "./options.js";
import type { Rewrite } from "./rewrite.js";
import { Rewrites } from "./rewrites.js";
import { type WatchList, watchListOf } from "./watch-list.js";

const TYPESCRIPT = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;
const JAVASCRIPT = /\.(?:[cm]?js|jsx)$/;
const COMPONENT = /\.(?:vue|svelte|astro)$/;

/** The ids of the modules that are worth a look. */
export const MODULE_ID: RegExp = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)(?:\?|$)/;

const OPTIONS_NAME = "the bundler plugin's options";

/** What one plugin knows for as long as its bundler runs. It speaks in the bundler's module ids. */
export class Session {
  /** Where the tsconfig is looked for. */
  root: string = process.cwd();
  /** Whether the code that comes out may be type-checked. */
  keepsTypes = false;
  private owners: Owners | undefined;
  private watched: WatchList | undefined;
  /** Modules that failed on a name that could not be resolved. */
  private readonly failed = new Set<string>();
  private readonly rewrites = new Map<Project, Rewrites>();
  private readonly settings: ProjectSettings & { project?: string };

  constructor({ project, ...overrides }: PluginOptions = {}) {
    this.settings = { project, overrides, overridesName: OPTIONS_NAME };
    withOptions(DEFAULT_OPTIONS, overrides, OPTIONS_NAME);
  }

  /** What to bundle in place of `code`, if anything, and what to tell the user. */
  transform(id: string, code: string): { rewrite?: Rewrite; diagnostics: readonly Diagnostic[] } {
    if (this.failed.has(id)) this.refresh();
    try {
      const rewrite = this.rewriteFor(id, code);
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
      return (file && this.find(file)?.rewrite?.fingerprint()) ?? "";
    } catch (error) {
      this.watched = undefined;
      return String(error);
    }
  }

  /** Looks for changes on disk. */
  refresh(): void {
    this.watched = undefined;
    this.owners?.forget();
    for (const project of this.opened()) {
      // The cure for an error may be a package that is there now, so imports are resolved afresh.
      if (this.failed.size > 0 && project.tsconfig) project.fileChanged(project.tsconfig);
      project.refresh();
    }
    this.failed.clear();
  }

  /** For hosts that are told of each change. */
  fileChanged(path: string, how: "edited" | "addedOrRemoved"): void {
    const file = toFileName(path);
    const mayRedirectImports = how === "addedOrRemoved" || file.endsWith("/package.json");
    this.watched = undefined;
    this.owners?.forget();
    for (const project of this.opened()) {
      if (mayRedirectImports || project.watchedFiles().includes(file)) project.fileChanged(file);
    }
  }

  /** It is the same object until something changes. */
  watchList(): WatchList {
    return (this.watched ??= watchListOf(this.opened()));
  }

  /** Frees the programs. Any later use loads them again. */
  close(): void {
    for (const project of this.opened()) project.close();
    this.owners = this.watched = undefined;
    this.rewrites.clear();
  }

  private opened(): Project[] {
    return this.owners?.opened() ?? [];
  }

  private rewriteFor(id: string, code: string): Rewrite | undefined {
    const file = fileOf(id);
    if (!file) return void rejectCalls(id, code);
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
    return toFileName(id) === file ? refuse(file, found.rewrite.source, 0, ALTERED) : undefined;
  }

  private find(file: string): { rewrites: Rewrites; rewrite: Rewrite | undefined } | undefined {
    this.owners ??= new Owners({ ...this.settings, cwd: this.root });
    const read = (owner: Project) => {
      const rewrites = remember(this.rewrites, owner, () => new Rewrites(owner, this.keepsTypes));
      if (rewrites.update()) this.watched = undefined;
      return { rewrites, rewrite: rewrites.of(file) };
    };
    if (JAVASCRIPT.test(file)) {
      const home = this.owners.homeOf(file);
      return home && read(home);
    }
    const scout = this.owners.scoutFor(file);
    const scouted = scout && read(scout);
    return scouted && !scouted.rewrite ? scouted : read(this.owners.ownerOf(file));
  }
}

/** The source file behind a module, if a compiler can read it. */
export function fileOf(id: string): string | undefined {
  if (!isAbsolute(id) || id.includes("\0")) return undefined;
  // A folder may have a question mark in its name.
  const file = [id, id.replace(/\?[^?]*$/, "")]
    .filter((path) => TYPESCRIPT.test(path) || JAVASCRIPT.test(path))
    .map((path) => toFileName(path))
    .find(isFile);
  return file && JAVASCRIPT.test(file) && isInPackage(file) ? undefined : file;
}

/** A component or a virtual module is in no program, so a call in it would reach run time. */
function rejectCalls(id: string, code: string): void {
  if (!COMPONENT.test(id) && !TYPESCRIPT.test(id)) return;
  const call = /\b(?:schemas?Of|validatorOf)\s*</.exec(code);
  if (call && /^\s*import\b[^"'`]*["']schema-of(?:\/validate)?["']/m.test(code))
    refuse(id, code, call.index, UNREADABLE);
}

function refuse(fileName: string, text: string, start: number, message: string): never {
  const place = { fileName, text, start, end: start };
  throw new DiagnosticError([{ severity: "error", code: Code.noProgram, message, place }]);
}

const UNREADABLE =
  "The compiler reads only TypeScript files on disk. Move this call to a .ts file, and import the result here.";

const ALTERED =
  "Another plugin or loader changed this file before schema-of saw it. Put schema-of first. " +
  'With @rollup/plugin-typescript, which compiles as it loads, use "schema-of/transformer" instead.';
