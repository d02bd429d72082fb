import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { writeWhole } from "../../../hosts/project/output.js";
import { findUpwards, isFile, shown, toFileName } from "../../../hosts/project/paths.js";
import { codeOf } from "../config-code.js";
import type { Finding } from "../finding.js";
import { readJsonFile } from "../json-file.js";
import type { ProjectSetup } from "../project-setup.js";

/** A framework, bundler or runner that the project is set up to use. */
export interface ToolUse {
  /** The config file or the script that shows it, as the subject of a sentence. */
  where: string;
  /** A `framework` is the only way in which its project is built. A `script` runs or strips TypeScript. */
  kind: "framework" | "bundler" | "script" | "tests";
  /** Whether its output has this package's run-time code in it. */
  bundles?: boolean;
  /**
   * How it transforms calls: through one of our entries for that tool, through the tsconfig's plugin entry,
   * with the transformer handed over, by compiling what `schema-of inline` writes, or not at all.
   */
  route: "host" | "entry" | "transformer" | "inline" | undefined;
  /** Why it has no route, where its config may seem to give it one. */
  obstacle?: string;
  /** How it gets the route `host`. */
  cure: string;
  mend?(): string;
  /** What else keeps it from working. */
  faults?: Finding[];
  /** The tsconfig with which it runs the compiler. */
  compiles?: string;
}

/** In the order in which Vite, and most other tools, look for them. */
const EXTENSIONS = ["js", "mjs", "ts", "cjs", "mts", "cts", "json"];

/** A tool's config files: those named like `vitest.config.ts` or `vitest.config.e2e.ts`, and those that scripts name. */
export function configFilesOf({ home, invocations }: ProjectSetup, tool: string): string[] {
  const pattern = new RegExp(
    `^${tool}(?:\\.[\\w-]+)?\\.config(?:\\.[\\w-]+)?\\.(?:${EXTENSIONS.join("|")})$`,
  );
  const rank = (name: string) => EXTENSIONS.indexOf(name.split(".").at(-1)!);
  const beside = readdirSync(home)
    .filter((name) => pattern.test(name) && !/\.d\.[cm]?ts$/.test(name))
    .sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
  const named = invocations.flatMap(
    ({ program, args }) => (program === tool && flagIn(args, "--config", "-c")) || [],
  );
  return [...new Set([...beside, ...named].map((name) => toFileName(home, name)))].filter(isFile);
}

/** The value of a flag, written as `--flag value` or `--flag=value`. */
export function flagIn(args: readonly string[], ...names: string[]): string | undefined {
  const words = args.flatMap((arg) => (arg.startsWith("-") ? arg.split(/=(.*)/, 2) : arg));
  return words.find((_, at) => names.includes(words[at - 1]!));
}

/** The cure that some lines of config are. A missing file is created, and one that exists is left to the user. */
export function snippetFor(file: string, lines: readonly string[]): Pick<ToolUse, "cure" | "mend"> {
  if (isFile(file)) return { cure: [`Merge this into ${shown(file)}:`, ...lines].join("\n    ") };
  return {
    cure: [`Create ${shown(file)}:`, ...lines].join("\n    "),
    mend() {
      writeWhole(new Map([[file, `${lines.join("\n")}\n`]]));
      return `Created ${shown(file)}.`;
    },
  };
}

/** A config script that imports `entry` as `name` and exports `config`, in the module format of `file`. */
export function configLines(file: string, name: string, entry: string, config: string): string[] {
  const isCommonJs = isFile(file) ? codeOf(file).includes("module.exports") : isCommonJsName(file);
  return isCommonJs
    ? [`const ${name} = require("${entry}");`, `module.exports = ${config};`]
    : [`import ${name} from "${entry}";`, `export default ${config};`];
}

function isCommonJsName(file: string): boolean {
  if (!file.endsWith(".js")) return file.endsWith(".cjs");
  const manifest = findUpwards(dirname(file), "package.json");
  return !manifest || readJsonFile(manifest).type !== "module";
}
