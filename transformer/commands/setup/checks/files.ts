import { DiagnosticError, formatPlace } from "../../../diagnostics.js";
import { shown } from "../../../hosts/project/paths.js";
import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import { Workspace } from "../../../hosts/project/workspace.js";
import { callsInComponents } from "../../../hosts/session/components.js";
import type { Finding } from "../finding.js";
import { toolUses } from "../routes.js";
import { pathOption, withProject } from "../settings.js";
import type { ProjectSetup } from "../project-setup.js";
import { filesMatching, someOf, SOURCES } from "../source-files.js";
import { inlineCommand } from "../tools/inline.js";
import { checkCopies } from "./copies.js";

const IMPORTS_STUBS = /(?:from |require\()["']schema-of(?:\/validate|\/tools)?["']/;
const TYPED_CALL = /\b(?:schemas?|guard|validator)Of<|\btools?Of\(/;
const EMITTED_CALL =
  /^(?!\s*(?:\/\/|\/?\*)).*\b(?:schemas?Of\)?\(|(?:guard|validator)Of\)?\(\)|tools?Of\)?\([^,]*\);?$)/m;

/** Looks for the calls themselves: in sources that no project compiles, and in output. */
export function checkFiles(setup: ProjectSetup): Finding[] {
  const inline = inlineCommand(setup);
  // The sources of the copies are compiled too, with their calls, and never run.
  if (inline) return checkCopies(setup, inline);
  const findings: Finding[] = [];
  // A loader or a bundler takes in whatever it meets.
  const strays = toolUses(setup).some(({ route }) => route) ? [] : uncompiledCallers(setup);
  if (strays.length > 0) {
    findings.push({
      severity: "warning",
      cause: `${shown(setup.tsconfig)} does not include ${someOf(strays)}, so the calls there are not built.`,
      cure: 'Widen "include", unless another tsconfig covers them.',
    });
  }

  const outDirs = new Set(setup.projects.flatMap((file) => pathOption(readTsconfig(file), "outDir") ?? []));
  const unbuilt = [...outDirs].flatMap((folder) =>
    filesMatching(folder, "**/*.{js,jsx,mjs,cjs}", IMPORTS_STUBS, EMITTED_CALL),
  );
  if (unbuilt.length > 0) {
    findings.push({
      severity: "warning",
      cause: `There are calls left in ${someOf(unbuilt)}: the last build ran without the transformer.`,
      cure: "Delete the output and any .tsbuildinfo file, and build again.",
    });
  }
  return findings;
}

/** No host can replace a call in a `.vue`, `.svelte` or `.astro` file. */
export function checkComponents({ tsconfig, projects }: ProjectSetup): Finding[] {
  const workspace = new Workspace({ project: tsconfig });
  try {
    return callsInComponents(projects, workspace).map(({ severity, code, message, place }) => ({
      severity,
      cause: `${formatPlace(place!)} has a call in a component (${code}).`,
      cure: message,
    }));
  } catch (error) {
    // Another check reports the settings that keep a program from loading.
    if (error instanceof DiagnosticError) return [];
    throw error;
  } finally {
    workspace.close();
  }
}

function uncompiledCallers({ directory, projects }: ProjectSetup): string[] {
  let files = filesMatching(directory, SOURCES, IMPORTS_STUBS, TYPED_CALL);
  for (const tsconfig of projects) {
    if (files.length === 0) break;
    // The program is loaded only for a file that is not listed, but may be imported.
    files = withProject(tsconfig, (project) =>
      files.filter((file) => !project.listedFiles().has(file) && !project.sourceFiles().has(file)),
    );
  }
  return files;
}
