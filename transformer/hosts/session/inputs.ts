// All that a workspace's schemas were made from, in a form that a later process can check without a compiler.
import { readFileSync, readlinkSync } from "node:fs";
import { dirname } from "node:path";
import { isInPackage } from "../../compiler/adapter.js";
import type { ProjectOptions } from "../../config/options.js";
import { digest } from "../project/fingerprint.js";
import { entriesOf, filesUnder, installRecordsFor, upwardsFrom } from "../project/listing.js";
import { CLOCK_SLACK_MS, stampOf } from "../project/stamps.js";
import type { Workspace } from "../project/workspace.js";
import { hasOwnModules } from "./options.js";

const SCRIPT = /\.[cm]?[jt]sx?$/;

type Kind = "file" | "tree" | "folder" | "packages" | "options";

/** What each kind of input holds at a path right now. */
const readers: Record<Kind, (path: string) => string | Uint8Array> = {
  file(path: string): string | Uint8Array {
    try {
      return readFileSync(path);
    } catch {
      return "missing";
    }
  },
  /** Where a new file may be included by a tsconfig. */
  tree: (path: string) => filesUnder(path, SCRIPT).join("\n"),
  /** Where a new file may take over an import, or be the config file. */
  folder: (path: string) =>
    entriesOf(path)
      .map(({ name }) => name)
      .filter((name) => SCRIPT.test(name) || /^(?:tsconfig|schema-of\.config)\.json$/.test(name))
      .join("\n"),
  packages: (path: string): string =>
    entriesOf(path)
      .filter(({ name }) => !name.startsWith("."))
      .map((entry) => {
        const inner = `${path}/${entry.name}`;
        if (entry.name.startsWith("@")) return `${entry.name}(${readers.packages(inner)})`;
        return entry.isSymbolicLink() ? `${entry.name} ${readlinkSync(inner)}` : entry.name;
      })
      .join("\n"),
  /** A config file that is a script may read the environment, so it is run again. */
  options: (directory: string) => JSON.stringify(configOf(directory) ?? null),
};

function configOf(directory: string): ProjectOptions | undefined {
  const { writtenConfigOf } = require("../../config/project.js") as typeof import("../../config/project.js");
  return writtenConfigOf(directory) as ProjectOptions | undefined;
}

/** A file's stamp only spares reading it: with another stamp and the same content, it is still the same input. */
export type Input = [kind: Kind, path: string, digest: string, stamp?: string];

export function isUnchanged([kind, path, was, stamp]: Input): boolean {
  return (stamp !== undefined && stamp === stampOf(path)) || digest(readers[kind](path)) === was;
}

/** `undefined` if a config file has hooks of the user's, which may read anything. */
export function inputsOf(workspace: Workspace): Input[] | undefined {
  const { includedPaths, withReferences, readTsconfig } =
    require("../project/tsconfig.js") as typeof import("../project/tsconfig.js");
  const projects = workspace.opened();
  if (projects.some(({ directory }) => hasOwnModules(configOf(directory)))) return undefined;
  const tsconfigs = projects.flatMap(({ tsconfig }) => (tsconfig ? withReferences(tsconfig) : []));
  const read = workspace.watchedFiles();
  const folders = new Set([
    ...read.map((file) => dirname(file)),
    ...projects.map(({ directory }) => directory),
  ]);
  const above = [...new Set([...folders].flatMap(upwardsFrom))];
  const ownAbove = above.filter((folder) => !isInPackage(`${folder}/`));

  const paths: Record<Kind, string[]> = {
    file: [
      ...read,
      ...tsconfigs.flatMap((tsconfig) => readTsconfig(tsconfig).chain.map(({ file }) => file)),
      ...above.map((folder) => `${folder}/package.json`),
      ...ownAbove.map((folder) => `${folder}/tsconfig.json`),
      ...projects.flatMap(({ directory, installed }) => [
        `${installed.directory}/package.json`,
        ...installRecordsFor(directory),
      ]),
    ],
    tree: tsconfigs.flatMap(includedPaths),
    // `./shapes` leads to `shapes/index.ts` only for as long as there is no `shapes.ts`.
    folder: [
      ...folders,
      ...read.filter((file) => /\/index\.[\w.]+$/.test(file)).map((file) => dirname(dirname(file))),
    ].filter((folder) => !isInPackage(`${folder}/`)),
    packages: ownAbove.map((folder) => `${folder}/node_modules`),
    options: projects
      .filter((project) => project.configFiles().some((file) => SCRIPT.test(file)))
      .map(({ directory }) => directory),
  };
  const trustedBefore = Date.now() - CLOCK_SLACK_MS;
  return (Object.keys(paths) as Kind[]).flatMap((kind) =>
    [...new Set(paths[kind])].map((path): Input => {
      const stamp = kind === "file" ? stampOf(path, trustedBefore) : undefined;
      return [kind, path, digest(readers[kind](path)), stamp];
    }),
  );
}
