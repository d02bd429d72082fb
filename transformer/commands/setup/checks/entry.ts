import { isSchemaObject as isObject } from "../../../../runtime/schema/schema.js";
import { nearest } from "../../../suggest.js";
import { shown } from "../../../hosts/project/paths.js";
import { isOurEntry, readTsconfig, type Tsconfig } from "../../../hosts/project/tsconfig.js";
import type { Finding } from "../finding.js";
import { editJsonFile, type JsonChange } from "../json-file.js";
import { usesPlugin } from "../routes.js";
import type { ProjectSetup } from "../project-setup.js";

const TRANSFORMER = "schema-of/transformer";
const ENTRY = { transform: TRANSFORMER };
const PLUGINS = ["compilerOptions", "plugins"];

export function checkEntry(setup: ProjectSetup): Finding[] {
  return setup.projects.flatMap((file) => {
    const tsconfig = readTsconfig(file);
    return misspelt(tsconfig) ?? missing(tsconfig, usesPlugin(setup, file)) ?? misdirected(tsconfig) ?? [];
  });
}

/** An entry that is meant to be ours, but that no compiler would load. */
function misspelt(tsconfig: Tsconfig): Finding | undefined {
  const plugins = pluginsOf(tsconfig);
  const isNear = (name: unknown) => typeof name === "string" && nearest(name, [TRANSFORMER, "schema-of"], 2);
  const at = plugins.findIndex((entry) => (isObject(entry) ? Object.values(entry) : [entry]).some(isNear));
  if (at < 0 || plugins.some(isOurEntry)) return undefined;
  const written = plugins[at];
  const rest = Object.entries(isObject(written) ? written : {}).filter(([, value]) => !isNear(value));
  const entry = { ...ENTRY, ...Object.fromEntries(rest) };
  return {
    severity: "error",
    cause: `The plugin entry ${JSON.stringify(written)} of ${nameOf(tsconfig)} does not load the transformer.`,
    cure: `Write ${JSON.stringify(entry)}.`,
    mend: () => editPlugins(tsconfig, [[at], entry], `Corrected the plugin entry of ${nameOf(tsconfig)}.`),
  };
}

function missing(tsconfig: Tsconfig, isNeeded: boolean): Finding | undefined {
  if (tsconfig.pluginEntry) return undefined;
  const name = nameOf(tsconfig);
  const holds = (plugins: unknown) => [plugins].flat().some(isOurEntry);
  const hidden = tsconfig.chain.find(({ json }) => holds(ownPluginsOf(json)));
  const misplaced = tsconfig.chain.find(({ json }) => holds(json.plugins));
  const cause = hidden
    ? `${name} has "plugins" of its own, which replace those of ${shown(hidden.file)} and their entry for schema-of.`
    : misplaced
      ? `${shown(misplaced.file)} has its "plugins" outside "compilerOptions", where nothing reads them.`
      : `${name} has no plugin entry for schema-of.`;
  // An entry that is merely out of reach has options worth keeping.
  const entry =
    [hidden ? ownPluginsOf(hidden.json) : misplaced?.json.plugins].flat().find(isOurEntry) ?? ENTRY;
  return {
    severity: isNeeded ? "error" : hidden || misplaced ? "warning" : "optional",
    cause,
    cure: `Add ${JSON.stringify(entry)} to "plugins" in "compilerOptions".`,
    mend: () =>
      editPlugins(tsconfig, [[pluginsOf(tsconfig).length], entry], `Added the plugin entry to ${name}.`),
  };
}

/** Keys of ts-patch that run the transformer when the types are gone, or hand it something other than a program. */
function misdirected(tsconfig: Tsconfig): Finding | undefined {
  const plugins = pluginsOf(tsconfig);
  const isWrong = ([key, value]: [string, unknown]) =>
    key === "type" ? value !== "program" : (key === "after" || key === "afterDeclarations") && value;
  const written = plugins.filter(isOurEntry).find((entry) => Object.entries(entry).some(isWrong));
  if (!written) return undefined;
  const members = Object.entries(written);
  const keys = members
    .filter(isWrong)
    .map(([key]) => `"${key}"`)
    .join(" and ");
  const change: JsonChange = [
    [plugins.indexOf(written)],
    Object.fromEntries(members.filter((it) => !isWrong(it))),
  ];
  return {
    severity: "error",
    cause: `With ${keys} in the plugin entry of ${nameOf(tsconfig)}, the transformer cannot read the types.`,
    cure: `Remove ${keys}.`,
    mend: () =>
      editPlugins(tsconfig, change, `Removed ${keys} from the plugin entry of ${nameOf(tsconfig)}.`),
  };
}

/** A tsconfig's own list replaces an inherited one, so that one is copied first. */
export function editPlugins(tsconfig: Tsconfig, [path, value]: JsonChange, report: string): string {
  const { file, json } = tsconfig.chain[0]!;
  const copy: JsonChange[] = Array.isArray(ownPluginsOf(json)) ? [] : [[PLUGINS, pluginsOf(tsconfig)]];
  editJsonFile(file, ...copy, [[...PLUGINS, ...path], value]);
  return report;
}

export function pluginsOf({ compilerOptions: { plugins } }: Tsconfig): unknown[] {
  return [plugins ?? []].flat();
}

function ownPluginsOf({ compilerOptions }: Record<string, unknown>): unknown {
  return isObject(compilerOptions) ? compilerOptions.plugins : undefined;
}

function nameOf({ chain }: Tsconfig): string {
  return shown(chain[0]!.file);
}
