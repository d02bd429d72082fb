import { isInPackage } from "../../../compiler/adapter.js";
import { attempt, isFile, toFileName } from "../../../hosts/project/paths.js";
import type { Project } from "../../../hosts/project/project.js";
import { inlinedPathOf } from "../../../inlined.js";
import { codeOf } from "../config-code.js";
import type { Finding } from "../finding.js";
import type { ProjectSetup } from "../project-setup.js";
import { toolUses } from "../routes.js";
import { withProject } from "../settings.js";
import { filesMatching, someOf, SOURCES } from "../source-files.js";
import { HOW_TO_INLINE } from "../tools/inline.js";

const RELATIVE_VALUE_IMPORT = /\b(?:import|export)\s+(?!type\b)[^;"']*\bfrom\s*["'](\.[^"']*)/g;

/** Finds calls that have no copy from `schema-of inline`, and imports that lead past a copy to its source. */
export function checkCopies(setup: ProjectSetup, command: string): Finding[] {
  const callers = setup.projects.flatMap(filesWithCalls);
  const inlined = callers.filter((file) => isFile(inlinedPathOf(file)));
  const others = callers.filter((file) => !inlined.includes(file));
  const findings: Finding[] = [];
  if (others.length > 0) {
    // A tool that has a plugin may be the one that runs them.
    const hasPlugin = toolUses(setup).some(({ route }) => route !== "inline");
    findings.push({
      severity: hasPlugin ? "warning" : "error",
      cause: `The calls in ${someOf(others)} are not inlined.`,
      cure: `${HOW_TO_INLINE} Write those files with: ${command}`,
    });
  }

  const importsSource = (file: string) =>
    [...codeOf(file).matchAll(RELATIVE_VALUE_IMPORT)].some(([, path]) =>
      inlined.some((source) => withoutExtension(source) === withoutExtension(toFileName(file, "..", path!))),
    );
  const importers = filesMatching(setup.directory, SOURCES).filter(
    (file) => !isFile(inlinedPathOf(file)) && importsSource(file),
  );
  if (importers.length > 0) {
    findings.push({
      severity: "warning",
      cause: `In ${someOf(importers)} an import leads to a file whose calls are not replaced.`,
      cure: 'Import its copy, which has ".gen" in its name, or write "import type".',
    });
  }
  return findings;
}

const withoutExtension = (path: string) => path.replace(/\.[cm]?[jt]sx?$/, "");

function filesWithCalls(tsconfig: string): string[] {
  const plansOf = (project: Project) =>
    project.planner().planAll([...project.sourceFiles()].filter((file) => !isInPackage(file)));
  // Another check reports the settings that keep a program from loading.
  const plans = attempt(() => withProject(tsconfig, plansOf)) ?? [];
  return plans
    .filter(({ edits }) => edits.some(({ kind }) => kind !== "removeImport"))
    .map(({ file }) => file.fileName);
}
