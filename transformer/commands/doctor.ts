import { shown } from "../hosts/project/paths.js";
import { requireTsconfig } from "../hosts/project/tsconfig.js";
import { buildCommand } from "./setup/checks/builds.js";
import { ALL_CHECKS } from "./setup/checks/index.js";
import { hasRoute } from "./setup/routes.js";
import { readProjectSetup } from "./setup/project-setup.js";
import { type Command, Exit, PROJECT_FLAG } from "./cli/command.js";
import { findingsOf, printFinding } from "./setup/report.js";
import { count, stdout } from "./cli/terminal.js";

export const doctor: Command = {
  description:
    "Says why calls are not being transformed, or why their schemas could go stale, and how to fix it. " +
    "It reads the tsconfig, the scripts and the configs of frameworks, bundlers and test runners, and changes nothing.",
  flags: { project: PROJECT_FLAG },
  examples: ["doctor", "doctor -p packages/api"],

  run(args) {
    const chosen = args.text("project");
    const setup = readProjectSetup(requireTsconfig(chosen), chosen !== undefined);
    stdout.line(`Looking at ${shown(setup.tsconfig)}, with TypeScript ${setup.compiler.version}.`);
    const findings = findingsOf(ALL_CHECKS, setup);
    findings.forEach(printFinding);

    const errors = findings.filter(({ severity }) => severity === "error").length;
    const mendable = findings.filter(({ mend }) => mend).length;
    if (findings.length === 0) {
      const how = hasRoute(setup)
        ? ""
        : ` Build with "npx ${buildCommand(setup, ".")}": plain tsc leaves calls as they are.`;
      stdout.line(`${stdout.paint("green", "The setup is sound.")}${how}`);
    } else {
      const offer =
        mendable > 0
          ? ` "schema-of init" mends ${mendable === findings.length ? "that" : `${mendable} of them`}.`
          : "";
      stdout.line(
        `Found ${count(errors, "error")} and ${count(findings.length - errors, "warning")}.${offer}`,
      );
    }
    return errors > 0 ? Exit.findings : Exit.ok;
  },
};
