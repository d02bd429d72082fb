import { isInPackage } from "../../../compiler/adapter.js";
import { attempt, isDeclaration, isFile } from "../../../hosts/project/paths.js";
import type { Project } from "../../../hosts/project/project.js";
import { inlinedPathOf } from "../../../inlined.js";
import { SourceModule } from "../../inline/module-text.js";
import type { Finding } from "../finding.js";
import type { ProjectSetup } from "../project-setup.js";
import { toolUses } from "../routes.js";
import { withProject } from "../settings.js";
import { someOf } from "../source-files.js";
import { HOW_TO_INLINE } from "../tools/inline.js";

/** Finds calls that have no copy from `schema-of inline`, and imports that lead past a copy to its source. */
export function checkCopies(setup: ProjectSetup, command: string): Finding[] {
  // Another check reports the settings that keep a program from loading.
  const found = setup.projects.flatMap((tsconfig) => attempt(() => withProject(tsconfig, filesOf)) ?? []);
  const others = found.flatMap(({ callers }) => callers).filter((file) => !hasCopy(file));
  const importers = [...new Set(found.flatMap(({ importers }) => importers))].sort();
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

  if (importers.length > 0) {
    findings.push({
      severity: "warning",
      cause: `In ${someOf(importers)} an import leads to a file whose calls are not replaced.`,
      cure: 'Import its copy, which has ".gen" in its name, or write "import type".',
    });
  }
  return findings;
}

/** The checker follows the imports, so aliases such as `@/pet.schemas` count too. */
function filesOf(project: Project): { callers: string[]; importers: string[] } {
  const planner = project.planner();
  const files = [...project.sourceFiles()].filter((file) => !isInPackage(file));
  const callers = planner
    .planAll(files)
    .filter(({ edits }) => edits.some(({ kind }) => kind !== "removeImport"))
    .map(({ file }) => file.fileName);
  const inlined = new Set(callers.filter(hasCopy));
  const importers = files.filter(
    (file) => !isDeclaration(file) && !hasCopy(file) && new SourceModule(planner, file).importsAny(inlined),
  );
  return { callers, importers };
}

const hasCopy = (file: string) => isFile(inlinedPathOf(file));
