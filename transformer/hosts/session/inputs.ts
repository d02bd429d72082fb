// All that a workspace's schemas were made from, in a form that a later process can check without a compiler.
import { dirname } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import type { ProjectOptions } from "../../config/options.js";
import { installRecordsFor } from "../project/listing.js";
import { type Lookup, lookUp, stillHolds } from "../project/lookups.js";
import { upwardsFrom } from "../project/paths.js";
import type { Workspace } from "../project/workspace.js";
import { hasOwnModules } from "./options.js";

/** A config file that is a script may read the environment, so it is run again and its options are compared. */
export type Input = Lookup | [kind: "options", directory: string, json: string];

function configOf(directory: string): ProjectOptions | null {
  const { writtenConfigOf } = require("../../config/project.js") as typeof import("../../config/project.js");
  return (writtenConfigOf(directory) as ProjectOptions | undefined) ?? null;
}

export function isUnchanged(input: Input): boolean {
  return input[0] === "options" ? JSON.stringify(configOf(input[1])) === input[2] : stillHolds(input);
}

/** `undefined` if a config file has hooks of the user's, which may read anything. */
export function inputsOf(workspace: Workspace): Input[] | undefined {
  const { includePatterns } = require("../project/tsconfig.js") as typeof import("../project/tsconfig.js");
  const projects = workspace.opened();
  if (projects.some(({ directory }) => hasOwnModules(configOf(directory) ?? undefined))) return undefined;

  const read = workspace.watchedFiles();
  const ownFolders = new Set(read.filter((file) => !isInPackage(file)).map((file) => dirname(file)));
  // A new tsconfig in any of these would take files over.
  const possibleTsconfigs = [...ownFolders].flatMap(upwardsFrom).map((folder) => `${folder}/tsconfig.json`);
  const settings = projects.flatMap((project) => [
    ...project.settingPaths(),
    ...installRecordsFor(project.directory),
    `${project.installed.directory}/package.json`,
    `${project.directory}/node_modules/typescript/package.json`,
  ]);
  const patterns = projects.flatMap(({ tsconfig }) => (tsconfig ? includePatterns(tsconfig) : []));
  const scripted = projects.filter((project) => project.configFiles().some((it) => !it.endsWith(".json")));
  return [
    ...[...new Set([...read, ...possibleTsconfigs, ...settings])].map((file) => lookUp("content", file)),
    ...[...new Set(patterns)].map((pattern) => lookUp("sources", pattern)),
    ...projects.flatMap(({ lookups }) => lookups.all()),
    ...scripted.map(({ directory }): Input => ["options", directory, JSON.stringify(configOf(directory))]),
  ];
}
