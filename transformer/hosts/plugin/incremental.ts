import { resolve } from "node:path";
import type * as ts from "typescript";
import type { Diagnostic } from "../../diagnostics.js";
import { digest } from "../project/fingerprint.js";
import { holds } from "../project/output.js";
import { isDeclaration, isJavaScript } from "../project/paths.js";
import {
  type BuilderDriven,
  follow,
  markChanged,
  marking,
  ONLY_JAVASCRIPT,
  readBuildInfo,
} from "./builder.js";
import { directoryOf, emittedFiles, type Host } from "./host.js";
import type { Plans } from "./plans.js";
import { asRecord, type BuildRecord, Comparison, markAlteredScripts, type WrittenScripts } from "./record.js";
import { print, toCompilerError } from "./report.js";
import { watchOutside } from "./watch-outside.js";

const builds = new WeakMap<ts.Program, IncrementalBuild>();

export function incrementalBuildOf(host: Host, program: BuilderDriven): IncrementalBuild {
  if (builds.has(program)) return builds.get(program)!;
  const record = asRecord(readBuildInfo(host.ts, program)?.schemaOf);
  if (record && host.isCommandLine) markAlteredScripts(record, directoryOf(program));
  return new IncrementalBuild(host, program, record, false);
}

/** After a build without the plugin, the builder would see nothing to do and never call it. */
export function forceEmitAfterPlainBuild(host: Host, program: ts.Program): void {
  const buildInfo = readBuildInfo(host.ts, program);
  if (buildInfo && !asRecord(buildInfo.schemaOf)) triggersIn(program, undefined).forEach(markChanged);
}

/**
 * One pass of the compiler's builder, under `incremental`, `-b` or `--watch`. The builder emits a file when its
 * text or its imports' declarations change, but a schema depends on more. So when the builder is done, this
 * emits the files that it has passed over and whose schemas are stale.
 */
export class IncrementalBuild {
  /** Set by the first file that is transformed. */
  plans: Plans | undefined;
  /** Held back to the end: the builder would store them, and repeat them after they are mended. */
  readonly errors: Diagnostic[] = [];
  readonly emitted: Set<ts.SourceFile> = new Set();
  private readonly scripts: WrittenScripts = new Map();
  private readonly original: Pick<BuilderDriven, "emit" | "emitBuildInfo">;
  private transformers: ts.CustomTransformers | undefined;
  private comparison: Comparison | undefined;

  constructor(
    private readonly host: Host,
    private readonly program: BuilderDriven,
    private readonly before: BuildRecord | undefined,
    /** Whether a watcher has built this project before, in this process. */
    readonly isRebuild: boolean,
  ) {
    // After a change to the tsconfig alone, a watcher builds the same program again.
    const { emit, emitBuildInfo } = (this.original = builds.get(program)?.original ?? { ...program });
    builds.set(program, this);

    program.emit = (file, write = program.writeFile, token, onlyDeclarations, transformers, ...rest) => {
      const isForSignature = (rest as unknown[])[0] === true;
      if (!isForSignature) this.transformers = transformers;
      const writeOutput = isForSignature ? write : this.recording(this.skippingUnchanged(write, file), file);
      return emit(file, writeOutput, token, onlyDeclarations, transformers, ...rest);
    };
    program.emitBuildInfo = (write = program.writeFile, token) =>
      this.finish(write, (marked) => emitBuildInfo(marked, token));
  }

