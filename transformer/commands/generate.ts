import { basename, dirname } from "node:path";
import { type Diagnostic, DiagnosticError, isError } from "../diagnostics.js";
import { bundleOf } from "./generate/bundle.js";
import { filesMatching, isPath } from "./generate/files.js";
import { OutputFolder } from "./generate/output-folder.js";
import { PEER_FLAGS } from "./generate/peer-flags.js";
import { stalenessTest } from "./generate/stale.js";
import { type Selected, selectTypes } from "./generate/selection.js";
import type { NamedType } from "./generate/named-type.js";
import { reasonToSkip, schemaOfType } from "./generate/types.js";
import { updateBundle, updateFolder } from "./generate/update.js";
import { isDirectory, isFile, shown, toFileName } from "../hosts/project/paths.js";
import { Workspace } from "../hosts/project/workspace.js";
import type { Arguments } from "./cli/arguments.js";
import { type Command, Exit, PROJECT_FLAG, UsageError, WATCH_FLAG } from "./cli/command.js";
import { settingsFrom } from "./cli/option-flags.js";
import { progressOf } from "./cli/progress.js";
import { count, listOf, stderr, stdout } from "./cli/terminal.js";

export const generate: Command = {
  operands: "<files or globs>",
  description:
    "Writes a schema for each type that the files export. Without --type, those that need type arguments " +
    "or have no JSON form are skipped with a note. If any type has an error, nothing is written.",
  flags: {
    type: { value: "NAME", short: "t", repeats: true, help: "A type's name, or a glob of names; may repeat" },
    exclude: {
      value: "NAME",
      repeats: true,
      help: "A name, a path, or a glob of either, to leave out; may repeat",
    },
    out: {
      value: "DIR",
      short: "o",
      help: "The folder to write to (default: standard output, for one type)",
    },
    name: {
      value: "PATTERN",
      help: "A file's path in that folder, from the type's {name} and its source's {dir} (default: {name}.json)",
    },
    bundle: {
      value: "FILE",
      help: 'One file that defines all the types, in place of --out ("-" is standard output)',
    },
    force: { help: "Replace or remove a file even if it was written or edited by hand" },
    check: { help: "Write nothing, and fail if a file is out of date or has lost its type" },
    "allow-empty": { help: "Succeed even if nothing matches" },
    watch: WATCH_FLAG,
    project: PROJECT_FLAG,
  },
  takesOptions: true,
  foreignFlags: PEER_FLAGS,
  examples: [
    "generate src/user.ts --type User",
    'generate "src/api/**/*.ts" --type "*Request" --out schemas --target openapi-3.1',
    'generate src --out schemas --name "{dir}/{name}.schema.json" --check',
    "generate src/api.ts --bundle schema.json",
  ],

  run(args) {
    if (args.operands.length === 0) {
      // In ts-json-schema-generator, -p names the source file.
      const hint = /\.[cm]?tsx?$/.test(args.text("project") ?? "")
        ? " They take no flag: -p is for a tsconfig."
        : "";
      throw new UsageError(`Name the files that export the types.${hint}`);
    }
    checkBundleFlag(args);
    const workspace = new Workspace({
      ...settingsFrom(args),
      looksNearFiles: true,
      assumesStrictNullChecks: true,
    });
    const folder = folderFrom(args, workspace);
    const once = () => generateOnce(workspace, folder, args);
    if (args.isOn("watch")) {
      const { watch } = require("./cli/watch.js") as typeof import("./cli/watch.js");
      return watch(stderr, workspace, once);
    }
    try {
      return once();
    } finally {
      workspace.close();
    }
  },
};

function checkBundleFlag(args: Arguments): void {
  const bundle = args.text("bundle");
  if (bundle === undefined) return;
  const stray =
    ["out", "name"].find((name) => args.text(name) !== undefined) ??
    (/inline|external/.test(args.text("refs") ?? "") && "refs");
  if (stray)
    throw new UsageError(`--${stray} does not go with --bundle, which defines every named type in one file.`);
  if (bundle === "" || /[\\/]$/.test(bundle) || isDirectory(bundle) || (bundle === "-" && args.isOn("check")))
    throw new UsageError("--bundle needs a file, as in --bundle schema.json.");
}

