import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { decodeText } from "../../text.js";
import { isFile } from "../../hosts/project/paths.js";
import { readTsconfig } from "../../hosts/project/tsconfig.js";
import type { Build, Site } from "./site.js";

/** A bundler, loader or test runner that the project is set up to use. */
export interface ToolUse {
  /** The config file or the script that shows it, as the subject of a sentence. */
  where: string;
  /** Through our bundler plugin, the tsconfig's plugin entry, the transformer handed over, or not at all. */
  route: "bundler" | "entry" | "transformer" | undefined;
  cure: string;
}

const bundlerCure = (name: string) => `Add the default export of "schema-of/${name}" to its plugins.`;

/** By the start of their config file's name. */
const CONFIGURED = new Map([
  ["vite", bundlerCure("vite")],
  ["vitest", bundlerCure("vite")],
  ["rollup", bundlerCure("rollup")],
  ["webpack", bundlerCure("webpack")],
  ["tsup", 'Add the default export of "schema-of/esbuild" to its esbuildPlugins.'],
  ["jest", 'Transform with ts-jest, and give it the option { compiler: "ts-patch/compiler" }.'],
]);

/** Programs that strip types without asking the compiler. */
const STRIPPERS = new Set(["tsx", "swc", "babel", "esbuild", "bun", "node"]);

export function toolUses(site: Site): ToolUse[] {
  return [...configuredTools(site), ...scriptedTools(site)];
}

/** Whether a script's compiler runs the tsconfig's plugins. */
export function runsPlugins({ program }: Build, { isPatched }: Site): boolean {
  return program === "tspc" || program === "ttsc" || (program === "tsc" && isPatched);
}

/** Whether anything relies on the plugin entry of a tsconfig. Our command and bundler plugins need none. */
export function usesPlugin(site: Site, tsconfig: string): boolean {
  const builds = site.builds.filter(({ tsconfigs }) => tsconfigs.includes(tsconfig));
  const routes = toolUses(site).map(({ route }) => route);
  if (builds.some((build) => runsPlugins(build, site)) || routes.includes("entry")) return true;
  const hasOtherRoute = builds.some(({ program }) => program === "schema-of") || routes.some(Boolean);
  return !site.compiler.isNative && !hasOtherRoute;
}

/** Whether anything in the project is meant to transform calls. */
export function hasRoute(site: Site): boolean {
  const transforms = (build: Build) => build.program === "schema-of" || runsPlugins(build, site);
  return site.builds.some(transforms) || toolUses(site).some(({ route }) => route);
}

function configuredTools(site: Site): ToolUse[] {
  const directory = site.manifest ? dirname(site.manifest.file) : site.directory;
  const configs = readdirSync(directory).flatMap((where) => {
    const cure = CONFIGURED.get(/^(\w+)\.config\.(?:[cm]?[jt]s|json)$/.exec(where)?.[1] ?? "");
    const file = `${directory}/${where}`;
    return cure && isFile(file) ? [{ where, cure, text: decodeText(readFileSync(file)) }] : [];
  });
  const jest = site.manifest?.json.jest;
  if (jest)
    configs.push({
      where: '"jest" in package.json',
      cure: CONFIGURED.get("jest")!,
      text: JSON.stringify(jest),
    });

  // A Vitest config that builds on Vite's has the plugins of that one.
  return configs
    .filter(({ text }) => !/["']\.\/vite\.config/.test(text))
    .map(({ where, cure, text }) => ({ where, cure, ...routeIn(text, site) }));
}

function routeIn(config: string, site: Site): Pick<ToolUse, "route"> & { cure?: string } {
  if (/schema-of\/(?:vite|rollup|esbuild|webpack)/.test(config)) return { route: "bundler" };
  if (!/ts-loader|ts-jest|plugin-typescript/.test(config)) return { route: undefined };

  const setting = (name: string) => new RegExp(`\\b${name}"?\\s*:\\s*(true|false)`).exec(config)?.[1];
  const isIsolated =
    setting("isolatedModules") ?? `${readTsconfig(site.tsconfig).compilerOptions.isolatedModules}`;
  if (config.includes("ts-jest") && isIsolated === "true") {
    return { route: undefined, cure: "Give ts-jest the option { tsconfig: { isolatedModules: false } }." };
  }
  if (setting("transpileOnly") === "true") return { route: undefined };
  if (config.includes("schema-of/transformer")) return { route: "transformer" };
  return { route: namesPatchedCompiler(config, site) ? "entry" : undefined };
}

function scriptedTools(site: Site): ToolUse[] {
  return site.invocations.flatMap(({ script, program, args }): ToolUse[] => {
    const where = `The script "${script}" runs ${program}, which`;
    if (program === "ts-node" || args.some((arg) => arg.startsWith("ts-node/"))) {
      const settings = JSON.stringify([
        args,
        readTsconfig(site.tsconfig).chain.map(({ json }) => json["ts-node"]),
      ]);
      const cure = 'Add "ts-node": { "compiler": "ts-patch/compiler" } to the tsconfig.';
      return [{ where, cure, route: namesPatchedCompiler(settings, site) ? "entry" : undefined }];
    }
    const readsTypeScript =
      !["node", "bun"].includes(program) || args.some((arg) => /\.[cm]?tsx?$/.test(arg));
    if (!STRIPPERS.has(program) || !readsTypeScript) return [];
    const cure = 'If those files have calls, run the output of "schema-of build", or use a bundler plugin.';
    return [{ where, cure, route: undefined }];
  });
}

function namesPatchedCompiler(settings: string, { isPatched }: Site): boolean {
  return isPatched || /ts-patch|ttypescript/.test(settings);
}