  private finish(
    write: ts.WriteFileCallback,
    emitBuildInfo: (write: ts.WriteFileCallback) => ts.EmitResult,
  ): ts.EmitResult {
    const { host, program, plans } = this;
    let results: ts.EmitResult[] = [];
    // Under `noEmit` or `noEmitOnError` the output is as it was, and so is its record.
    let record = this.before;
    if (this.comparison) {
      // Before version 5.6, `-b` throws away the output of a build with errors, and then comes here again.
      record = this.comparison.record(this.scripts, this.emitted);
    } else if (plans) {
      const { emitted, isRebuild: trustsModules } = this;
      this.comparison = new Comparison(host.ts, program, plans, this.before, { emitted, trustsModules });
      results = this.comparison.stale.map((file) => this.emitAgain(file, write));
      record = this.comparison.record(this.scripts);
    }

    followWith({ ...host, addDiagnostic: undefined }, program, record);
    if (host.isCommandLine && (host.mayWatch || program.getCompilerOptions().watch))
      watchOutside(program, record?.outside ?? []);
    // A schema also depends on files that `-b` does not look at, and on some that do not exist yet.
    const hasCalls = Object.keys(record?.plans ?? {}).length > 0;
    const unfinished = this.errors.length > 0 || hasCalls;
    const marks = { note: record, triggers: triggersIn(program, record), unfinished };
    results.push(emitBuildInfo(marking(program, marks, this.skippingUnchanged(write))));
    return {
      emitSkipped: results.some((result) => result.emitSkipped),
      emittedFiles: results.flatMap((result) => result.emittedFiles ?? []),
      diagnostics: [...results.at(-1)!.diagnostics, ...this.reportErrors()],
    };
  }

  private emitAgain(file: ts.SourceFile, write: ts.WriteFileCallback): ts.EmitResult {
    const writeScripts: ts.WriteFileCallback = (name, ...rest) => {
      if (!isDeclaration(name.replace(/\.map$/, ""))) write(name, ...rest);
    };
    return this.program.emit(file, writeScripts, undefined, ONLY_JAVASCRIPT, this.transformers);
  }

  private reportErrors(): ts.Diagnostic[] {
    const { host, program, errors } = this;
    if (host.isCommandLine) return errors.map((error) => toCompilerError(host, program, error));
    print(errors);
    if (errors.length > 0) process.exitCode = 1;
    return [];
  }

  private recording(write: ts.WriteFileCallback, source: ts.SourceFile | undefined): ts.WriteFileCallback {
    return (name, text, byteOrderMark, ...rest) => {
      if (source && isJavaScript(name))
        this.scripts.set(source, [name, digest(byteOrderMark ? `\uFEFF${text}` : text)]);
      write(name, text, byteOrderMark, ...rest);
    };
  }

  /** Leaves a file alone if it has the right text already. Only the command line is known to write to disk. */
  private skippingUnchanged(write: ts.WriteFileCallback, source?: ts.SourceFile): ts.WriteFileCallback {
    if (!this.host.isCommandLine || !this.before) return write;
    // The builder updates a file's signature as it writes the declarations, so those writes must go through.
    // A trigger was only marked as changed: its signature is the same, and its declarations can be spared.
    const seesDeclarations = () =>
      this.program.getCompilerOptions().composite ||
      !source ||
      !triggersIn(this.program, this.before).includes(source);
    return (name, text, byteOrderMark, ...rest) => {
      const mustPass = isDeclaration(name) && seesDeclarations();
      if (mustPass || !holds(name, byteOrderMark ? `\uFEFF${text}` : text))
        write(name, text, byteOrderMark, ...rest);
    };
  }
}

/** Prepares for a watcher's next build. It is apart from the class so that it keeps no program alive. */
function followWith(host: Host, program: ts.Program, record: BuildRecord | undefined): void {
  follow(host.ts, program, (next) => {
    new IncrementalBuild(host, next as BuilderDriven, record, true);
    followWith(host, next, record);
    return triggersIn(next, record)[0];
  });
}

function triggersIn(program: ts.Program, record: BuildRecord | undefined): ts.SourceFile[] {
  const directory = directoryOf(program);
  const triggers =
    record?.triggers.flatMap((name) => program.getSourceFile(resolve(directory, name)) ?? []) ?? [];
  return triggers.length > 0 ? triggers : emittedFiles(program).slice(-1);
}
