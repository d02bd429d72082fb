import type * as ts from "typescript";
import { type Diagnostic, isError } from "../../diagnostics.js";
import { rewriteTree } from "../../emit/rewrite-tree.js";
import { lazy, remember } from "../../memoize.js";
import { isBuilderDriven } from "./builder.js";
import { emittedFiles, type Host, type Transform } from "./host.js";
import type { IncrementalBuild } from "./incremental.js";
import { Plans } from "./plans.js";
import { failEmit, print, toCompilerError } from "./report.js";

/** Hosts call the plugin anew for each file that they emit. */
const known = new WeakMap<ts.Program | IncrementalBuild, Transform>();

/** The transformation of one program's files. */
export function transformFor(host: Host, program: ts.Program, entry: object | undefined): Transform {
  if (program.getCompilerOptions().noResolve && !host.isCommandLine)
    return withoutProgram(host, program, entry);
  const build = incrementalBuildIn(host, program);
  return remember(known, build ?? program, () => createTransform(host, program, entry, build));
}

function withoutProgram(host: Host, program: ts.Program, entry: object | undefined): Transform {
  const { transpileOnly } = require("./transpile-only.js") as typeof import("./transpile-only.js");
  return transpileOnly(host, program, entry);
}

function incrementalBuildIn(host: Host, program: ts.Program): IncrementalBuild | undefined {
  if (!isBuilderDriven(program)) return undefined;
  const { incrementalBuildOf } = require("./incremental.js") as typeof import("./incremental.js");
  return incrementalBuildOf(host, program);
}

function createTransform(
  host: Host,
  program: ts.Program,
  entry: object | undefined,
  build: IncrementalBuild | undefined,
): Transform {
  const plans = new Plans(host.ts, program, entry);
  const emitsEveryFile = host.isCommandLine && !build;
  if (emitsEveryFile && program.getCompilerOptions().noEmitOnError) blockEmit(host, program, plans);

  // A watcher must outlive an error, and the command line lists them all at the end.
  const holdsErrors = build && (host.isCommandLine || build.isRebuild);
  const reported = new Set<Diagnostic>();
  function report(diagnostics: readonly Diagnostic[]): void {
    const news = diagnostics.filter((diagnostic) => !reported.has(diagnostic));
    const errors = news.filter(isError);
    print(news.filter((diagnostic) => !isError(diagnostic)));
    if (holdsErrors) build.errors.push(...errors);
    else if (errors.length > 0) failEmit(host, program, errors);
    for (const diagnostic of news) reported.add(diagnostic);
  }

  // Planning all files in one go is faster than taking turns with the compiler's printer.
  const planEveryFile = lazy(() => emittedFiles(program).forEach((file) => plans.of(file)));

  return (context, file) => {
    const original = host.ts.getOriginalNode(file) as ts.SourceFile;
    if (program.getSourceFile(file.fileName) !== original)
      return withoutProgram(host, program, entry)(context, file);
    if (build) build.plans = plans;
    build?.emitted.add(original);
    if (emitsEveryFile) planEveryFile();
    const plan = plans.of(original);
    report([...plans.configErrors, ...(plan?.diagnostics ?? [])]);
    return plan ? rewriteTree(host.ts, context, plans.compiler, plan, file) : file;
  };
}

/** Under `noEmitOnError` the compiler asks for errors once more before it writes: ours are then among them. */
function blockEmit(host: Host, program: ts.Program, plans: Plans): void {
  const { getSemanticDiagnostics } = program;
  program.getSemanticDiagnostics = (file, token) => {
    const files = file ? [file] : program.getSourceFiles();
    const ours = [...plans.configErrors, ...files.flatMap((each) => plans.of(each)?.diagnostics ?? [])];
    const errors = ours.filter(isError).map((error) => toCompilerError(host, program, error));
    return [...getSemanticDiagnostics(file, token), ...errors];
  };
}
