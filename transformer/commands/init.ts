import { dirname } from "node:path";
import { findCompiler } from "../hosts/project/installed.js";
import { findUpwards, isInside, shown, toFileName } from "../hosts/project/paths.js";
import { findTsconfig } from "../hosts/project/tsconfig.js";
import { buildCommand } from "./setup/checks/builds.js";
import { SETTING_CHECKS } from "./setup/checks/index.js";
import type { Check } from "./setup/finding.js";
import { createTsconfig } from "./setup/new-tsconfig.js";
import { readSite, type Site, writesCode } from "./setup/site.js";
import { type Command, Exit, PROJECT_FLAG } from "./cli/command.js";
import { findingsOf, printFinding } from "./cli/findings.js";
import { stdout } from "./cli/terminal.js";

export const init: Command = {
  description:
    "Sets a project up for the compiler that it has: writes a tsconfig if there is none, adds the plugin " +
    "entry, and has the scripts that run tsc build with the transformer. Comments and layout are kept, and " +
    "a second run changes nothing.",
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
      findCompiler(home);
      createTsconfig(tsconfig);
      stdout.line(`Created ${shown(tsconfig)}.`);
    }

    const read = () => readSite(tsconfig, chosen !== undefined);
    const mended = SETTING_CHECKS.reduce((sum, check) => sum + mendAll(check, read), 0);
    if (isOurs && mended === 0) stdout.line("Nothing to change.");

    const site = read();
    const left = findingsOf(SETTING_CHECKS, site);
    if (left.length > 0) stdout.line("\nThis is left for you to do:");
    else if (site.projects.some(writesCode)) stdout.line(`Build with: ${howToBuild(site)}`);
    left.forEach(printFinding);
    return Exit.ok;
  },
};

/** The files are read again after each cure, which may have cured more: one tsconfig extends another. */
function mendAll(check: Check, read: () => Site): number {
  const mendable = () => check(read()).filter(({ mend }) => mend);
  const found = mendable().length;
  for (let round = 0; round < found; round++) {
    const [next] = mendable();
    if (next) stdout.line(next.mend!());
  }
  return found;
}

function howToBuild(site: Site): string {
  const { script } = site.builds.find((build) => build.script === "build") ?? site.builds[0] ?? {};
  return script ? `npm run ${script}` : `npx ${buildCommand(site, ".")}`;
}
