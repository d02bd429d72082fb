import { readFileSync } from "node:fs";
import { isFile, toFileName } from "../../../hosts/project/paths.js";
import { decodeText } from "../../../text.js";
import { describeEdits, type ScriptEdit } from "../config-script.js";
import { managerAt } from "../../../hosts/project/package-manager.js";
import { packageAt, type ProjectSetup } from "../project-setup.js";
import type { Invocation } from "../scripts.js";
import { newConfig, type ToolUse } from "./tool-use.js";

const BUN = "Bun";
const ENTRY = '"schema-of/bun"';
const PRELOAD = `preload = [${ENTRY}]`;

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
  const text = isFile(file) ? decodeText(readFileSync(file)) : undefined;
  const relying = runs.filter(({ args }) => !args.some((arg) => arg.includes("schema-of/bun")));
  const isTest = ({ args }: Invocation) => args[0] === "test";
  const runsCode = runs.length === 0 || runs.some((run) => !isTest(run));
  // `bun test` reads only the preloads under [test].
  const tables = [
    ...(runs.length === 0 || relying.some((run) => !isTest(run)) ? [""] : []),
    ...(relying.some(isTest) ? ["test"] : []),
  ];
  const edits = tables.flatMap((table) => preloadEdit(text ?? "", table) ?? []);
  const cure =
    text === undefined
      ? newConfig(file, [PRELOAD, "", "[test]", PRELOAD])
      : { cure: describeEdits({ file, text }, edits) };
  return [
    {
      where: BUN,
      kind: runsCode ? "script" : "tests",
      route: edits.length === 0 ? "host" : undefined,
      ...cure,
    },
  ];
}

/** What a table of bunfig.toml lacks. The name of the top one is empty. */
function preloadEdit(text: string, table: string): ScriptEdit | undefined {
  const code = text.replace(/^[ \t]*#.*/gm, (comment) => " ".repeat(comment.length));
  const insert = (at: number, added: string): ScriptEdit => ({ start: at, end: at, text: added });
  const header = new RegExp(`^\\[${table}\\].*`, "m").exec(code);
  if (table && !header) {
    const end = text.trimEnd().length;
    return insert(end, `\n[${table}]\n${PRELOAD}`);
  }
  const start = table ? header!.index + header![0].length : 0;
  const body = code.slice(start).split(/^\[/m, 1)[0]!;
  if (body.includes("schema-of/bun")) return undefined;

  const {
    index = 0,
    1: key,
    2: single,
  } = /^(preload\s*=\s*)(?:\[|("[^"]*"|'[^']*'))/m.exec(body) ?? { index: 0, 1: undefined, 2: undefined };
  if (!key) return insert(start, table ? `\n${PRELOAD}` : `${PRELOAD}\n`);
  const value = start + index + key.length;
  return single
    ? { start: value, end: value + single.length, text: `[${ENTRY}, ${single}]` }
    : insert(value + 1, `${ENTRY}, `);
}
