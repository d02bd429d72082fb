import { dirname } from "node:path";
import { loadProjectConfig } from "../../../config/project.js";
import { DiagnosticError } from "../../../diagnostics.js";
import { shown } from "../../../hosts/project/paths.js";
import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import { type Finding, isAtLeast } from "../finding.js";
import { installCommand } from "../../../hosts/project/package-manager.js";
import { packageAt, type ProjectSetup } from "../project-setup.js";

export function checkInstallation({ directory, compiler }: ProjectSetup): Finding[] {
  const findings: Finding[] = [];
  for (const name of ["typescript", "schema-of"]) {
    // Yarn's Plug'n'Play has no node_modules to look in.
    if (process.versions.pnp || packageAt(directory, name)) continue;
    const cause = `The package ${name} is not installed in this project.`;
    findings.push({ severity: "error", cause, cure: `Run: ${installCommand(directory, name)}` });
  }
  if (compiler.isNative && !process.features.require_module) {
    findings.push({
      severity: "error",
      cause: `Node ${process.version} cannot load the API of TypeScript ${compiler.version}.`,
      cure: "Use Node 20.19, 22.12 or later.",
    });
  }
  return findings;
}

/** Turning it on may bring type errors to light, so that is left to the user. */
export function checkStrictness({ projects, compiler }: ProjectSetup): Finding[] {
  const isLax = (file: string) => {
    const { strictNullChecks, strict } = readTsconfig(file).compilerOptions;
    return !(strictNullChecks ?? strict ?? isAtLeast(compiler.version, 6));
  };
  return projects.filter(isLax).map((file) => ({
    severity: "error",
    cause: `${shown(file)} has "strictNullChecks" off, so the compiler forgets null and every call fails.`,
    cure: 'Set "strict" or "strictNullChecks" to true in "compilerOptions".',
  }));
}

/** `tsc --init` and `npm init` write settings under which no file may import anything. */
export function checkModuleFormat({ projects, manifest }: ProjectSetup): Finding[] {
  const forbidsImports = (file: string) => {
    const { verbatimModuleSyntax, module } = readTsconfig(file).compilerOptions;
    return verbatimModuleSyntax && /^node/i.test(`${module}`) && manifest?.json.type !== "module";
  };
  const isBesideManifest = (file: string) => manifest && dirname(file) === dirname(manifest.file);
  return projects
    .filter(isBesideManifest)
    .filter(forbidsImports)
    .map((file) => ({
      severity: "warning",
      cause: `${shown(file)} has "verbatimModuleSyntax" on in a CommonJS package, so the compiler refuses every import in a .ts file.`,
      cure: 'Run "npm pkg set type=module", or turn that option off.',
    }));
}

export function checkOptions({ projects }: ProjectSetup): Finding[] {
  return projects.flatMap((file) => {
    try {
      loadProjectConfig({ directory: dirname(file), pluginEntry: readTsconfig(file).pluginEntry });
      return [];
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      const cause = `The options for ${shown(file)} are wrong, so every build stops.`;
      return error.diagnostics.map(({ message }) => ({ severity: "error", cause, cure: message }));
    }
  });
}
