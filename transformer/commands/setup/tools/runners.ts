// The scripts that run TypeScript, or strip its types, with no bundler config.
import { entriesOf } from "../../../hosts/project/listing.js";
import { isFile, toFileName } from "../../../hosts/project/paths.js";
import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import { type Finding, isAtLeast } from "../finding.js";
import { changeScript, type ProjectSetup } from "../project-setup.js";
import type { Invocation } from "../scripts.js";
import { inputsOf } from "../settings.js";
import { isTypeScript } from "../source-files.js";
import { bunUses } from "./bun.js";
import { buildScriptsOf } from "./bundlers.js";
import { namesPatchedCompiler } from "./compiler-route.js";
import { inlineCure } from "./inline.js";
import type { ToolUse } from "./tool-use.js";

export const REGISTER = "node --import schema-of/register";

const RUN_THE_OUTPUT = 'build with "schema-of build" and run its output';

/** `mayEdit` is false where these scripts are likely to be chores that have no calls. */
export function runnerUses(setup: ProjectSetup, mayEdit: boolean): ToolUse[] {
  const buildScripts = buildScriptsOf(setup);
  const runs = setup.invocations.filter(
    ({ args }) => !args.some((arg) => buildScripts.includes(toFileName(setup.home, arg))),
  );
  const onBun = runs.filter(
    ({ program, args }) =>
      program === "bun" && args[0] !== "build" && (args[0] === "test" || args.some(isTypeScript)),
  );
  const uses = [
    ...runs.flatMap((run) => useOf(run, setup) ?? []),
    ...(onBun.length > 0 ? bunUses(setup, onBun) : []),
  ];
  return mayEdit ? uses : uses.map((use) => ({ ...use, mend: undefined }));
}

function useOf(run: Invocation, setup: ProjectSetup): ToolUse | undefined {
  const { script, program, args } = run;
  const where = `The script "${script}" runs ${program}, which`;
  const without = (cure: string): ToolUse => ({ where, kind: "script", route: undefined, cure });
  const withNoPlugins = (api: string, entry: string) =>
    without(
      `Its command line takes no plugin. Call ${api} from a script, with the plugin "schema-of/${entry}".`,
    );

  if (program === "ts-node" || args.some((arg) => arg.startsWith("ts-node/")))
    return tsNodeUse(where, run, setup);
  if (program === "tsx" || (program === "node" && nodeReadsTypeScript(args, setup)))
    return nodeUse(where, run, setup);
  if (program === "esbuild") return withNoPlugins("esbuild's build()", "esbuild");
  if (program === "bun" && args[0] === "build") return withNoPlugins("Bun.build()", "bun");
  if (program === "swc" || program === "babel") return without(inlineCure());
  return undefined;
}

function nodeReadsTypeScript(args: readonly string[], { home }: ProjectSetup): boolean {
  if (args.some((arg) => isTypeScript(arg) || /(?:^|=)(?:tsx|schema-of\/register)(?:\/|$)/.test(arg)))
    return true;
  // With no files named, `node --test` finds its own.
  const findsTests = args.includes("--test") && args.every((arg) => arg.startsWith("-"));
  return (
    findsTests &&
    [".", "src", "test"].some((folder) =>
      entriesOf(`${home}/${folder}`).some(({ name }) => /[._-]test\.[cm]?ts$/.test(name)),
    )
  );
}

function tsNodeUse(where: string, { args }: Invocation, setup: ProjectSetup): ToolUse {
  const { compiler, tsconfig } = setup;
  if (compiler.isNative) {
    const obstacle = `TypeScript ${compiler.version} has no transformer hook`;
    return {
      where,
      kind: "script",
      route: undefined,
      obstacle,
      cure: `Run "${REGISTER} --import tsx" in its place.`,
    };
  }
  const settings = JSON.stringify([args, readTsconfig(tsconfig).chain.map(({ json }) => json["ts-node"])]);
  return {
    where,
    kind: "script",
    route: namesPatchedCompiler(settings, setup) ? "entry" : undefined,
    cure: `Add "ts-node": { "compiler": "ts-patch/compiler" } to the tsconfig, or run "${REGISTER} --import tsx" in its place.`,
  };
}

function nodeUse(where: string, run: Invocation, setup: ProjectSetup): ToolUse {
  const { script, program, args, start } = run;
  const line = `${setup.manifest!.scripts[script]}`;
  const isInOptions = /NODE_OPTIONS=[^&;|]*schema-of\/register[^&;|]*$/.test(line.slice(0, start));
  const isRegistered = isInOptions || args.some((arg) => arg.includes("schema-of/register"));
  const use = { where, kind: args.includes("--test") ? "tests" : "script" } as const;

  const isWatching = program === "tsx" && args[0] === "watch";
  const rest = line.slice(start).replace(isWatching ? /^\w+\s+watch/ : /^\w+/, "");
  const changed =
    line.slice(0, start) +
    [REGISTER, program === "tsx" && "--import tsx", isWatching && "--watch"].filter(Boolean).join(" ") +
    rest;
  const cure = `Change the script to: ${changed}`;

  if (!hasRegisterHook()) {
    const cause = `The script "${script}" needs Node 22.15 or later, and this is ${process.version}.`;
    const faults: Finding[] = [{ severity: "error", cause, cure: `Upgrade Node, or ${RUN_THE_OUTPUT}.` }];
    if (isRegistered) return { ...use, route: "host", cure, faults };
    return {
      ...use,
      route: undefined,
      cure: `On Node 22.15 or later, change it to "${changed}". Or ${RUN_THE_OUTPUT}.`,
    };
  }
  // Node does not know the flags that are tsx's own.
  const hasTsxFlags =
    program === "tsx" &&
    args.some((arg) => /^--(?:tsconfig|no-cache|clear-screen|include|exclude|ignore)\b/.test(arg));
  if (hasTsxFlags && !isRegistered)
    return { ...use, route: undefined, cure: `${cure}\n  and leave out the flags that only tsx knows.` };
  return {
    ...use,
    route: isRegistered ? "host" : undefined,
    cure,
    mend: isRegistered || isChore(run, setup) ? undefined : () => changeScript(setup, script, changed),
  };
}

/** Whether a script runs a file that the project's build leaves out, such as `scripts/release.ts`. */
function isChore({ args }: Invocation, { builds, home }: ProjectSetup): boolean {
  const file = args.find(isTypeScript);
  if (!file || builds.length === 0 || args.includes("--test")) return false;
  return !builds.flatMap(({ tsconfigs }) => tsconfigs).some((it) => inputsOf(it).has(toFileName(home, file)));
}

export function hasRegisterHook(): boolean {
  const { node, bun, deno } = process.versions;
  return !bun && !deno && (isAtLeast(node, 23, 5) || (isAtLeast(node, 22, 15) && !isAtLeast(node, 23)));
}

/** The file that most likely starts a small program, from the package's folder. */
export function entryFileOf({ home }: ProjectSetup): string | undefined {
  const names = ["app", "main", "index", "server"].flatMap((name) => [`${name}.ts`, `${name}.mts`]);
  return [...names, ...names.map((name) => `src/${name}`)].find((name) => isFile(`${home}/${name}`));
}
