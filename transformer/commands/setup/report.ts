import type { Check, Finding } from "./finding.js";
import type { ProjectSetup } from "./project-setup.js";
import { stdout } from "../cli/terminal.js";

/** What the checks find that the user should hear of. */
export function findingsOf(checks: readonly Check[], setup: ProjectSetup): Finding[] {
  return checks.flatMap((check) => check(setup)).filter(({ severity }) => severity !== "optional");
}

export function printFinding({ severity, cause, cure }: Finding): void {
  stdout.line(`${stdout.paint(severity === "error" ? "red" : "yellow", severity)}: ${cause}\n  ${cure}`);
}
