import { dirname, relative } from "node:path";
import { shown } from "../../../hosts/project/paths.js";
import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import { type Finding, isAtLeast } from "../finding.js";
import { editJsonFile } from "../json-file.js";
import { runsPlugins, toolUses } from "../routes.js";
import { type Build, buildOf, packageAt, type Site, writesCode } from "../site.js";

const OUR_BUILD = "schema-of build";

/** The first words of a command, and what is to stand in their place. */
interface Start {
  replaces: RegExp;
  text: string;
}

/** Finds the scripts whose compiler leaves calls as they are. */
export function checkBuilds(site: Site): Finding[] {
  const { compiler } = site;
  const isAtFault = (build: Build) =>
    build.program !== "schema-of" && (compiler.isNative || !runsPlugins(build, site));
  return site.builds.filter(isAtFault).map((build) => {
    const { script, program } = build;
    const cause = runsPlugins(build, site)
      ? `The script "${script}" runs ${program}, but TypeScript ${compiler.version} cannot be patched.`
      : `The script "${script}" runs plain ${program}, which leaves calls as they are: ${whyNotPlain(site)}.`;
    const standIn = standInFor(site);
    const start = standInStart(build, standIn);
    const cure = `Run "${standIn}" in its place${start ? "" : ", and move its compiler flags to the tsconfig"}.`;
    return {
      severity: "error",
      cause,
      cure,
      mend: start ? () => replaceStart(site, build, start) : undefined,
    };
  });
}

/** A transformer runs only when code is emitted. */
export function checkIdlePlugins({ invocations, manifest }: Site): Finding[] {
  const idle = invocations.filter(
    (it) => ["tspc", "ttsc"].includes(it.program) && !buildOf(it, dirname(manifest!.file)),
  );
  return idle.map(({ script, program }) => ({
    severity: "warning",
    cause: `The script "${script}" runs ${program} without emitting code, so it cannot report the errors of calls.`,
    cure: 'Run plain tsc there, and "schema-of check" after it.',
  }));
}

/** Finds a project in which nothing at all builds. */
export function checkRoute(site: Site): Finding[] {
  const { manifest, builds, projects } = site;
  if (builds.length > 0 || toolUses(site).length > 0) return [];
  const command = buildCommand(site, manifest ? dirname(manifest.file) : ".");
  const mayAdd = manifest && !("build" in manifest.scripts) && projects.some(writesCode);
  const mend = () => {
    editJsonFile(manifest!.file, [["scripts", "build"], command]);
    return `Added the script "build" to ${shown(manifest!.file)}: ${command}`;
  };
  return [
    {
      // With ts-patch at hand, or with no scripts to go by, it may well be run by hand.
      severity: standInFor(site) !== OUR_BUILD || !manifest ? "optional" : "error",
      cause: `No script of this project transforms calls, and ${whyNotPlain(site)}.`,
      cure: projects.some(writesCode)
        ? `Build with "${command}".`
        : 'Add the plugin for your bundler: "schema-of/vite", "/rollup", "/esbuild" or "/webpack".',
      mend: mayAdd ? mend : undefined,
    },
  ];
}

/** The command line that builds a project from the folder `cwd`. */
export function buildCommand(site: Site, cwd: string): string {
  const standIn = standInFor(site);
  const path = relative(cwd, site.tsconfig).replaceAll("\\", "/");
  const operand = path === "tsconfig.json" ? "" : ` ${/^[\w./-]+$/.test(path) ? path : JSON.stringify(path)}`;
  const needsBuildMode = standIn !== OUR_BUILD && readTsconfig(site.tsconfig).references.length > 0;
  return standIn + (needsBuildMode ? " -b" : operand && " -p") + operand;
}

/** The patched compiler that the project has installed, or else our own command. */
function standInFor({ compiler, directory }: Site): string {
  if (compiler.isNative) return OUR_BUILD;
  if (!isAtLeast(compiler.version, 5)) return packageAt(directory, "ttypescript") ? "ttsc" : OUR_BUILD;
  return packageAt(directory, "ts-patch") ? "tspc" : OUR_BUILD;
}

function whyNotPlain({ compiler }: Site): string {
  return compiler.isNative
    ? `TypeScript ${compiler.version} has no transformer hook`
    : "tsc runs plugins only under ts-patch";
}

/** How a build's command starts under its stand-in, if that takes the same arguments. */
function standInStart({ args }: Build, standIn: string): Start | undefined {
  if (standIn !== OUR_BUILD) return { replaces: /^\w+/, text: standIn };
  // Our build follows references unasked, and names its one project with -p.
  const isSolution = /^--?b(?:uild)?$/.test(args[0] ?? "");
  const namesProject = isSolution && /^[^-]/.test(args[1] ?? "");
  const rest = args.slice(Number(isSolution) + Number(namesProject));
  const isProjectFlag = (arg = "") => arg === "-p" || arg === "--project";
  const isShared = (arg: string, at: number) =>
    arg === "-w" || arg === "--watch" || isProjectFlag(arg) || isProjectFlag(rest[at - 1]);
  if (!rest.every(isShared)) return undefined;
  return { replaces: isSolution ? /^\w+\s+[\w-]+/ : /^\w+/, text: namesProject ? `${standIn} -p` : standIn };
}

function replaceStart({ manifest }: Site, { script, start }: Build, { replaces, text }: Start): string {
  const line = `${manifest!.scripts[script]}`;
  const changed = line.slice(0, start) + line.slice(start).replace(replaces, text);
  editJsonFile(manifest!.file, [["scripts", script], changed]);
  return `Changed the script "${script}" in ${shown(manifest!.file)} to: ${changed}`;
}
