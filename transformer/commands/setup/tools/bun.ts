import { readFileSync } from "node:fs";
import { isFile, toFileName } from "../../../hosts/project/paths.js";
import { decodeText } from "../../../../runtime/text.js";
import { managerAt } from "../../../hosts/project/package-manager.js";
import { packageAt, type ProjectSetup } from "../project-setup.js";
import type { Invocation } from "../scripts.js";
import { snippetFor, type ToolUse } from "./tool-use.js";

const BUN = "Bun";
const PRELOAD = 'preload = ["schema-of/bun"]';

/** Whether a project with no other way to run is meant for Bun. */
export function isBunProject(home: string): boolean {
  const isStartedByBun = "bun" in process.versions || process.env.npm_config_user_agent?.startsWith("bun/");
  return (
    isStartedByBun ||
    managerAt(home) === "bun" ||
    Boolean(packageAt(home, "@types/bun")) ||
    isFile(`${home}/bunfig.toml`)
  );
}

export function isBun({ where }: ToolUse): boolean {
  return where === BUN;
}

/** `runs` are the scripts in which Bun reads TypeScript. With none, it is started by hand. */
export function bunUses({ home }: ProjectSetup, runs: readonly Invocation[]): ToolUse[] {
  const file = toFileName(home, "bunfig.toml");
  const text = isFile(file) ? decodeText(readFileSync(file)) : "";
  const relying = runs.filter(({ args }) => !args.some((arg) => arg.includes("schema-of/bun")));
  const isTest = ({ args }: Invocation) => args[0] === "test";
  const runsCode = runs.length === 0 || runs.some((run) => !isTest(run));
  // `bun test` reads only the preloads under [test], and every other command those at the top.
  const [top, ...tables] = text.replace(/^[ \t]*#.*/gm, "").split(/^\[/m);
  const preloads = (table = "") => table.includes("schema-of/bun");
  const lacksTop = (runs.length === 0 || relying.some((run) => !isTest(run))) && !preloads(top);
  const lacksTest = relying.some(isTest) && !preloads(tables.find((table) => table.startsWith("test]")));
  const route = lacksTop || lacksTest ? undefined : "host";
  const cure = snippetFor(file, [PRELOAD, "[test]", PRELOAD]);
  return [{ where: BUN, kind: runsCode ? "script" : "tests", route, ...cure }];
}
