import type { Check, Finding } from "../setup/finding.js";
import type { Site } from "../setup/site.js";
import { stdout } from "./terminal.js";

/** What the checks find that the user should hear of. */
export function findingsOf(checks: readonly Check[], site: Site): Finding[] {
  return checks.flatMap((check) => check(site)).filter(({ severity }) => severity !== "optional");
}

export function printFinding({ severity, cause, cure }: Finding): void {
  stdout.line(`${stdout.paint(severity === "error" ? "red" : "yellow", severity)}: ${cause}\n  ${cure}`);
}
