import { type Finding, isAtLeast } from "../finding.js";
import { hasRoute, runsPlugins, toolUses } from "../routes.js";
import { packageAt, type Site, versionAt } from "../site.js";

export function checkTools(site: Site): Finding[] {
  const uses = toolUses(site);
  // Beside a build that works, a tool may well serve files that have no calls.
  const severity = hasRoute(site) ? "warning" : "error";
  const findings = uses
    .filter(({ route }) => !route)
    .map(({ where, cure }): Finding => ({ severity, cause: `${where} does not transform calls.`, cure }));

  if (site.compiler.isNative) {
    for (const { where } of uses.filter(({ route }) => route && route !== "bundler")) {
      findings.push({
        severity: "error",
        cause: `${where} needs a transformer hook, and TypeScript ${site.compiler.version} has none.`,
        cure: 'Use "schema-of build" or a bundler plugin, or install TypeScript 6.',
      });
    }
  } else if (
    site.builds.some((build) => build.program !== "ttsc" && runsPlugins(build, site)) ||
    (uses.some(({ route }) => route === "entry") && !packageAt(site.directory, "ttypescript"))
  ) {
    findings.push(...checkPatcher(site));
  }
  return findings;
}

function checkPatcher({ directory, compiler }: Site): Finding[] {
  if (!isAtLeast(compiler.version, 5)) {
    const cause = `ts-patch cannot patch TypeScript ${compiler.version}.`;
    return [{ severity: "error", cause, cure: 'Build with "schema-of build", or with ttypescript 1.5.15.' }];
  }
  const version = versionAt(directory, "ts-patch");
  const cure = "Run: npm install --save-dev ts-patch@3";
  if (!version)
    return [{ severity: "error", cause: "The build needs ts-patch, which is not installed.", cure }];
  if (isAtLeast(version, 4) && !isAtLeast(compiler.version, 6)) {
    const cause = `ts-patch ${version} cannot patch TypeScript ${compiler.version}.`;
    return [{ severity: "error", cause, cure }];
  }
  return [];
}
