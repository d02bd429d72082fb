import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { isSchemaObject as isObject } from "../../../runtime/schema/schema.js";
import { findCompiler, type InstalledCompiler } from "../../hosts/project/installed.js";
import { findUpwards, isFile, shown, toFileName } from "../../hosts/project/paths.js";
import { readTsconfig, tsconfigAt, withReferences } from "../../hosts/project/tsconfig.js";
import { editJsonFile, readJsonFile } from "./json-file.js";
import { type Invocation, invocationsIn } from "./scripts.js";

export interface Manifest {
  file: string;
  json: Record<string, unknown>;
  scripts: Record<string, unknown>;
}

/** A script's run of a compiler that writes JavaScript. */
export interface Build extends Invocation {
  /** The tsconfigs that it compiles. */
  tsconfigs: string[];
  followsReferences: boolean;
}

/** A project as `init` and `doctor` find it on disk. Reading one loads no compiler. */
export interface ProjectSetup {
  tsconfig: string;
  /** The tsconfig's folder. */
  directory: string;
  /** The package's folder, in which scripts run and tools have their configs. */
  home: string;
  compiler: InstalledCompiler;
  /** Whether `ts-patch install` has patched the compiler, or will on the next install. */
  isPatched: boolean;
  manifest: Manifest | undefined;
  invocations: Invocation[];
  builds: Build[];
  /** The tsconfigs whose sources may hold calls. */
  projects: string[];
}

const COMPILERS = new Set(["tsc", "tsgo", "tspc", "ttsc"]);
const WRITES_NO_CODE =
  /^--?(?:noEmit|emitDeclarationOnly|init|clean|dry|showConfig|listFilesOnly|v|version|h|help)$/i;

/** Unless the tsconfig `isChosen` by the user, those that the scripts compile beside it count too. */
export function readProjectSetup(tsconfig: string, isChosen: boolean): ProjectSetup {
  const directory = dirname(tsconfig);
  const compiler = findCompiler(directory);
  const manifest = readManifest(directory);
  const invocations = invocationsIn(manifest?.scripts ?? {});
  const own = withReferences(tsconfig);
  const builds = invocations
    .flatMap((invocation) => buildOf(invocation, dirname(manifest!.file)) ?? [])
    .filter(({ tsconfigs }) => !isChosen || tsconfigs.some((file) => own.includes(file)));
  const all = new Set([...own, ...(isChosen ? [] : builds.flatMap(({ tsconfigs }) => tsconfigs))]);
  // Another package of a monorepo, which cannot import schema-of, has no calls.
  const mayCall = (file: string) => dirname(file) === directory || packageAt(dirname(file), "schema-of");
  const isPatched =
    !compiler.isNative &&
    (hasPatchedCompiler(directory) ||
      invocations.some(
        ({ program, args }) => program === "ts-patch" && /^i(?:nstall)?$/.test(args[0] ?? ""),
      ));
  const projects = [...all].filter((file) => hasSources(file) && mayCall(file));
  const home = manifest ? dirname(manifest.file) : directory;
  return { tsconfig, directory, home, compiler, isPatched, manifest, invocations, builds, projects };
}

/** The folder of a package that is installed for `directory`. */
export function packageAt(directory: string, name: string): string | undefined {
  const manifest = findUpwards(directory, `node_modules/${name}/package.json`);
  return manifest && dirname(manifest);
}

export function versionAt(directory: string, name: string): string | undefined {
  const folder = packageAt(directory, name);
  return folder && `${readManifest(folder)!.json.version}`;
}

export function writesCode(tsconfig: string): boolean {
  const { noEmit, emitDeclarationOnly } = readTsconfig(tsconfig).compilerOptions;
  return hasSources(tsconfig) && !noEmit && !emitDeclarationOnly;
}

/** A tsconfig with an empty `files` only gathers references. */
function hasSources(tsconfig: string): boolean {
  const { chain } = readTsconfig(tsconfig);
  const lists = ["files", "include"].flatMap((key) => chain.find(({ json }) => json[key]) ?? []);
  return (
    lists.length === 0 || lists.some(({ json }) => [json.files ?? [], json.include ?? []].flat().length > 0)
  );
}

export function readManifest(directory: string): Manifest | undefined {
  const file = findUpwards(directory, "package.json");
  if (!file) return undefined;
  const json = readJsonFile(file);
  return { file, json, scripts: isObject(json.scripts) ? json.scripts : {} };
}

/** Sets a script of package.json, and says what it did. */
export function changeScript({ manifest }: ProjectSetup, script: string, line: string): string {
  const { file, scripts } = manifest!;
  editJsonFile(file, [["scripts", script], line]);
  return script in scripts
    ? `Changed the script "${script}" in ${shown(file)} to: ${line}`
    : `Added the script "${script}" to ${shown(file)}: ${line}`;
}

export function buildOf(invocation: Invocation, cwd: string): Build | undefined {
  const { program, args } = invocation;
  const isOurs = program === "schema-of" && args[0] === "build";
  if (!isOurs && !COMPILERS.has(program)) return undefined;
  if (args.some((arg, at) => WRITES_NO_CODE.test(arg) && args[at + 1] !== "false")) return undefined;

  const isSolution = args.some((arg) => /^--?b(?:uild)?$/.test(arg));
  const named = args.filter((arg, at) =>
    isSolution ? !arg.startsWith("-") : /^--?p(?:roject)?$/.test(args[at - 1] ?? ""),
  );
  const given = named.map((path) => tsconfigAt(toFileName(cwd, path))).filter(isFile);
  // Files on the command line are compiled with no tsconfig.
  const hasFiles = args.some((arg) => /\.[cm]?tsx?$/.test(basename(arg)));
  const roots = given.length > 0 || hasFiles ? given : [findUpwards(cwd, "tsconfig.json") ?? []].flat();
  const followsReferences = isSolution || isOurs;
  const tsconfigs = (followsReferences ? roots.flatMap(withReferences) : roots).filter(writesCode);
  return tsconfigs.length > 0 ? { ...invocation, tsconfigs, followsReferences } : undefined;
}

function hasPatchedCompiler(directory: string): boolean {
  const files = ["tsc.js", "_tsc.js"].map((name) => `${packageAt(directory, "typescript")}/lib/${name}`);
  return files.some((file) => isFile(file) && readFileSync(file).subarray(0, 100).includes("/// tsp"));
}
