import { shown, toFileName } from "../../../hosts/project/paths.js";
import { codeWithImports } from "../config-code.js";
import { isAtLeast } from "../finding.js";
import { type ProjectSetup, versionAt } from "../project-setup.js";
import { configFilesOf, configLines, snippetFor, type ToolUse } from "./tool-use.js";

const FRAMEWORK = { kind: "framework", bundles: true } as const;

export function nextUses(setup: ProjectSetup): ToolUse[] {
  const [file] = configFilesOf(setup, "next");
  const runs = setup.invocations.filter(({ program, args }) => program === "next" && isCompiling(args));
  if (!file) {
    const creation = cureFor(toFileName(setup.home, "next.config.mjs"), "{}");
    return runs.length > 0 ? [{ where: "Next.js", ...FRAMEWORK, route: undefined, ...creation }] : [];
  }

  const code = codeWithImports(file);
  const isTurbopackDefault = isAtLeast(versionAt(setup.home, "next") ?? "16", 16);
  const turbopack = runs.find(
    ({ args }) =>
      !args.includes("--webpack") && (isTurbopackDefault || args.some((arg) => arg.startsWith("--turbo"))),
  );
  const hasWebpackPlugin = code.includes("schema-of/webpack");
  const works = /schema-of\/(?:next|loader)/.test(code) || (hasWebpackPlugin && !turbopack);
  const obstacle =
    hasWebpackPlugin && turbopack
      ? `the script "${turbopack.script}" uses Turbopack, which runs no webpack plugin`
      : undefined;
  const route = works ? "host" : undefined;
  return [{ where: shown(file), ...FRAMEWORK, route, obstacle, ...cureFor(file, "nextConfig") }];
}

function isCompiling([command = "dev"]: readonly string[]): boolean {
  return command === "dev" || command === "build" || command.startsWith("-");
}

function cureFor(file: string, config: string): Pick<ToolUse, "cure" | "mend"> {
  return snippetFor(file, configLines(file, "withSchemaOf", "schema-of/next", `withSchemaOf(${config})`));
}
