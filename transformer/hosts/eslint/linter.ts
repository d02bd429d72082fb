import { isAbsolute } from "node:path";
import { isMainThread } from "node:worker_threads";
import { Code, DiagnosticError } from "../../diagnostics.js";
import type { Planner } from "../../emit/plan.js";
import { remember } from "../../memoize.js";
import { isDeclaration, isJavaScript, toFileName } from "../project/paths.js";
import type { Project } from "../project/project.js";
import { findTsconfig } from "../project/tsconfig.js";
import { Workspace } from "../project/workspace.js";
import { callsInComponent, mayHaveCalls } from "../session/components.js";
import { COMPONENT, TYPESCRIPT } from "../session/module-ids.js";
import { hasOwnModules, type PluginOptions } from "../session/options.js";
import { LookAhead } from "./look-ahead.js";
import { mayHaveTags, type Message, messagesOf } from "./messages.js";

/** In a run over many files, this share of the time at most goes to looking for changes on disk. */
const SHARE_OF_REFRESHING = 1 / 100;

/** So many files are taken for a run over the whole project. */
const FILES_OF_A_RUN = 5;
/** With fewer files left, the run is over before another thread has loaded the compiler. */
const FILES_WORTH_A_THREAD = 300;

/** Gives the build's messages for one file's text at a time, in a single run or for as long as an editor is open. */
export class Linter {
  private readonly workspaces = new Map<string | undefined, Workspace>();
  private readonly linted = new Set<string>();
  /** The files whose text in a program is not that on disk. */
  private readonly unsaved = new Map<string, Project>();
  /** The files that failed on a name that could not be resolved. */
  private readonly unresolved = new Map<string, Project>();
  private readonly ahead = new Map<Project, LookAhead | undefined>();
  private readonly validFor = new WeakMap<Planner, LookAhead>();
  private nextRefresh = 0;

  constructor(
    private readonly cwd: string,
    private readonly options: PluginOptions = {},
  ) {}

  /** Each message has its place in `text`, unless it is about the project's settings. */
  lint(path: string, text: string): Message[] {
    if (!isAbsolute(path)) return [];
    const file = toFileName(path);
    // ESLint tells of no changes. A run sees each file once, so a file that comes again is in an editor.
    if (this.linted.has(file) || performance.now() > this.nextRefresh) this.refresh(file);
    this.linted.add(file);
    try {
      if (COMPONENT.test(file)) return callsInComponent(file, text, this.workspaceOf(file));
      const project = this.projectOf(file, text);
      return project ? this.messagesIn(project, file, text) : [];
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      return error.diagnostics.map((diagnostic) => ({ ...diagnostic, place: undefined }));
    }
  }

  close(): void {
    for (const workspace of this.workspaces.values()) workspace.close();
  }

  private messagesIn(project: Project, file: string, text: string): Message[] {
    const before = project.planner();
    project.setText(file, text);
    const planner = project.planner();
    if (planner !== before) this.unsaved.set(file, project);
    const lookAhead = this.lookAheadIn(project);
    lookAhead?.passOver(file);
    const messages = lookAhead?.messagesOf(file, text) ?? messagesOf(planner, file);
    if (messages.some(({ code }) => code === Code.unresolved)) this.unresolved.set(file, project);
    return messages;
  }

  /** A project gets one thread, whose results hold until anything in the project changes. */
  private lookAheadIn(project: Project): LookAhead | undefined {
    const { cwd, options, linted } = this;
    // Under ESLint's own `--concurrency` the cores are busy, and a module's hooks cannot be sent to a thread.
    if (linted.size < FILES_OF_A_RUN || !isMainThread || hasOwnModules(options)) return undefined;
    const lookAhead = remember(this.ahead, project, () => {
      const files = [...project.listedFiles()].filter((file) => !linted.has(file));
      if (files.length < FILES_WORTH_A_THREAD || this.unsaved.size > 0) return undefined;
      const started = new LookAhead({ cwd, options, files });
      this.validFor.set(project.planner(), started);
      return started;
    });
    if (!this.validFor.has(project.planner())) lookAhead?.stop();
    return this.validFor.get(project.planner());
  }

  private projectOf(file: string, text: string): Project | undefined {
    const isTypeScript = TYPESCRIPT.test(file) || isDeclaration(file);
    if (!isTypeScript && !isJavaScript(file)) return undefined;
    const workspace = this.workspaceOf(file);
    const owner = workspace.tsconfig ? workspace.existingProjectFor(file) : undefined;
    if (owner || !isTypeScript) return owner;
    // Each file that no tsconfig includes costs a new program.
    const extra = workspace.extraProjectFor(file, "files outside the tsconfig");
    return mayHaveTags(text) || mayHaveCalls(extra, file, text) ? extra : undefined;
  }

  private workspaceOf(file: string): Workspace {
    const { project: named, ...overrides } = this.options;
    const project = findTsconfig(named, named === undefined ? toFileName(file, "..") : this.cwd);
    const settings = { project, cwd: this.cwd, overrides, overridesName: "ESLint's settings" };
    return remember(this.workspaces, project, () => new Workspace(settings));
  }

  /** Goes back to what is on disk, for every file but the one that is about to be linted. */
  private refresh(current: string): void {
    const started = performance.now();
    for (const [file, project] of this.unsaved) {
      if (file === current) continue;
      project.fileChanged(file);
      this.unsaved.delete(file);
    }
    // The cure may be a package that is there now, so imports are resolved afresh.
    const failed = this.unresolved.get(current);
    if (failed?.tsconfig) failed.fileChanged(failed.tsconfig);
    this.unresolved.delete(current);
    for (const workspace of this.workspaces.values()) workspace.refresh();
    this.nextRefresh = started + (performance.now() - started) / SHARE_OF_REFRESHING;
  }
}
