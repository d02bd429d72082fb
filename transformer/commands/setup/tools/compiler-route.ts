import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import type { ProjectSetup } from "../project-setup.js";
import type { ToolUse } from "./tool-use.js";

/** The route of a config that runs the compiler through ts-loader, ts-jest or Rollup's plugin, if it has one. */
export function compilerRouteIn(config: string, setup: ProjectSetup): Pick<ToolUse, "route" | "obstacle"> {
  if (!/ts-loader|ts-jest|plugin-typescript/.test(config)) return { route: undefined };
  const isHandedOver = config.includes("schema-of/transformer");
  if (!isHandedOver && !namesPatchedCompiler(config, setup)) return { route: undefined };

  const setting = (name: string) => new RegExp(`\\b${name}"?\\s*:\\s*(true|false)`).exec(config)?.[1];
  const isIsolated =
    setting("isolatedModules") ?? `${readTsconfig(setup.tsconfig).compilerOptions.isolatedModules}`;
  if (setup.compiler.isNative)
    return { route: undefined, obstacle: `TypeScript ${setup.compiler.version} has no transformer hook` };
  if (config.includes("ts-jest") && isIsolated === "true")
    return { route: undefined, obstacle: 'under "isolatedModules", ts-jest gives a transformer no types' };
  if (setting("transpileOnly") === "true")
    return { route: undefined, obstacle: 'under "transpileOnly", a transformer gets no types' };
  return { route: isHandedOver ? "transformer" : "entry" };
}

export function namesPatchedCompiler(settings: string, { isPatched }: ProjectSetup): boolean {
  return isPatched || /ts-patch|ttypescript/.test(settings);
}
