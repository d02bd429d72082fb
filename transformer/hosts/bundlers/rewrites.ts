import { readFileSync } from "node:fs";
import { isInPackage } from "../../compiler/adapter.js";
import type { Compiler } from "../../compiler/port.js";
import type { Diagnostic } from "../../diagnostics.js";
import type { Planner } from "../../emit/plan.js";
import { remember } from "../../memoize.js";
import type { Project } from "../project/project.js";
import { Imports, mayBeGlobal } from "./imports.js";
import { keepTypes } from "./keep-types.js";
import { type Rewrite, rewriteOf } from "./rewrite.js";

/** The rewrites of one project's files. Each is kept from program to program until a change can reach it. */
export class Rewrites {
  private readonly known = new Map<string, Rewrite | undefined>();
  private readonly imports = new Imports();
  private planner: Planner | undefined;
  private texts = new Map<string, string>();
  private settings = "";
  private readsWholeProgram = false;

  constructor(
    private readonly project: Project,
    private readonly keepsTypes: boolean,
  ) {}

  /** Catches up with the project. Gives whether that took a new program. */
  update(): boolean {
    const planner = this.project.planner();
    if (planner === this.planner) return false;
    this.moveTo(planner);
    return true;
  }

  /** As of the last `update`. `undefined` for a file in which there is nothing to do. */
  of(file: string): Rewrite | undefined {
    const planner = this.planner!;
    return remember(this.known, file, () => {
      const { compiler } = planner;
      const plan = planner.plan(file);
      if (!plan) return undefined;
      const broken = this.syntaxErrorsBehind(compiler, file);
      const diagnostics = broken.length > 0 ? broken : plan.diagnostics;
      return rewriteOf(compiler, { ...(this.keepsTypes ? keepTypes(compiler, plan) : plan), diagnostics });
    });
  }

  /** The text of a file in the current program. */
  textOf(file: string): string | undefined {
    return this.texts.get(file);
  }

  private moveTo(planner: Planner): void {
    const { project } = this;
    const { compiler } = planner;
    const texts = new Map([...project.sourceFiles()].map((file) => [file, compiler.adapter.textOf(file)]));
    const settings = JSON.stringify(project.configFiles().map((file) => [file, readFileSync(file, "utf8")]));
    this.readsWholeProgram ||= this.planner?.schemas.readsWholeProgram ?? false;

    const keepsShape = settings === this.settings && hasSameKeys(texts, this.texts);
    if (!keepsShape) this.imports.clear();
    const reached = keepsShape ? this.reachedByEdits(compiler, texts) : undefined;
    for (const file of reached ?? [...this.known.keys()]) this.known.delete(file);
    Object.assign(this, { planner, texts, settings });
  }

  /** The files whose schemas may differ now, or `undefined` if any may. */
  private reachedByEdits(compiler: Compiler, texts: Map<string, string>): Set<string> | undefined {
    const edited = [...texts.keys()].filter((file) => texts.get(file) !== this.texts.get(file));
    if (edited.length === 0) return new Set();
    for (const file of edited) this.imports.forget(file);
    if (this.readsWholeProgram) return undefined;
    if (edited.some((file) => isInPackage(file) || mayBeGlobal(this.texts.get(file)!))) return undefined;
    const reached = this.imports.dependentsOf(compiler, edited);
    return [...reached].some((file) => mayBeGlobal(texts.get(file)!)) ? undefined : reached;
  }

  /** The bundler never parses a file that holds only types, so it would not tell. */
  private syntaxErrorsBehind(compiler: Compiler, file: string): Diagnostic[] {
    const errors = this.project.syntaxErrors().filter(({ place }) => !isInPackage(place!.fileName));
    if (errors.length === 0) return [];
    const behind = this.imports.dependenciesOf(compiler, [file]);
    return errors.filter(({ place }) => behind.has(place!.fileName) || mayBeGlobal(place!.text));
  }
}

function hasSameKeys(a: ReadonlyMap<string, unknown>, b: ReadonlyMap<string, unknown>): boolean {
  return a.size === b.size && [...a.keys()].every((key) => b.has(key));
}
