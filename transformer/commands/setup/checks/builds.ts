import { relative } from "node:path";
import { isInside, shown, toFileName } from "../../../hosts/project/paths.js";
import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import { type Finding, isAtLeast } from "../finding.js";
import { runsPlugins, toolUses } from "../routes.js";
import {
  type Build,
  buildOf,
  changeScript,
  packageAt,
  type ProjectSetup,
  writesCode,
} from "../project-setup.js";
import { pathOption } from "../settings.js";
import { inlineCommand, pluginlessUses } from "../tools/inline.js";
import { entryFileOf, hasRegisterHook, REGISTER } from "../tools/runners.js";

const OUR_BUILD = "schema-of build";

/** The first words of a command, and what is to stand in their place. */
interface Start {
  replaces: RegExp;
  text: string;
}

/** Finds the scripts whose compiler leaves calls as they are. */
export function checkBuilds(setup: ProjectSetup): Finding[] {
  if (inlineCommand(setup) || pluginlessUses(setup).length > 0) return [];
  const { compiler } = setup;
  const isAtFault = (build: Build) =>
    build.program !== "schema-of" && (compiler.isNative || !runsPlugins(build, setup));
  return setup.builds.filter(isAtFault).map((build) => {
    const { script, program } = build;
    const cause = runsPlugins(build, setup)
      ? `The script "${script}" runs ${program}, but TypeScript ${compiler.version} cannot be patched.`
      : `The script "${script}" runs plain ${program}, which leaves calls as they are: ${whyNotPlain(setup)}.`;
    const standIn = standInFor(setup);
    const start = standInStart(build, standIn);
    const cure = `Run "${standIn}" in its place${start ? "" : ", and move its compiler flags to the tsconfig"}.`;
    return {
      severity: "error",
      cause,
      cure,
      mend: start ? () => replaceStart(setup, build, start) : undefined,
    };
  });
}

/** A transformer runs only when code is emitted. */
export function checkIdlePlugins({ invocations, home }: ProjectSetup): Finding[] {
  const idle = invocations.filter((it) => ["tspc", "ttsc"].includes(it.program) && !buildOf(it, home));
  return idle.map(({ script, program }) => ({
    severity: "warning",
    cause: `The script "${script}" runs ${program} without emitting code, so it cannot report the errors of calls.`,
    cure: 'Run plain tsc there, and "schema-of check" after it.',
  }));
}

/** Finds a project in which nothing at all builds. */
export function checkRoute(setup: ProjectSetup): Finding[] {
  const { manifest, home, builds, projects } = setup;
  if (builds.length > 0 || toolUses(setup).length > 0 || inlineCommand(setup)) return [];
  const emits = projects.some(writesCode);
  const [script, command] = emits ? ["build", buildCommand(setup, home)] : ["start", directCommand(setup)];
  const forBundler =
    'Add the plugin for your bundler, such as "schema-of/vite", or turn "noEmit" off and build with "schema-of build".';
  const mayAdd = manifest && command && !(script in manifest.scripts);
  return [
    {
      // With ts-patch at hand, or with no scripts to go by, it may well be run by hand.
      severity: standInFor(setup) !== OUR_BUILD || !manifest ? "optional" : "error",
      cause: `No script of this project transforms calls, and ${whyNotPlain(setup)}.`,
      cure: command ? `${emits ? "Build" : "Run"} with "${command}".` : forBundler,
      mend: mayAdd ? () => changeScript(setup, script, command) : undefined,
    },
  ];
}

/** The command line with which this Node runs the program from its source, if it can. */
export function directCommand(setup: ProjectSetup): string | undefined {
  const file = entryFileOf(setup);
  const stripsTypes = hasRegisterHook() && Boolean((process.features as { typescript?: unknown }).typescript);
  // Node does not turn `import` into `require`.
  const mayImport = setup.manifest?.json.type !== "commonjs" || file?.endsWith(".mts");
  return file && stripsTypes && mayImport ? `${REGISTER} ${file}` : undefined;
}

/** The command line that runs the built program, where it is plain which file that is. */
export function outputCommand(setup: ProjectSetup): string | undefined {
  const [file, tsconfig] = [entryFileOf(setup), readTsconfig(setup.tsconfig)];
  const [rootDir, outDir] = [pathOption(tsconfig, "rootDir"), pathOption(tsconfig, "outDir")];
  const source = file && toFileName(setup.home, file);
  if (!source || !rootDir || !outDir || !isInside(rootDir, source) || !writesCode(setup.tsconfig))
    return undefined;
  return `node ${shown(toFileName(outDir, relative(rootDir, source))).replace(/ts$/, "js")}`;
}

/** The command line that builds a project from the folder `cwd`. */
export function buildCommand(setup: ProjectSetup, cwd: string): string {
  const standIn = standInFor(setup);
  const path = relative(cwd, setup.tsconfig).replaceAll("\\", "/");
  const operand = path === "tsconfig.json" ? "" : ` ${/^[\w./-]+$/.test(path) ? path : JSON.stringify(path)}`;
  const needsBuildMode = standIn !== OUR_BUILD && readTsconfig(setup.tsconfig).references.length > 0;
  return standIn + (needsBuildMode ? " -b" : operand && " -p") + operand;
}

/** The patched compiler that the project has installed, or else our own command. */
function standInFor({ compiler, directory }: ProjectSetup): string {
  if (compiler.isNative) return OUR_BUILD;
  if (!isAtLeast(compiler.version, 5)) return packageAt(directory, "ttypescript") ? "ttsc" : OUR_BUILD;
  return packageAt(directory, "ts-patch") ? "tspc" : OUR_BUILD;
}

function whyNotPlain({ compiler }: ProjectSetup): string {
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

function replaceStart(setup: ProjectSetup, { script, start }: Build, { replaces, text }: Start): string {
  const line = `${setup.manifest!.scripts[script]}`;
  return changeScript(setup, script, line.slice(0, start) + line.slice(start).replace(replaces, text));
}
