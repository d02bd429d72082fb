import { dirname, relative, resolve } from "node:path";
import type * as ts from "typescript";
import { classicCompiler } from "../../compiler/classic.js";
import type { FilePlan } from "../../emit/plan.js";
import { isError } from "../../diagnostics.js";
import { memoize } from "../../memoize.js";
import { digest, fingerprintOf, VERSION } from "../project/fingerprint.js";
import { ImportGraph } from "../project/import-graph.js";
import { holdsDigest } from "../project/output.js";
import { directoryOf, emittedFiles } from "./host.js";
import type { Plans } from "./plans.js";
import { referencedSources } from "./references.js";

const OUR_FILES = resolve(dirname(require.resolve("schema-of/package.json")), "dist");

/** What one build tells the next. File names are relative to the tsconfig. */
export interface BuildRecord {
  version: string;
  /** A digest of all that can change every schema at once. */
  shared: string;
  /** A digest of each file's text and of where its imports lead. */
  files: Record<string, string>;
  /** A digest of what was put into each file that has calls. */
  plans: Record<string, string>;
  /** The script that was written for each file, and its digest. */
  scripts: Record<string, [name: string, digest: string]>;
  /** The files that schemas and options were read from, and that are not among the project's inputs. */
  outside: string[];
  /** Whether a module has searched the program, so that any file may change any schema. */
  readsWholeProgram: boolean;
  /** The files that are left marked as changed, so that the next build calls the plugin. */
  triggers: string[];
}

/** In place of a digest: the file must be planned and emitted again, whatever changes. */
const PLAN_AGAIN = "?";

export function asRecord(note: unknown): BuildRecord | undefined {
  const record = note as BuildRecord | undefined;
  return record?.version === VERSION && record.scripts ? record : undefined;
}

/** A script may have been deleted or emptied since, or written by a build that was cut short. */
export function markAlteredScripts(record: BuildRecord, directory: string): void {
  for (const [source, [script, written]] of Object.entries(record.scripts))
    if (!holdsDigest(resolve(directory, script), written)) record.plans[source] = PLAN_AGAIN;
}

/** The path and the digest of what a build wrote for each file. */
export type WrittenScripts = Map<ts.SourceFile, [path: string, digest: string]>;

/** Remembered across builds, since a watcher asks for thousands of them each time. */
const namesFrom = memoize((directory: string) =>
  memoize((fileName: string) => relative(directory, fileName).replaceAll("\\", "/")),
);

/** Holds a program against the record of the build before it. */
export class Comparison {
  /** The files whose output holds other schemas than they should have now, or may do so. */
  readonly stale: ts.SourceFile[] = [];
  private readonly graph: ImportGraph;
  private readonly shared: string;
  private readonly files: BuildRecord["files"] = {};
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
    const graph = (this.graph = new ImportGraph(classicCompiler(host, program).adapter));
    const globals: string[] = [];
    const changed: string[] = [];
    for (const file of program.getSourceFiles()) {
      const name = this.nameOf(file.fileName);
      const imports = graph.importsOf(file.fileName).map(this.nameOf);
      this.files[name] = digestOfFile(file, `${file.impliedNodeFormat} ${imports.join()}`);
      if (graph.isGlobal(file.fileName)) globals.push(name);
      if (this.files[name] !== before?.files[name]) changed.push(file.fileName);
    }
    this.shared = digest(settingsOf(host, program, plans) + globals.join());

    const { options, files: configFiles } = plans.config;
    const hasOwnModules = configFiles.length > 0 && options.modules.length > 0;
    const mayNarrow =
      before?.shared === this.shared && !before.readsWholeProgram && (trustsModules || !hasOwnModules);
    const affected = mayNarrow ? graph.affectedBy(changed) : undefined;

    for (const file of emittedFiles(program)) {
      const name = this.nameOf(file.fileName);
      const was = before ? before.plans[name] : PLAN_AGAIN;
      const isUnchanged =
        affected && !affected.has(file.fileName) && !emitted.has(file) && was !== PLAN_AGAIN;
      const now = isUnchanged ? was : digestOf(plans.of(file));
      if (isUnchanged) this.isComplete = false;
      if (now !== undefined) this.digests[name] = now;
      if (!emitted.has(file) && (now !== was || now === PLAN_AGAIN)) this.stale.push(file);
    }
  }

  /** The record of this build. `lost` are files whose output was made but not written. */
  record(written: WrittenScripts, lost: Iterable<ts.SourceFile> = []): BuildRecord {
    const { program, plans, nameOf } = this;
    const kept = this.isComplete ? undefined : this.before;
    const digests = { ...this.digests };
    for (const file of lost) digests[nameOf(file.fileName)] = PLAN_AGAIN;

    const earlier = Object.entries(this.before?.scripts ?? {}).filter(([name]) => name in this.files);
    const scripts = Object.fromEntries(earlier);
    for (const [file, [path, digest]] of written) scripts[nameOf(file.fileName)] = [nameOf(path), digest];

    const inputs = new Set(program.getRootFileNames().map(nameOf));
    const read = [...plans.filesRead]
      .filter(
        (file) => !program.isSourceFileDefaultLibrary(file) && !resolve(file.fileName).startsWith(OUR_FILES),
      )
      .map((file) => file.fileName);
    const outside = [...[...read, ...plans.config.files].map(nameOf), ...(kept?.outside ?? [])];
    return {
      version: VERSION,
      shared: this.shared,
      files: this.files,
      plans: digests,
      scripts,
      outside: [...new Set(outside)].filter((name) => !inputs.has(name)).sort(),
      readsWholeProgram: plans.readsWholeProgram || Boolean(kept?.readsWholeProgram),
      triggers: this.cheapestFiles().map((file) => nameOf(file.fileName)),
    };
  }

  /** Two of them, in case one is deleted. */
  private cheapestFiles(): ts.SourceFile[] {
    const files = emittedFiles(this.program);
    const leaves = files.filter((file) => this.graph.isLeaf(file.fileName));
    return (leaves.length > 0 ? leaves : files).sort((a, b) => a.text.length - b.text.length).slice(0, 2);
  }
}

function digestOf(plan: FilePlan | undefined): string | undefined {
  if (!plan) return undefined;
  return plan.diagnostics.some(isError) ? PLAN_AGAIN : fingerprintOf(plan);
}

/** A watcher keeps the trees of unchanged files from one program to the next. */
const fileDigests = new WeakMap<ts.SourceFile, { surroundings: string; digest: string }>();

function digestOfFile(file: ts.SourceFile, surroundings: string): string {
  if (fileDigests.get(file)?.surroundings !== surroundings) {
    // A builder has hashed the text already.
    const { version = file.text } = file as { version?: string };
    fileDigests.set(file, { surroundings, digest: digest(`${surroundings} ${version}`) });
  }
  return fileDigests.get(file)!.digest;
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
