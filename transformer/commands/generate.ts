import { basename, dirname } from "node:path";
import { type Diagnostic, DiagnosticError, isError } from "../diagnostics.js";
import { filesMatching, isPath } from "./generate/files.js";
import { OutputFolder } from "./generate/output-folder.js";
import { selectTypes } from "./generate/selection.js";
import { type NamedType, reasonToSkip, schemaOfType } from "./generate/types.js";
import { isDirectory, isFile, shown } from "../hosts/project/paths.js";
import { Workspace } from "../hosts/project/workspace.js";
import type { Arguments } from "./cli/arguments.js";
import { type Command, Exit, PROJECT_FLAG, UsageError, WATCH_FLAG } from "./cli/command.js";
import { settingsFrom } from "./cli/option-flags.js";
import { count, stderr, stdout } from "./cli/terminal.js";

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
    check: { help: "Write nothing, and fail if a file is out of date" },
    "allow-empty": { help: "Succeed even if nothing matches" },
    watch: WATCH_FLAG,
    project: PROJECT_FLAG,
  },
  takesOptions: true,
  examples: [
    "generate src/user.ts --type User",
    'generate "src/api/**/*.ts" --type "*Request" --out schemas --target openapi-3.1',
    'generate src --out schemas --name "{dir}/{name}.schema.json" --check',
  ],

  run(args) {
    if (args.operands.length === 0) throw new UsageError("Name the files that export the types.");
    const workspace = new Workspace({ ...settingsFrom(args), looksNearFiles: true });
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

function folderFrom(args: Arguments, { tsconfig }: Workspace): OutputFolder | undefined {
  const [out, pattern = "{name}.json"] = [args.text("out"), args.text("name")];
  if (out === undefined) {
    const flag = args.isOn("check") ? "--check" : args.text("name") !== undefined ? "--name" : undefined;
    if (flag) throw new UsageError(`${flag} needs --out DIR.`);
    return undefined;
  }
  if (out === "") throw new UsageError("--out needs a folder.");
  if (out.endsWith(".json") && !isDirectory(out)) {
    throw new UsageError(
      `--out takes a folder. For that file, pass --out ${dirname(out)} --name ${basename(out)}.`,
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

  const texts = new Map<NamedType, string>();
  const diagnostics: Diagnostic[] = [];
  for (const { type, isNamed } of selected) {
    stderr.progress(`Mapping ${type.name}`);
    const outcome = schemaOfType(type);
    // To skip a type that has a file already would leave that file stale.
    const maySkip = !isNamed && !(folder && isFile(folder.pathOf(type)) && isAlone(type, selected));
    const reason = maySkip ? reasonToSkip(type, outcome) : undefined;
    if (reason) stderr.note(`Skipped ${type.name} in ${shown(type.file)}. ${reason}`);
    else diagnostics.push(...outcome.diagnostics);
    if (outcome.text) texts.set(type, outcome.text);
  }
  if (diagnostics.some(isError)) throw new DiagnosticError(diagnostics);
  stderr.diagnostics(diagnostics);

  if (texts.size === 0) {
    const cause =
      selected.length > 0
        ? "Every type was skipped."
        : "No exported type is left. Export one, or name one with --type.";
    if (!allowEmpty) stderr.error(`${cause} Pass --allow-empty if no schema is fine.`);
    return allowEmpty ? Exit.ok : Exit.findings;
  }
  if (!folder) return print(texts);
  return args.isOn("check") ? verify(folder, texts) : save(folder, texts);
}

function isAlone(type: NamedType, selected: readonly { type: NamedType }[]): boolean {
  return !selected.some((other) => other.type !== type && other.type.name === type.name);
}

function print(texts: ReadonlyMap<NamedType, string>): number {
  if (texts.size > 1) {
    const names = [...texts.keys()].map(({ name }) => name);
    const some = names.slice(0, 5).join(", ") + (names.length > 5 ? ", …" : "");
    throw new UsageError(
      `Standard output takes one schema, but ${names.length} types match (${some}). Pass --out DIR, or choose one with --type.`,
    );
  }
  stdout.write([...texts.values()].join(""));
  return Exit.ok;
}

function verify(folder: OutputFolder, texts: ReadonlyMap<NamedType, string>): number {
  const stale = [...folder.outdated(texts).keys()];
  for (const path of stale) stderr.error(`${shown(path)} is ${isFile(path) ? "out of date" : "missing"}.`);
  stderr.line(
    stale.length > 0
      ? "Run the same command without --check to update."
      : `${count(texts.size, "schema")} up to date.`,
  );
  return stale.length > 0 ? Exit.findings : Exit.ok;
}

function save(folder: OutputFolder, texts: ReadonlyMap<NamedType, string>): number {
  const written = folder.write(texts);
  const unchanged = written < texts.size ? ` (${texts.size - written} unchanged)` : "";
  stderr.line(`Wrote ${count(written, "schema")} to ${shown(folder.directory)}${unchanged}.`);
  return Exit.ok;
}
