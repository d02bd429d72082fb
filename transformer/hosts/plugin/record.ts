import { dirname, relative, resolve } from "node:path";
import type * as ts from "typescript";
import type { FilePlan } from "../../emit/plan.js";
import { isError } from "../../diagnostics.js";
import { memoize } from "../../memoize.js";
import { digest, ImportGraph, type Snapshot } from "./changes.js";
import { directoryOf } from "./host.js";
import type { Plans } from "./plans.js";
import { referencedSources } from "./references.js";

const manifest = require.resolve("schema-of/package.json");
const { version } = require(manifest) as { version: string };

/** What one build tells the next. File names are relative to the tsconfig. */
export interface BuildRecord extends Snapshot {
  version: string;
  /** A digest of what was put into each file that has calls. */
  plans: Record<string, string>;
  /** The files that schemas and options were read from, and that are not among the project's inputs. */
  outside: string[];
  /** Whether a module has searched the program, so that any file may change any schema. */
  readsWholeProgram: boolean;
  wakers: string[];
}

/** In place of a digest: the file must be planned and emitted again, whatever changes. */
const UNSETTLED = "?";

export function asRecord(note: unknown): BuildRecord | undefined {
  return (note as BuildRecord | undefined)?.version === version ? (note as BuildRecord) : undefined;
}

export function emittedFiles(program: ts.Program): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter(
      (file) =>
        !file.isDeclarationFile &&
        !file.fileName.endsWith(".json") &&
        !program.isSourceFileFromExternalLibrary(file),
    );
}

/** Remembered across builds, since a watcher asks for thousands of them each time. */
const namesFrom = memoize((directory: string) =>
  memoize((fileName: string) => relative(directory, fileName).replaceAll("\\", "/")),
);

/** Holds a program against the record of the build before it. */
export class Comparison {
  /** The files whose output holds other schemas than they should have now, or may do so. */
  readonly stale: ts.SourceFile[] = [];
  private readonly graph: ImportGraph;
  private readonly digests: BuildRecord["plans"] = {};
  private readonly nameOf: (fileName: string) => string;
  private isComplete = true;

  constructor(
    host: typeof ts,
    private readonly program: ts.Program,
    private readonly plans: Plans,
    private readonly before: BuildRecord | undefined,
    { emitted, trustsModules }: { emitted: ReadonlySet<ts.SourceFile>; trustsModules: boolean },
  ) {
    this.nameOf = namesFrom(directoryOf(program));
    const settings = settingsOf(host, program, plans);
    this.graph = new ImportGraph(host, program, (file) => this.nameOf(file.fileName), settings);

    const { options, files: configFiles } = plans.config;
    const hasOwnModules = configFiles.length > 0 && options.modules.length > 0;
    const mayNarrow = before && !before.readsWholeProgram && (trustsModules || !hasOwnModules);
    const affected = mayNarrow ? this.graph.affectedSince(before) : undefined;

    for (const file of emittedFiles(program)) {
      const name = this.nameOf(file.fileName);
      const was = before ? before.plans[name] : UNSETTLED;
      const isSettled = affected && !affected.has(file) && !emitted.has(file) && was !== UNSETTLED;
      const now = isSettled ? was : digestOf(plans.of(file));
      if (isSettled) this.isComplete = false;
      if (now !== undefined) this.digests[name] = now;
      if (!emitted.has(file) && (now !== was || now === UNSETTLED)) this.stale.push(file);
    }
  }

  /** The record of this build. `lost` are files whose output was made but not written. */
  record(lost: Iterable<ts.SourceFile> = []): BuildRecord {
    const { program, plans, nameOf } = this;
    const kept = this.isComplete ? undefined : this.before;
    const digests = { ...this.digests };
    for (const file of lost) digests[nameOf(file.fileName)] = UNSETTLED;

    const inputs = new Set(program.getRootFileNames().map(nameOf));
    const ours = resolve(dirname(manifest), "dist");
    const read = [...plans.filesRead]
      .filter((file) => !program.isSourceFileDefaultLibrary(file) && !resolve(file.fileName).startsWith(ours))
      .map((file) => file.fileName);
    const outside = [...[...read, ...plans.config.files].map(nameOf), ...(kept?.outside ?? [])];
    return {
      version,
      ...this.graph.snapshot,
      plans: digests,
      outside: [...new Set(outside)].filter((name) => !inputs.has(name)).sort(),
      readsWholeProgram: plans.readsWholeProgram || Boolean(kept?.readsWholeProgram),
      wakers: this.cheapestFiles().map((file) => nameOf(file.fileName)),
    };
  }

  /** Two of them, in case one is deleted. */
  private cheapestFiles(): ts.SourceFile[] {
    const files = emittedFiles(this.program);
    const leaves = files.filter((file) => this.graph.isLeaf(file));
    return (leaves.length > 0 ? leaves : files).sort((a, b) => a.text.length - b.text.length).slice(0, 2);
  }
}

function digestOf(plan: FilePlan | undefined): string | undefined {
  if (!plan) return undefined;
  if (plan.diagnostics.some(isError)) return UNSETTLED;
  return digest(JSON.stringify(plan.edits.map(({ node, ...edit }) => [node.pos, edit])));
}

/** All that schemas depend on apart from the program's files. Paths are left out: they show in the imports. */
function settingsOf(host: typeof ts, program: ts.Program, { config, configErrors }: Plans): string {
  const switches = Object.entries(program.getCompilerOptions()).filter(
    ([, value]) => typeof value === "boolean" || typeof value === "number",
  );
  const { directory, ...options } = config.options;
  const texts = [...config.files, ...referencedSources(program)].map((file) => host.sys.readFile(file));
  return JSON.stringify([switches, options, configErrors.map(({ message }) => message), texts]);
}
