import type { Check, Finding } from "../setup/finding.js";
import type { Site } from "../setup/site.js";
import { stdout } from "./terminal.js";

/** Prints what the checks find, each with its cure, and gives that. */
export function reportFindings(checks: readonly Check[], site: Site): Finding[] {
  const findings = checks.flatMap((check) => check(site)).filter(({ severity }) => severity !== "optional");
  for (const { severity, cause, cure } of findings) {
    stdout.line(`${stdout.paint(severity === "error" ? "red" : "yellow", severity)}: ${cause}\n  ${cure}`);
  }
  return findings;
}
