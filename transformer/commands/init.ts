import { dirname } from "node:path";
import { findCompiler } from "../hosts/project/installed.js";
import { findUpwards, isInside, shown, toFileName } from "../hosts/project/paths.js";
import { findTsconfig } from "../hosts/project/tsconfig.js";
import { buildCommand, directCommand, outputCommand } from "./setup/checks/builds.js";
import { SETTING_CHECKS } from "./setup/checks/index.js";
import type { Check } from "./setup/finding.js";
import { createTsconfig } from "./setup/new-tsconfig.js";
import { readProjectSetup, type ProjectSetup, writesCode } from "./setup/project-setup.js";
import { scriptCommand } from "../hosts/project/package-manager.js";
import { servesTheApp, toolUses } from "./setup/routes.js";
import { isBun } from "./setup/tools/bun.js";
import { HOW_TO_INLINE, inlineCommand } from "./setup/tools/inline.js";
import { entryFileOf } from "./setup/tools/runners.js";
import { type Command, Exit, PROJECT_FLAG } from "./cli/command.js";
import { findingsOf, printFinding } from "./setup/report.js";
import { stdout } from "./cli/terminal.js";

export const init: Command = {
  description:
    "Sets a project up for the compiler, framework, bundler and test runner that it has. It edits the JSON " +
    "configs and the scripts, and prints the lines to add to a config that is code. Comments are " +
    "kept, and a second run changes nothing.",
  flags: { project: PROJECT_FLAG },
  examples: ["init", "init -p tsconfig.build.json"],

  run(args) {
    const chosen = args.text("project");
    const found = findTsconfig(chosen);
    const home = dirname(findUpwards(toFileName("."), "package.json") ?? toFileName("package.json"));
    // A tsconfig above the package is another project's.
    const isOurs = found !== undefined && (chosen !== undefined || isInside(home, found));
    const tsconfig = isOurs ? found : toFileName(home, "tsconfig.json");
    if (!isOurs) {
      createTsconfig(tsconfig, findCompiler(home).version);
      stdout.line(`Created ${shown(tsconfig)}.`);
    }

    const read = () => readProjectSetup(tsconfig, chosen !== undefined);
    const mended = SETTING_CHECKS.reduce((sum, check) => sum + mendAll(check, read), 0);
    if (isOurs && mended === 0) stdout.line("Nothing to change.");

    const setup = read();
    const left = findingsOf(SETTING_CHECKS, setup);
    if (left.length > 0) stdout.line("\nThis is left for you to do:");
    left.forEach(printFinding);
    const steps = nextSteps(setup);
    if (left.length > 0 && steps.length > 0) stdout.line("");
    for (const step of steps) stdout.line(step);
    return Exit.ok;
  },
};

/** The files are read again after each cure, which may have cured more: one tsconfig extends another. */
function mendAll(check: Check, read: () => ProjectSetup): number {
  const mendable = () => check(read()).filter(({ mend }) => mend);
  const found = mendable().length;
  for (let round = 0; round < found; round++) {
    const [next] = mendable();
    if (next) stdout.line(next.mend!());
  }
  return found;
}

const KEEP_FRESH = "Run that again whenever a type changes, or give it --watch. In CI, give it --check.";

/** The commands that now build or run the project. */
function nextSteps(setup: ProjectSetup): string[] {
  const { home, builds, manifest, projects } = setup;
  const tools = toolUses(setup).filter(servesTheApp);
  const scripts = manifest?.scripts ?? {};
  const step = (verb: string, command: string | undefined) => (command ? [`${verb} with: ${command}`] : []);
  const script = (...names: (string | undefined)[]) => {
    const name = names.find((it) => it !== undefined && it in scripts);
    return name && scriptCommand(home, name);
  };
  const inline = inlineCommand(setup);
  if (inline) return [HOW_TO_INLINE, ...step("Write those files", inline), KEEP_FRESH];
  if (tools.length > 0) {
    const entry = tools.some(isBun) ? entryFileOf(setup) : undefined;
    return [
      ...step("Build", script("build")),
      ...step("Run", script("dev", "start") ?? (entry && `bun ${entry}`)),
    ];
  }
  const build = script(builds.find((it) => it.script === "build")?.script, builds[0]?.script);
  const byHand = projects.some(writesCode) ? `npx ${buildCommand(setup, ".")}` : undefined;
  return [
    ...step("Build", build ?? byHand),
    ...step("Run", outputCommand(setup)),
    ...step("Or run the source", directCommand(setup)),
  ];
}
