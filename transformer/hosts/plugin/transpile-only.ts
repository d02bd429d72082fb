import { basename, dirname } from "node:path";
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/port.js";
import { Code, type Diagnostic, isError } from "../../diagnostics.js";
import type { FilePlan } from "../../emit/plan.js";
import { rewriteTree } from "../../emit/rewrite-tree.js";
import { remember } from "../../memoize.js";
import { toFileName } from "../project/paths.js";
import { Project } from "../project/project.js";
import { directoryOf, type Host, type Transform, tsconfigOf } from "./host.js";
import { failEmit, print } from "./report.js";

const CURE =
  "This call needs a schema, but its file came without the program that holds its types (transpile-only mode). " +
  "With ts-loader, set transpileOnly to false or use the schema-of/webpack plugin. " +
  'With ts-jest, set "isolatedModules" to false or use schema-of/jest. ' +
  "If you pass the transformer yourself, put it first and give it getProgram: transformer(program, getProgram).";

const projects = new Map<string, Project>();

/**
 * For hosts that compile each file without its imports. The types are read from a program of our own. ts-node
 * keeps no output, so it gets its schemas; the others would keep them after a type changes, so they are stopped.
 */
export function transpileOnly(host: Host, program: ts.Program, entry: object | undefined): Transform {
  const isTsNode = basename(program.getCompilerOptions().outDir ?? "") === ".ts-node";
  return (context, file) => {
    const original = host.ts.getOriginalNode(file) as ts.SourceFile;
    const name = toFileName(original.fileName);
    const tsconfig = tsconfigOf(program) ?? host.ts.findConfigFile(dirname(name), host.ts.sys.fileExists);
    const cwd = directoryOf(program);
    const project = remember(projects, tsconfig ?? cwd, () => {
      const compiler = {
        version: host.ts.version,
        isNative: false,
        directory: "",
        load: () => host.ts as never,
      };
      return new Project(tsconfig && toFileName(tsconfig), { cwd, compiler, pluginEntry: entry });
    });
    project.setText(name, original.text);
    const planner = project.planner();
    const plan = planner.plan(name);
    if (!plan) return file;

    const errors = isTsNode ? plan.diagnostics.filter(isError) : refusals(planner.compiler, plan);
    if (errors.length > 0) {
      failEmit(host, program, errors);
      return file;
    }
    print(plan.diagnostics);
    const edits = plan.edits.map((edit) => ({ ...edit, node: counterpart(edit.node, original) }));
    return rewriteTree(host.ts, context, planner.compiler, { ...plan, edits } as FilePlan, file);
  };
}

function refusals(compiler: Compiler, { edits }: FilePlan): Diagnostic[] {
  return edits
    .filter(({ kind }) => kind !== "removeImport")
    .slice(0, 1)
    .map(({ node }) => ({
      severity: "error",
      code: Code.noProgram,
      message: CURE,
      place: compiler.placeOf(node),
    }));
}

/** The node of `file` that stands where `node` does in another tree of the same text. */
function counterpart(node: ts.Node, file: ts.SourceFile): ts.Node {
  if (!node.parent) return file;
  const isSame = (child: ts.Node) =>
    child.pos === node.pos && child.end === node.end && child.kind === node.kind;
  return counterpart(node.parent, file).forEachChild((child) => (isSame(child) ? child : undefined))!;
}
