import type * as ts from "typescript";
import { callFinder } from "../../compiler/calls.js";
import { classicCompiler } from "../../compiler/classic.js";
import { type Compiler, createCompiler } from "../../compiler/port.js";
import { DEFAULT_OPTIONS } from "../../config/options.js";
import { loadProjectConfig, type ProjectConfig } from "../../config/project.js";
import { type Diagnostic, DiagnosticError } from "../../diagnostics.js";
import { toThrow } from "../../emit/literal.js";
import { type Edit, type FilePlan, Planner } from "../../emit/plan.js";
import { lazy } from "../../memoize.js";
import { directoryOf } from "./host.js";
import { withReferencedSources } from "./references.js";

/** The plans for the files of a host's program. Nothing is worked out before a file needs it. */
export class Plans {
  readonly config: ProjectConfig = { options: DEFAULT_OPTIONS, files: [] };
  /** What is wrong with the options, in which case every call is planned to throw. */
  readonly configErrors: readonly Diagnostic[] = [];
  /** The files whose declarations were looked at so far. */
  readonly filesRead: Set<ts.SourceFile> = new Set();
  private readonly mayHaveUses: (text: string) => boolean;
  private planner: Planner | undefined;

  constructor(
    private readonly host: typeof ts,
    private readonly program: ts.Program,
    pluginEntry: object | undefined,
  ) {
    try {
      this.config = loadProjectConfig({ directory: directoryOf(program), pluginEntry });
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.configErrors = error.diagnostics;
    }
    // With references the planner needs a second program, which a project without calls is spared.
    const finder = lazy(() => callFinder(classicCompiler(host, program)));
    this.mayHaveUses = (text) => !this.hasReferences() || finder().mayHaveUses(text);
  }

  get compiler(): Compiler {
    return this.openPlanner().compiler;
  }

  get readsWholeProgram(): boolean {
    return this.planner?.schemas.readsWholeProgram ?? false;
  }

  of(file: ts.SourceFile): FilePlan | undefined {
    const plan = this.mayHaveUses(file.text) ? this.openPlanner().plan(file.fileName) : undefined;
    const [error] = this.configErrors;
    if (!plan || !error) return plan;
    const code = toThrow(`The build could not make this schema. ${error.code}: ${error.message}`);
    return { ...plan, edits: plan.edits.map((edit) => withCode(edit, code)), diagnostics: [] };
  }

  private hasReferences(): boolean {
    return Boolean(this.program.getProjectReferences()?.length);
  }

  private openPlanner(): Planner {
    if (this.planner) return this.planner;
    const { host, filesRead } = this;
    const program = this.hasReferences() ? withReferencedSources(host, this.program) : this.program;
    const { adapter } = classicCompiler(host, program);
    const compiler = createCompiler({
      ...adapter,
      declarationsOf(symbol) {
        const declarations = adapter.declarationsOf(symbol);
        for (const node of declarations) filesRead.add(node.getSourceFile());
        return declarations;
      },
    });
    return (this.planner = new Planner(compiler, this.config.options));
  }
}

function withCode(edit: Edit, code: string): Edit {
  if (edit.kind === "replace") return { ...edit, code };
  return edit.kind === "addArguments" ? { ...edit, codes: [code] } : edit;
}
