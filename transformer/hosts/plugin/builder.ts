// All that the plugin knows of the inside of the compiler's incremental builder, in TypeScript 4.9 to 6.
//
// A plugin runs only when a file is emitted, and the builder emits none for a change that it takes to be
// harmless. So each build leaves a file marked as changed, a "trigger", and the next one has to call the plugin.
import { dirname, resolve } from "node:path";
import type * as ts from "typescript";
import { attempt } from "../project/paths.js";

export interface BuilderDriven extends ts.Program {
  /** The builder's last step, whether or not there is a file to write. */
  emitBuildInfo(writeFile?: ts.WriteFileCallback, token?: ts.CancellationToken): ts.EmitResult;
  /** Where output goes when a caller names no other place. */
  writeFile: ts.WriteFileCallback;
}

export function isBuilderDriven(program: ts.Program): program is BuilderDriven {
  return "getBuildInfo" in program || "getProgramBuildInfo" in program;
}

/** Asks `program.emit` for no declaration files. Version 4.9 takes it for `false`, and makes them anyway. */
export const ONLY_JAVASCRIPT = 0 as unknown as boolean;

interface BuilderState {
  compilerOptions: ts.CompilerOptions;
  changedFilesSet?: Set<string>;
  /** `-b` lets go of it after each build. */
  program?: ts.Program;
}

/** Is told of a watcher's next program, and gives the trigger for it. */
type Follower = (program: ts.Program) => ts.SourceFile | undefined;

const followers = new WeakMap<ts.CompilerOptions, Follower>();
const hooked = new WeakSet<object>();
const lineages = new WeakMap<ts.Program, { latest: ts.Program }>();

/** The program that a watcher has put in the place of this one, or else this one. */
export function latestAfter(program: ts.Program): ts.Program {
  return lineages.get(program)?.latest ?? program;
}

function succeed(old: ts.Program, next: ts.Program): void {
  const lineage = Object.assign(lineages.get(old) ?? {}, { latest: next });
  lineages.set(old, lineage).set(next, lineage);
}

/** Calls `follower` when a builder goes on from `program` in memory, where no build info is read. */
export function follow(host: typeof ts, program: ts.Program, follower: Follower): void {
  followers.set(program.getCompilerOptions(), follower);
  const { BuilderState: states } = host as {
    BuilderState?: { create(program: ts.Program, ...rest: unknown[]): unknown };
  };
  if (!states || hooked.has(states)) return;
  hooked.add(states);
  const { create } = states;
  states.create = (next, ...rest) => {
    // Its position among the arguments differs between versions.
    const old = rest.find((argument) => (argument as BuilderState)?.compilerOptions) as BuilderState;
    const trigger = old && followers.get(old.compilerOptions)?.(next);
    if (trigger) (old.changedFilesSet ??= new Set()).add(pathOf(trigger));
    if (old?.program) succeed(old.program, next);
    return create(next, ...rest);
  };
}

function pathOf(file: ts.SourceFile): string {
  return (file as unknown as { resolvedPath: string }).resolvedPath;
}

/** A bare string is the version. A signature that is left out is the same as the version. */
type FileInfo = string | { version: string; signature?: string | false };

interface FileList {
  fileNames?: string[];
  fileInfos?: FileInfo[];
  affectedFilesPendingEmit?: unknown[];
  checkPending?: boolean;
}

/** A `.tsbuildinfo` file. Before version 5.6 the list of files is one level down. */
export interface BuildInfo extends FileList {
  program?: FileList;
  schemaOf?: unknown;
}

/** What the last build left for this one. */
export function readBuildInfo(host: typeof ts, program: ts.Program): BuildInfo | undefined {
  const file = host.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  return file ? attempt(() => JSON.parse(host.sys.readFile(file)!)) : undefined;
}

/** No text has this version, which the builder compares to tell whether a file has changed. */
const CHANGED = "schema-of";

/** For a program that the builder has yet to look at. The build info may hold `CHANGED` already. */
export function markChanged(file: ts.SourceFile): void {
  Object.assign(file, { version: `${CHANGED} ${Date.now()}` });
}

const PENDING_JAVASCRIPT = 1;

export interface Marks {
  note: unknown;
  triggers: readonly ts.SourceFile[];
  /** Keeps `-b`, which looks only at the times of a project's inputs, from taking it for up to date. */
  unfinished: boolean;
}

/** Leaves our marks in the build info on its way to `write`. */
export function marking(
  program: ts.Program,
  marks: Marks,
  write: ts.WriteFileCallback,
): ts.WriteFileCallback {
  return (fileName, text, byteOrderMark, onError, sources, data) => {
    const buildInfo = JSON.parse(text) as BuildInfo;
    const list = buildInfo.program ?? buildInfo;
    const { fileNames = [], fileInfos } = list;
    const paths = new Set(marks.triggers.map((file) => resolve(pathOf(file)).toLowerCase()));
    const positions = fileNames.flatMap((name, at) =>
      paths.has(resolve(dirname(fileName), name).toLowerCase()) ? [at] : [],
    );
    for (const at of positions) fileInfos![at] = changed(fileInfos![at]!);
    // Without a list of files the build is not incremental, and has no use for a note.
    buildInfo.schemaOf = (fileInfos && marks.note) ?? null;

    const hasFileOutputs = positions.length > 0 && !program.getCompilerOptions().outFile;
    if (marks.unfinished && hasFileOutputs)
      (list.affectedFilesPendingEmit ??= []).push([positions[0]! + 1, PENDING_JAVASCRIPT]);
    else if (marks.unfinished) list.checkPending = true;
    const marked = { ...data, buildInfo } as ts.WriteFileCallbackData;
    write(fileName, JSON.stringify(buildInfo), byteOrderMark, onError, sources, marked);
  };
}

/** Another version under the old signature: the file counts as changed, and its importers do not. */
function changed(info: FileInfo): FileInfo {
  const full = typeof info === "string" ? { version: info } : info;
  return { signature: full.version, ...full, version: CHANGED };
}