function folderFrom(args: Arguments, { tsconfig }: Workspace): OutputFolder | undefined {
  const [out, pattern = "{name}.json"] = [args.text("out"), args.text("name")];
  if (out === undefined) {
    if (args.text("name") !== undefined) throw new UsageError("--name needs --out DIR.");
    if (args.isOn("check") && args.text("bundle") === undefined)
      throw new UsageError("--check needs --out DIR or --bundle FILE.");
    return undefined;
  }
  if (out === "") throw new UsageError("--out needs a folder.");
  if (out.endsWith(".json") && !isDirectory(out)) {
    throw new UsageError(
      `--out takes a folder. For that file, pass --bundle ${out}, or --out ${dirname(out)} --name ${basename(out)} for one type written in place.`,
    );
  }
  const fault = OutputFolder.faultOf(pattern);
  if (fault) throw new UsageError(fault);
  return new OutputFolder(out, pattern, tsconfig ? dirname(tsconfig) : ".");
}

function generateOnce(workspace: Workspace, folder: OutputFolder | undefined, args: Arguments): number {
  stderr.progress("Reading the project");
  const allowEmpty = args.isOn("allow-empty");
  const excluded = args.list("exclude");
  const excludedFiles = new Set(filesMatching(excluded.filter(isPath), true));
  const files = filesMatching(args.operands, allowEmpty).filter((file) => !excludedFiles.has(file));
  const selected = selectTypes(workspace, files, { wanted: args.list("type"), excluded, allowEmpty });

  const bundle = args.text("bundle");
  const texts = bundle === undefined ? textOfEach(selected, folder) : textOfBundle(selected);
  if (texts.size === 0 && !allowEmpty) {
    const cause =
      selected.length > 0
        ? "Every type was skipped."
        : "No exported type is left. Export one, or name one with --type.";
    stderr.error(`${cause} Pass --allow-empty if no schema is fine.`);
    return Exit.findings;
  }
  if (folder) {
    const flags = selectionFlags(args);
    const isStale = stalenessTest(workspace, files, flags);
    return updateFolder(folder.directory, folder.filesFor(texts, flags), isStale, args);
  }
  if (bundle === undefined || bundle === "-") return print(texts);
  const path = toFileName(bundle);
  const file = [...texts].map(([{ project }, text]) => ({ path, text, subject: "The bundle", project }));
  return updateBundle(path, file, args);
}

function textOfEach(selected: readonly Selected[], folder: OutputFolder | undefined): Map<NamedType, string> {
  const step = progressOf("Mapping", selected.length);
  const texts = new Map<NamedType, string>();
  const diagnostics: Diagnostic[] = [];
  for (const { type, isNamed } of selected) {
    step(type.name);
    const outcome = schemaOfType(type);
    const reason = isNamed ? undefined : reasonToSkip(type, outcome);
    // To skip a type that has a file already would leave that file stale.
    if (reason && !(folder && isFile(folder.pathOf(type)) && isAlone(type, selected)))
      noteSkipped(type, reason);
    else diagnostics.push(...outcome.diagnostics);
    if (outcome.text) texts.set(type, outcome.text);
  }
  report(diagnostics);
  return texts;
}

/** The text goes under the first type, by which its project is known. */
function textOfBundle(selected: readonly Selected[]): Map<NamedType, string> {
  stderr.progress(`Mapping ${count(selected.length, "type")}`);
  const outcome = bundleOf(selected, noteSkipped, progressOf("Checking type"));
  report(outcome?.diagnostics ?? []);
  return new Map(outcome?.text ? [[selected[0]!.type, outcome.text]] : []);
}

function noteSkipped({ name, file }: NamedType, reason: string): void {
  stderr.note(`Skipped ${name} in ${shown(file)}. ${reason}`);
}

function report(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.some(isError)) throw new DiagnosticError(diagnostics);
  stderr.diagnostics(diagnostics);
}

function isAlone(type: NamedType, selected: readonly { type: NamedType }[]): boolean {
  return !selected.some((other) => other.type !== type && other.type.name === type.name);
}

function print(texts: ReadonlyMap<NamedType, string>): number {
  if (texts.size > 1) {
    const names = [...texts.keys()].map(({ name }) => name);
    throw new UsageError(
      `Standard output takes one schema, but ${names.length} types match (${listOf(names)}). Pass --out DIR or --bundle FILE, or choose one with --type.`,
    );
  }
  stdout.write([...texts.values()].join(""));
  return Exit.ok;
}

/** The flags that choose types and name their files, in a fixed order. */
function selectionFlags(args: Arguments): string {
  return ["type", "exclude", "name"]
    .flatMap((name) =>
      args
        .list(name)
        .toSorted()
        .map((value) => `--${name} ${value}`),
    )
    .join(" ");
}
