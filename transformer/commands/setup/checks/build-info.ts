import { readFileSync, rmSync } from "node:fs";
import { dirname, relative } from "node:path";
import { isFile, shown, toFileName } from "../../../hosts/project/paths.js";
import { isOurEntry, readTsconfig } from "../../../hosts/project/tsconfig.js";
import { type Finding, isAtLeast } from "../finding.js";
import { editJsonFile } from "../json-file.js";
import { runsPlugins, toolUses, usesPlugin } from "../routes.js";
import { pathOption } from "../settings.js";
import { type Build, type ProjectSetup, writesCode } from "../project-setup.js";
import { editPlugins, pluginsOf } from "./entry.js";

/** The compiler calls a plugin only when it emits, so it must not take a project with calls for up to date. */
export function checkBuildInfo(setup: ProjectSetup): Finding[] {
  return [...missingBuildInfo(setup), ...lateEntries(setup), ...plainBuildInfo(setup)];
}

/** The plugin asks `-b` for its turn in the build info, which before 5.6 only an incremental project has. */
function missingBuildInfo(setup: ProjectSetup): Finding[] {
  const mayGoStale = !isAtLeast(setup.compiler.version, 5, 6);
  return builtByPlugin(setup, (build) => build.followsReferences)
    .filter((file) => !isIncremental(file))
    .map((file) => ({
      severity: mayGoStale ? "warning" : "optional",
      cause: `${shown(file)} is not incremental, so -b ${mayGoStale ? "may keep stale schemas" : "emits all of it each time"}.`,
      cure: 'Set "incremental": true.',
      mend() {
        editJsonFile(file, [["compilerOptions", "incremental"], true]);
        return `Made ${shown(file)} incremental.`;
      },
    }));
}

/** Neither `-b` nor ttypescript calls a plugin early, whatever its entry says. */
function lateEntries(setup: ProjectSetup): Finding[] {
  return builtByPlugin(setup, (build) => !build.followsReferences && build.program !== "ttsc")
    .filter(isIncremental)
    .flatMap((file) => {
      const tsconfig = readTsconfig(file);
      const at = pluginsOf(tsconfig).findIndex(isOurEntry);
      if (at < 0 || (pluginsOf(tsconfig)[at] as { transformProgram?: boolean }).transformProgram) return [];
      const report = `Added "transformProgram" to the plugin entry of ${shown(file)}.`;
      return {
        severity: "optional",
        cause: `After a build by plain tsc, an incremental build of ${shown(file)} may keep that output.`,
        cure: 'Add "transformProgram": true to the plugin entry.',
        mend: () => editPlugins(tsconfig, [[at, "transformProgram"], true], report),
      };
    });
}

function builtByPlugin(setup: ProjectSetup, isWanted: (build: Build) => boolean): string[] {
  const builds = setup.builds.filter((build) => runsPlugins(build, setup) && isWanted(build));
  return setup.projects.filter(
    (file) => writesCode(file) && builds.some((it) => it.tsconfigs.includes(file)),
  );
}

function isIncremental(tsconfig: string): boolean {
  const { incremental, composite } = readTsconfig(tsconfig).compilerOptions;
  return Boolean(incremental || composite);
}

function plainBuildInfo(setup: ProjectSetup): Finding[] {
  const tsconfigs = new Set([
    ...setup.projects.filter((file) => usesPlugin(setup, file)),
    ...toolUses(setup).flatMap(({ compiles }) => compiles ?? []),
  ]);
  const files = [...tsconfigs].filter(writesCode).map(buildInfoOf);
  return files.filter(isFromPlainCompiler).map((file) => ({
    severity: "warning",
    cause: `${shown(file)} is from a build without the transformer, so the next build may keep that output.`,
    cure: "Delete it.",
    mend() {
      rmSync(file);
      return `Deleted ${shown(file)}, so that the next build emits every file.`;
    },
  }));
}

function isFromPlainCompiler(file: string): boolean {
  const text = isFile(file) ? readFileSync(file, "utf8") : "";
  return text.includes('"fileInfos":') && !text.includes('"schemaOf":');
}

function buildInfoOf(file: string): string {
  const tsconfig = readTsconfig(file);
  const name = `${file.replace(/\.json$/, "")}.tsbuildinfo`;
  const [outDir, rootDir = dirname(file)] = [pathOption(tsconfig, "outDir"), pathOption(tsconfig, "rootDir")];
  return (
    pathOption(tsconfig, "tsBuildInfoFile") ?? (outDir ? toFileName(outDir, relative(rootDir, name)) : name)
  );
}
