import { isDirectory, isFile, shown, toFileName } from "../../../hosts/project/paths.js";
import { codeOf, codeWithImports } from "../config-code.js";
import type { Finding } from "../finding.js";
import type { ProjectSetup } from "../project-setup.js";
import { compilerRouteIn } from "./compiler-route.js";
import { configFilesOf, configLines, flagIn, snippetFor, type ToolUse } from "./tool-use.js";

interface Bundler {
  /** Of its command, and the start of its config file's name. */
  name: string;
  entry: string;
  /** Where its config lists plugins. */
  list: readonly string[];
  /** Whether it runs with no config file, and takes one that holds nothing but plugins. */
  needsNoConfig?: boolean;
}

const BUNDLERS: readonly Bundler[] = [
  { name: "vite", entry: "vite", list: ["plugins"], needsNoConfig: true },
  { name: "vitest", entry: "vite", list: ["plugins"], needsNoConfig: true },
  { name: "rollup", entry: "rollup", list: ["plugins"] },
  { name: "rolldown", entry: "rolldown", list: ["plugins"] },
  { name: "tsdown", entry: "rolldown", list: ["plugins"], needsNoConfig: true },
  { name: "tsup", entry: "esbuild", list: ["esbuildPlugins"], needsNoConfig: true },
  { name: "webpack", entry: "webpack", list: ["plugins"] },
  { name: "rspack", entry: "rspack", list: ["plugins"] },
  { name: "rsbuild", entry: "rspack", list: ["tools", "rspack", "plugins"], needsNoConfig: true },
  { name: "astro", entry: "vite", list: ["vite", "plugins"] },
];

export const BUNDLER_ENTRY: RegExp =
  /schema-of\/(?:vite|rollup|rolldown|esbuild|webpack|rspack|loader|bun)\b/;

/** `taken` are the config files that a framework has spoken for. */
export function bundlerUses(setup: ProjectSetup, taken: readonly string[]): ToolUse[] {
  const configured = BUNDLERS.flatMap((bundler) => {
    const files = configFilesOf(setup, bundler.name);
    if (files.length === 0) return unconfiguredUse(bundler, setup) ?? [];
    const own = files.filter((file) => !taken.includes(file));
    return [...groupedByStem(own)].flatMap((group) => configuredUse(bundler, group, setup) ?? []);
  });
  return [...configured, ...buildScriptUses(setup)];
}

/** Of files that differ only in their extension, a tool reads the first. */
function groupedByStem(files: readonly string[]): Iterable<string[]> {
  const stemOf = (file: string) => file.replace(/\.\w+$/, "");
  return new Map(
    files.map((file) => [stemOf(file), files.filter((it) => stemOf(it) === stemOf(file))]),
  ).values();
}

function configuredUse(
  bundler: Bundler,
  [file, ...hidden]: string[],
  setup: ProjectSetup,
): ToolUse | undefined {
  // A config that builds on another of its kind has the plugins of that one.
  const base = bundler.name === "vitest" ? "(?:vite|vitest)" : bundler.name;
  const extendsAnother = new RegExp(`["']\\./${base}(?:\\.[\\w-]+)?\\.config\\b`).test(codeOf(file!));
  const code = codeWithImports(file!);
  const hasPlugin = BUNDLER_ENTRY.test(code);
  if (extendsAnother && !hasPlugin) return undefined;

  const faults = (bundler.entry === "vite" ? hidden : []).map((other): Finding => ({
    severity: "warning",
    cause: `${shown(file!)} hides ${shown(other)}, which is never read.`,
    cure: `Move the plugin to ${shown(other)}, and delete ${shown(file!)}.`,
  }));
  return {
    where: shown(file!),
    ...kindOf(bundler),
    ...(hasPlugin ? { route: "host" } : compilerRouteIn(code, setup)),
    ...(code.includes("@rollup/plugin-typescript")
      ? { cure: rollupCompilerCure(setup) }
      : pluginCure(file!, bundler)),
    faults,
  };
}

function kindOf({ name }: Bundler): Pick<ToolUse, "kind" | "bundles"> {
  return name === "vitest" ? { kind: "tests" } : { kind: "bundler", bundles: true };
}

/** That plugin compiles a file before any other sees it. */
function rollupCompilerCure({ compiler }: ProjectSetup): string {
  return compiler.isNative
    ? 'Put the plugin "schema-of/rollup" and rollup-plugin-esbuild in place of @rollup/plugin-typescript.'
    : 'Give @rollup/plugin-typescript the option { transformers: { before: [{ type: "program", factory }] } }, ' +
        'where factory is the default export of "schema-of/transformer".';
}

function pluginCure(file: string, { entry, list }: Bundler): Pick<ToolUse, "cure" | "mend"> {
  const config = list.reduceRight((inner, key) => `{ ${key}: ${inner} }`, "[schemaOf()]");
  return snippetFor(file, configLines(file, "schemaOf", `schema-of/${entry}`, config));
}

function unconfiguredUse(bundler: Bundler, setup: ProjectSetup): ToolUse | undefined {
  const { home, invocations, manifest } = setup;
  const { name, entry, list, needsNoConfig } = bundler;
  const run = invocations.find(({ program }) => program === name);
  // Vitest reads Vite's config when it has none.
  const sharesVite =
    configFilesOf(setup, "vite").length > 0 || invocations.some((it) => it.program === "vite");
  if (!run || (name === "vitest" && sharesVite)) return undefined;
  // Its config is somewhere else: in the folder that Vite is given, or in package.json.
  const hasOwnRoot = entry === "vite" && run.args.some((arg) => isDirectory(toFileName(home, arg)));
  const isElsewhere = hasOwnRoot || flagIn(run.args, "--config", "-c") || manifest!.json[name];

  const use = {
    where: `The script "${run.script}" runs ${name}, which`,
    ...kindOf(bundler),
    route: undefined,
  };
  if (!needsNoConfig || isElsewhere)
    return {
      ...use,
      cure: `In its config file, add the default export of "schema-of/${entry}" to "${list.join(".")}".`,
    };
  const file = toFileName(home, `${name}.config.${manifest!.json.type === "module" ? "ts" : "mts"}`);
  return { ...use, ...pluginCure(file, bundler) };
}

/** The files that scripts run and that call esbuild or `Bun.build` themselves. */
export function buildScriptsOf({ home, invocations }: ProjectSetup): string[] {
  const runs = invocations.filter(({ program }) => /^(?:node|tsx|bun)$/.test(program));
  const files = runs.flatMap(({ args }) => args.find((arg) => /\.[cm]?[jt]s$/.test(arg)) ?? []);
  const callsBundler = (code: string) =>
    /["']esbuild["']|\bBun\.build\(/.test(code) || BUNDLER_ENTRY.test(code);
  const paths = new Set(files.map((file) => toFileName(home, file)));
  return [...paths].filter((file) => isFile(file) && callsBundler(codeOf(file)));
}

function buildScriptUses(setup: ProjectSetup): ToolUse[] {
  return buildScriptsOf(setup).map((file) => {
    const [entry, build] = codeOf(file).includes("Bun.build(") ? ["bun", "Bun.build"] : ["esbuild", "build"];
    const lines = [
      `import schemaOf from "schema-of/${entry}";`,
      `await ${build}({ plugins: [schemaOf()] });`,
    ];
    const route = BUNDLER_ENTRY.test(codeWithImports(file)) ? "host" : undefined;
    return { where: shown(file), kind: "bundler", bundles: true, route, ...snippetFor(file, lines) };
  });
}
