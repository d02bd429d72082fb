import { type Diagnostic, isError } from "../diagnostics.js";
import { isInPackage } from "../compiler/adapter.js";
import { shown } from "../hosts/project/paths.js";
import type { Project } from "../hosts/project/project.js";
import { requireTsconfig } from "../hosts/project/tsconfig.js";
import { Workspace } from "../hosts/project/workspace.js";
import { callsInComponents } from "../hosts/session/components.js";
import { type Command, Exit, PROJECT_FLAG } from "./cli/command.js";
import { settingsFrom } from "./cli/option-flags.js";
import { count, stderr, stdout } from "./cli/terminal.js";

export const check: Command = {
  description:
    "Makes the schema of every call in a project and in those that it refers to, reports what is wrong, " +
    "and writes nothing. Type errors are left to tsc --noEmit, which cannot see these.",
  flags: { project: PROJECT_FLAG },
  takesOptions: true,
  examples: ["check", "check -p tsconfig.build.json", "check --target openai"],

  run(args) {
    const settings = settingsFrom(args);
    const workspace = new Workspace({ ...settings, project: requireTsconfig(settings.project) });
    const checked = new Set<string>();
    const diagnostics = workspace.all().flatMap((project) => {
      stderr.progress(`Checking ${shown(project.tsconfig!)}`);
      const found = diagnosticsOf(project, checked);
      project.close();
      return found;
    });
    const tsconfigs = workspace.all().map(({ tsconfig }) => tsconfig!);
    diagnostics.push(...callsInComponents(tsconfigs, workspace));

    stdout.diagnostics(diagnostics);
    const errors = diagnostics.filter(isError).length;
    const warnings = diagnostics.length - errors;
    if (diagnostics.length > 0)
      stdout.line(`Found ${count(errors, "error")} and ${count(warnings, "warning")}.`);
    else if (stdout.isInteractive) stdout.line("Every call has its schema.");
    return errors > 0 ? Exit.findings : Exit.ok;
  },
};

/** A program holds the sources of its references too. Those were `checked` under their own options. */
function diagnosticsOf(project: Project, checked: Set<string>): Diagnostic[] {
  const listed = project.listedFiles();
  const files = [...project.sourceFiles()].filter(
    (name) => listed.has(name) || !(checked.has(name) || isInPackage(name)),
  );
  for (const name of files) checked.add(name);
  const broken = project.syntaxErrors();
  return broken.length > 0
    ? broken
    : project
        .planner()
        .planAll(files)
        .flatMap(({ diagnostics }) => diagnostics);
}
