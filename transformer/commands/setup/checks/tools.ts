import { type Finding, isAtLeast } from "../finding.js";
import { installCommand } from "../../../hosts/project/package-manager.js";
import { hasRoute, runsPlugins, servesTheApp, toolUses } from "../routes.js";
import type { ToolUse } from "../tools/tool-use.js";
import { packageAt, type ProjectSetup, versionAt } from "../project-setup.js";

export function checkTools(setup: ProjectSetup): Finding[] {
  const uses = toolUses(setup);
  const needsPatcher =
    setup.builds.some((build) => build.program !== "ttsc" && runsPlugins(build, setup)) ||
    (uses.some(({ route }) => route === "entry") && !packageAt(setup.directory, "ttypescript"));
  const missing = uses.filter(({ route }) => !route).map((use) => missingRoute(use, setup));
  return [
    // Several applications of one Nest workspace may lack the same thing.
    ...new Map(missing.map((finding) => [finding.cause + finding.cure, finding])).values(),
    ...uses.flatMap(({ faults = [] }) => faults),
    ...(needsPatcher && !setup.compiler.isNative ? checkPatcher(setup) : []),
  ];
}

function missingRoute(use: ToolUse, setup: ProjectSetup): Finding {
  const { where, kind, obstacle, cure, mend } = use;
  // Beside a build that works, a tool may well serve files that have no calls.
  const others = toolUses(setup).filter((other) => kind === "tests" || servesTheApp(other));
  const hasWorkingBuild = kind !== "framework" && hasRoute(setup, others);
  const cause = `${where} does not transform calls${obstacle ? `: ${obstacle}` : ""}.`;
  return { severity: hasWorkingBuild ? "warning" : "error", cause, cure, mend };
}

function checkPatcher({ directory, compiler }: ProjectSetup): Finding[] {
  if (!isAtLeast(compiler.version, 5)) {
    const cause = `ts-patch cannot patch TypeScript ${compiler.version}.`;
    return [{ severity: "error", cause, cure: 'Build with "schema-of build", or with ttypescript 1.5.15.' }];
  }
  const version = versionAt(directory, "ts-patch");
  const cure = `Run: ${installCommand(directory, "ts-patch@3")}`;
  if (!version)
    return [{ severity: "error", cause: "The build needs ts-patch, which is not installed.", cure }];
  if (isAtLeast(version, 4) && !isAtLeast(compiler.version, 6)) {
    const cause = `ts-patch ${version} cannot patch TypeScript ${compiler.version}.`;
    return [{ severity: "error", cause, cure }];
  }
  return [];
}
