import { DEFAULT_OPTIONS, OPTION_KINDS, type OptionKind, withOptions } from "../../config/options.js";
import { type WarningLevels, withLevels } from "../../config/warnings.js";
import { DiagnosticError } from "../../diagnostics.js";
import type { WorkspaceSettings } from "../../hosts/project/workspace.js";
import type { Arguments } from "./arguments.js";
import { type Flag, type Flags, UsageError } from "./command.js";

const SOURCE = "the command line";

const HELP: Record<string, string | undefined> = {
  target: "Who reads the schema",
  refs: "Which types get a definition",
  refPrefix: "Put before the name of every definition",
  id: undefined,
  schemaKeyword: "Write $schema",
  unions: "How a tagged union is written",
  additionalProperties: "Let objects hold undeclared properties",
  mode: "Whether a type with no JSON form is an error",
  dateFormat: "The format of a Date (default: date-time)",
  descriptions: "Write doc comments as descriptions",
  markdownDescription: "Copy each description to markdownDescription, for editors",
  titles: "Write titles",
  labels: "Write tuple labels as titles, and the @param text of constructor properties as descriptions",
  preset: "Which members of a class count",
  members: "Changes to the preset, as in getters,fields=false",
  nullableByDefault: "Let every member be null",
  singleValueAsArray: "Let an array member be one bare item",
  context: "Drop writeOnly or readOnly members",
  requiredWhen: "Tags or decorators that make a member required",
  extraTags: "Tags of your own to copy into the schema",
  hoist: "Build each call's schema once",
  modules: 'Built-in modules, by name or as {"use": …}',
  warnings: "What warnings count as: error, or by code, as in SO203=error,SO105=off",
};

export function kebabCase(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function flagFor(name: keyof typeof OPTION_KINDS): Flag {
  const [kind, help] = [OPTION_KINDS[name], HELP[name]];
  const usual = DEFAULT_OPTIONS[name];
  if (kind === "boolean")
    return { help: usual ? `${help} (default; --no-${kebabCase(name)} turns it off)` : help };
  if (kind === "string") return { value: "TEXT", help };
  if (typeof kind === "string") return { value: "LIST", repeats: true, help };
  const choices = kind.map((choice) => (choice === usual ? `${choice} (default)` : choice));
  return { value: "NAME", help: `${help}: ${choices.join(", ")}` };
}

export const OPTION_FLAGS: Flags = Object.fromEntries(
  Object.keys(OPTION_KINDS).map((name) => [kebabCase(name), flagFor(name as keyof typeof OPTION_KINDS)]),
);

/** The options of a schema that the flags give, checked. */
export function optionsFrom(args: Arguments): object {
  const options: Record<string, unknown> = {};
  try {
    for (const [name, kind] of Object.entries(OPTION_KINDS)) {
      const texts = args.list(kebabCase(name));
      if (texts.length > 0) options[name] = valueOf(kind, texts);
    }
    if (options.id !== undefined)
      throw new UsageError("--id would give every schema one $id. Put an @id tag on the type instead.");
    withOptions(DEFAULT_OPTIONS, options, SOURCE);
  } catch (error) {
    throw error instanceof DiagnosticError ? new UsageError(error.diagnostics[0]!.message) : error;
  }
  return options;
}

/** The project that `--project` names, under the options that the flags give. */
export function settingsFrom(args: Arguments): WorkspaceSettings {
  return { project: args.text("project"), overrides: optionsFrom(args), overridesName: SOURCE };
}

function valueOf(kind: OptionKind, texts: readonly string[]): unknown {
  if (kind === "boolean") return texts[0] === "true";
  if (kind === "names" || kind === "modules") return texts.flatMap(itemsOf);
  if (kind === "members") return Object.assign({}, ...texts.flatMap(itemsOf).map(memberSetting));
  if (kind === "levels") return texts.flatMap(itemsOf).reduce(withLevelSetting, {});
  return texts[0];
}

/** A list is JSON, or names with commas between them. */
function itemsOf(text: string): unknown[] {
  if (!/^\s*[[{]/.test(text)) return text.split(",").flatMap((item) => item.trim() || []);
  try {
    return [JSON.parse(text)].flat();
  } catch (error) {
    throw new UsageError(`${text} is not valid JSON: ${(error as Error).message}.`);
  }
}

function memberSetting(item: unknown): unknown {
  if (typeof item !== "string") return item;
  const [name = "", value = "true"] = item.split("=");
  const key = name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  return { [key]: value === "true" || (value === "false" ? false : value) };
}

/** Each item is a level for all codes, `SO203=error`, or an object of levels. */
function withLevelSetting(levels: WarningLevels, item: unknown): WarningLevels {
  const [, code, level] = (typeof item === "string" && /^(.*)=(.*)$/.exec(item)) || [];
  return withLevels(levels, code === undefined ? item : { [code]: level }, SOURCE);
}
