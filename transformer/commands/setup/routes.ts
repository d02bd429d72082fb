import { memoize } from "../../memoize.js";
import type { Build, ProjectSetup } from "./project-setup.js";
import { bunUses, isBun, isBunProject } from "./tools/bun.js";
import { bundlerUses } from "./tools/bundlers.js";
import { inlineCommand, pluginlessUses } from "./tools/inline.js";
import { jestUses } from "./tools/jest.js";
import { nestBundlerConfigs, nestUses } from "./tools/nest.js";
import { nextUses } from "./tools/next.js";
import { runnerUses } from "./tools/runners.js";
import type { ToolUse } from "./tools/tool-use.js";

/** Every framework, bundler and runner that the project is set up to use. */
export const toolUses: (setup: ProjectSetup) => readonly ToolUse[] = memoize((setup) => {
  const configured = [
    ...pluginlessUses(setup),
    ...nextUses(setup),
    ...nestUses(setup),
    ...bundlerUses(setup, nestBundlerConfigs(setup)),
  ];
  const uses = [...configured, ...jestUses(setup), ...runnerUses(setup, !configured.some(servesTheApp))];
  const isRunByHand = setup.builds.length === 0 && !uses.some((use) => servesTheApp(use) || isBun(use));
  if (isRunByHand && isBunProject(setup.home)) uses.push(...bunUses(setup, []));
  return inlineCommand(setup) ? uses.map((use) => ({ ...use, route: use.route ?? "inline" })) : uses;
});

export function servesTheApp({ kind }: ToolUse): boolean {
  return kind !== "tests";
}

/** Whether a script's compiler runs the tsconfig's plugins. */
export function runsPlugins({ program }: Build, { isPatched }: ProjectSetup): boolean {
  return program === "tspc" || program === "ttsc" || (program === "tsc" && isPatched);
}

/** Whether anything relies on the plugin entry of a tsconfig. Our command and our entries for tools need none. */
export function usesPlugin(setup: ProjectSetup, tsconfig: string): boolean {
  const builds = setup.builds.filter(({ tsconfigs }) => tsconfigs.includes(tsconfig));
  const uses = toolUses(setup);
  if (builds.some((build) => runsPlugins(build, setup)) || uses.some(({ route }) => route === "entry"))
    return true;
  const hasOtherWay =
    inlineCommand(setup) !== undefined ||
    builds.some(({ program }) => program === "schema-of") ||
    uses.some((use) => use.route || servesTheApp(use));
  return !setup.compiler.isNative && !hasOtherWay;
}

/** Whether any build, or any of `uses`, transforms calls. */
export function hasRoute(setup: ProjectSetup, uses: readonly ToolUse[] = toolUses(setup)): boolean {
  const transforms = (build: Build) => build.program === "schema-of" || runsPlugins(build, setup);
  return (
    inlineCommand(setup) !== undefined || setup.builds.some(transforms) || uses.some(({ route }) => route)
  );
}
