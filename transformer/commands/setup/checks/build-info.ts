import { readFileSync, rmSync } from "node:fs";
import { dirname, relative } from "node:path";
import { isFile, shown, toFileName } from "../../../hosts/project/paths.js";
import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import type { Finding } from "../finding.js";
import { toolUses, usesPlugin } from "../routes.js";
import { pathOption } from "../settings.js";
import { type ProjectSetup, writesCode } from "../project-setup.js";

/** An incremental build that is up to date emits nothing, so a plugin that is new to it never runs. */
export function checkBuildInfo(setup: ProjectSetup): Finding[] {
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
