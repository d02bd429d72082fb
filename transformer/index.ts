import { dirname } from "node:path";
import type * as ts from "typescript";
import { classicCompiler } from "./compiler/classic.js";
import { loadProjectConfig } from "./config/project.js";
import { type Diagnostic, formatDiagnostic, formatMessage, isError } from "./diagnostics.js";
import { Planner } from "./emit/plan.js";
import { rewriteTree } from "./emit/rewrite-tree.js";

interface Extras {
  ts: typeof ts;
  addDiagnostic(diagnostic: ts.Diagnostic): void;
}

const planners = new WeakMap<ts.Program, Planner>();

/** The tsconfig plugin. */
function transformer(
  program: ts.Program,
  entry: object,
  extras: Extras,
): ts.TransformerFactory<ts.SourceFile> {
  const host = extras.ts;
  let planner = planners.get(program);
  if (!planner) {
    const { configFilePath } = program.getCompilerOptions();
    const directory =
      typeof configFilePath === "string" ? dirname(configFilePath) : program.getCurrentDirectory();
    planner = new Planner(
      classicCompiler(host, program),
      loadProjectConfig({ directory, pluginEntry: entry }).options,
    );
    planners.set(program, planner);
  }
  const report = (file: ts.SourceFile, diagnostic: Diagnostic) => {
    if (!isError(diagnostic)) return console.warn(formatDiagnostic(diagnostic));
    const { start, end } = diagnostic.place!;
    const messageText = `${diagnostic.code}: ${formatMessage(diagnostic)}`;
    const code = 990_000 + Number(diagnostic.code.slice(2));
    extras.addDiagnostic({
      category: host.DiagnosticCategory.Error,
      code,
      file,
      start,
      length: end - start,
      messageText,
    });
  };
  return (context) => (file) => {
    const plan = planner.plan(file.fileName);
    if (!plan) return file;
    for (const diagnostic of plan.diagnostics) report(plan.file, diagnostic);
    return rewriteTree(host, context, planner.compiler, plan, file);
  };
}

const plugin: typeof transformer & { default: typeof transformer } = Object.assign(transformer, {
  default: transformer,
});
export = plugin;
