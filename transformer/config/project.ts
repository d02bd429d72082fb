import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Code, DiagnosticError, fail } from "../diagnostics.js";
import { decodeText } from "../../runtime/text.js";
import { DEFAULT_OPTIONS, type Options, withOptions } from "./options.js";

export interface ProjectConfig {
  options: Options;
  /** The config file and the project's own files that it loads. */
  files: string[];
}

export interface OptionSources {
  /** The tsconfig's folder. */
  directory: string;
  pluginEntry?: object;
  /** From flags or from a bundler plugin's argument. */
  overrides?: object;
  /** What messages call `overrides`. */
  overridesName?: string;
}

export const CONFIG_FILE_NAMES: readonly string[] = ["ts", "mts", "cts", "js", "mjs", "cjs", "json"].map(
  (end) => `schema-of.config.${end}`,
);

/** Keys of a plugin entry that ts-patch, ttypescript and editors read. */
const HOST_KEYS = new Set([
  ...["transform", "transformProgram", "name", "type", "import", "after", "afterDeclarations"],
  ...["isEsm", "tsConfig", "resolvePathAliases", "beforeEmit", "enabled", "global"],
]);

/** The options of a project, as they are on disk right now. The later source wins. */
export function loadProjectConfig({
  directory,
  pluginEntry = {},
  overrides,
  overridesName = "the options",
}: OptionSources): ProjectConfig {
  const file = findConfigFile(directory);
  const { value, files } = file ? readConfigFile(file) : { value: undefined, files: [] };
  const ours = Object.fromEntries(Object.entries(pluginEntry).filter(([key]) => !HOST_KEYS.has(key)));

  let options = withOptions({ ...DEFAULT_OPTIONS, directory }, value, basename(file ?? ""));
  options = withOptions(options, ours, "the tsconfig plugin entry");
  return { options: withOptions(options, overrides, overridesName), files };
}

/** What a project's config file exports, unchecked. */
export function writtenConfigOf(directory: string): unknown {
  const file = findConfigFile(directory);
  return file && readConfigFile(file).value;
}

export function findConfigFile(directory: string): string | undefined {
  const present = CONFIG_FILE_NAMES.filter((name) => existsSync(join(directory, name)));
  // A tsconfig that includes the config file may compile it right beside itself.
  const found = present.filter(
    (name) => !(name.endsWith("js") && present.includes(name.replace(/js$/, "ts"))),
  );
  if (found.length > 1)
    fail(Code.badConfig, `There is both a ${found.join(" and a ")} in ${directory}. Keep one.`);
  return found[0] && join(directory, found[0]);
}

/** Hosts ask once for each file that they emit, so a config is run again only when its text has changed. */
const loaded = new Map<string, { value: unknown; texts: Map<string, string | undefined> }>();

function readText(file: string): string | undefined {
  return existsSync(file) ? decodeText(readFileSync(file)) : undefined;
}

function readConfigFile(file: string): { value: unknown; files: string[] } {
  let entry = loaded.get(file);
  if (!entry || [...entry.texts].some(([path, text]) => readText(path) !== text)) {
    const texts = new Map<string, string | undefined>();
    const read = (path: string) => texts.set(path, readText(path)).get(path) ?? "";
    try {
      entry = { value: file.endsWith(".json") ? parseJson(read(file)) : defaultExportOf(file, read), texts };
    } catch (error) {
      if (error instanceof DiagnosticError) throw error;
      fail(
        Code.badConfig,
        `${basename(file)} in ${dirname(file)} cannot be loaded: ${(error as Error)?.message ?? error}`,
      );
    }
    rejectGarbled(file, entry.value);
    loaded.set(file, entry);
  }
  return { value: entry.value, files: [...entry.texts.keys()] };
}

/** A byte of a legacy code page is read as U+FFFD. In a comment that does no harm. */
function rejectGarbled(file: string, options: unknown): void {
  const isGarbled = (value: unknown) => typeof value === "string" && value.includes("\uFFFD");
  const garbled: unknown = Object.values(options ?? {})
    .flat()
    .find(isGarbled);
  if (garbled)
    fail(
      Code.badConfig,
      `${basename(file)} in ${dirname(file)} has "${garbled}", which is garbled. Save the file as UTF-8.`,
    );
}

function parseJson(text: string): unknown {
  const { parse, printParseErrorCode } = require("jsonc-parser") as typeof import("jsonc-parser");
  const errors: import("jsonc-parser").ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    throw new Error(`${printParseErrorCode(errors[0].error)} on line ${line}.`);
  }
  if (typeof value === "object" && value !== null) delete (value as { $schema?: unknown }).$schema;
  return value;
}

function defaultExportOf(file: string, read: (file: string) => string): unknown {
  const { runScript } = require("./script.js") as typeof import("./script.js");
  const exported = runScript(file, read) as { default?: unknown; __esModule?: boolean } | undefined;
  const value = exported?.__esModule ? exported.default : exported;
  if (value === undefined)
    throw new Error("it has no default export. Write `export default defineConfig({ … })`.");
  if (value instanceof Promise) {
    value.catch(() => {});
    throw new Error(
      "it exports a promise, and a compiler cannot wait for one. Export the options themselves.",
    );
  }
  return value;
}
