import { readFileSync } from "node:fs";
import { isInPackage } from "../../compiler/adapter.js";
import type { Diagnostic } from "../../diagnostics.js";
import type { Planner } from "../../emit/plan.js";
import { splicesOf } from "../../emit/splices.js";
import { remember } from "../../memoize.js";
import { fingerprintOf } from "../project/fingerprint.js";
import type { ImportGraph } from "../project/import-graph.js";
import type { Project } from "../project/project.js";
import { keepTypes } from "./keep-types.js";
import { keepingLines, type Rewrite } from "./rewrite.js";

/** One program of a project, and what it was made from. */
interface Version {
  planner: Planner;
  imports: ImportGraph;
  texts: Map<string, string>;
  settings: string;
}

/** The rewrites of one project's files. Each is kept from program to program until a change can reach it. */
export class Rewrites {
  private readonly known = new Map<string, Rewrite | undefined>();
  private current: Version | undefined;
  private readsWholeProgram = false;

  constructor(
    readonly project: Project,
    private readonly keepsTypes: boolean,
  ) {}

  /** Catches up with the project. Gives whether that took a new program. */
  update(): boolean {
    const { project, current: before } = this;
    const planner = project.planner();
    if (planner === before?.planner) return false;
    const { adapter } = planner.compiler;
    const now = (this.current = {
      planner,
      imports: project.imports(),
      texts: new Map([...project.sourceFiles()].map((file) => [file, adapter.textOf(file)])),
      settings: JSON.stringify(project.configFiles().map((file) => [file, readFileSync(file, "utf8")])),
    });
    const affected = before && this.affectedBetween(before, now);
    for (const file of affected ?? [...this.known.keys()]) this.known.delete(file);
    return true;
  }

  /** As of the last `update`. `undefined` for a file in which there is nothing to do. */
  of(fileName: string): Rewrite | undefined {
    const { planner } = this.current!;
    return remember(this.known, fileName, () => {
      const { compiler } = planner;
      const planned = planner.plan(fileName);
      if (!planned) return undefined;
      const broken = this.syntaxErrorsBehind(fileName);
      const diagnostics = broken.length > 0 ? broken : planned.diagnostics;
      const plan = { ...(this.keepsTypes ? keepTypes(compiler, planned) : planned), diagnostics };
      const source = plan.file.text;
      const splices = splicesOf(compiler, plan).map((splice) => keepingLines(source, splice));
      return { fileName, source, splices, diagnostics, fingerprint: fingerprintOf(plan) };
    });
  }

  /** The text of a file in the current program. */
  textOf(file: string): string | undefined {
    return this.current?.texts.get(file);
  }

  /** The files whose schemas may differ now, or `undefined` if all may. */
  private affectedBetween(before: Version, now: Version): Set<string> | undefined {
    this.readsWholeProgram ||= before.planner.schemas.readsWholeProgram;
    const files = [...now.texts.keys()];
    const hasSameFiles = files.length === before.texts.size && files.every((file) => before.texts.has(file));
    if (!hasSameFiles || now.settings !== before.settings) return undefined;
    const edited = files.filter((file) => now.texts.get(file) !== before.texts.get(file));
    if (edited.length > 0 && this.readsWholeProgram) return undefined;
    return edited.some((file) => before.imports.wasGlobal(file)) ? undefined : now.imports.affectedBy(edited);
  }

  /** The bundler never parses a file that holds only types, so it would not tell. */
  private syntaxErrorsBehind(file: string): Diagnostic[] {
    const { imports } = this.current!;
    const errors = this.project.syntaxErrors().filter(({ place }) => !isInPackage(place!.fileName));
    if (errors.length === 0) return [];
    const behind = imports.dependenciesOf([file]);
    return errors.filter(({ place }) => behind.has(place!.fileName) || imports.isGlobal(place!.fileName));
  }
}
