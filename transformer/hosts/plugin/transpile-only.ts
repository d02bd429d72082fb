import { basename, dirname } from "node:path";
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/port.js";
import { loadProjectConfig } from "../../config/project.js";
import { Code, type Diagnostic, isError } from "../../diagnostics.js";
import { type FilePlan, Planner } from "../../emit/plan.js";
import { rewriteTree } from "../../emit/rewrite-tree.js";
import { remember } from "../../memoize.js";
import { ClassicEngine } from "../project/classic-engine.js";
import { toFileName } from "../project/paths.js";
import { directoryOf, type Host, tsconfigOf } from "./host.js";
import { failEmit, print } from "./report.js";
import type { Transform } from "./transform.js";

const CURE =
  "This call needs a schema, but its file came without the program that holds its types (transpile-only mode). " +
  "With ts-loader, set transpileOnly to false or use the schema-of/webpack plugin. " +
  'With ts-jest, set "isolatedModules" to false. ' +
  "If you pass the transformer yourself, put it first and give it getProgram: transformer(program, getProgram).";

const projects = new Map<string, OwnProject>();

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
    const directory = tsconfig ? dirname(tsconfig) : directoryOf(program);
    const project = remember(
      projects,
      tsconfig ?? directory,
      () => new OwnProject(host.ts, tsconfig, directory, entry),
    );
    const planner = project.plannerWith(name, original.text);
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

/** A tsconfig's program on the host's compiler, with each file as the host last handed it over. */
class OwnProject {
  private readonly engine: ClassicEngine;
  private readonly roots: Set<string>;
  private readonly texts = new Map<string, string>();
  private planner: Planner | undefined;

  constructor(
    host: typeof ts,
    tsconfig: string | undefined,
    private readonly directory: string,
    private readonly pluginEntry: object | undefined,
  ) {
    this.engine = new ClassicEngine(host, tsconfig, directory);
    this.roots = new Set(this.engine.configure());
  }

  plannerWith(name: string, text: string): Planner {
    const { planner, roots, texts, directory, pluginEntry } = this;
    if (planner?.compiler.adapter.file(name)?.text === text) return planner;
    const reshaped = !roots.has(name);
    const compiler = this.engine.load([...roots.add(name)], texts.set(name, text), {
      edited: new Set([name]),
      reshaped,
    });
    return (this.planner = new Planner(compiler, loadProjectConfig({ directory, pluginEntry }).options));
  }
}
