import { dirname } from "node:path";
import { DiagnosticError, isError } from "../diagnostics.js";
import { isFile, shown, toFileName } from "../hosts/project/paths.js";
import { Workspace } from "../hosts/project/workspace.js";
import { TYPESCRIPT } from "../hosts/session/module-ids.js";
import { inlinedPathOf, isCopy, isInlined, isUntouched, sourcePathOf } from "../inlined.js";
import type { Arguments } from "./cli/arguments.js";
import { type Command, Exit, PROJECT_FLAG, UsageError, WATCH_FLAG } from "./cli/command.js";
import { settingsFrom } from "./cli/option-flags.js";
import { stderr } from "./cli/terminal.js";
import { filesMatching } from "./generate/files.js";
import { pathsMatching } from "./input/paths.js";
import { SourceModule } from "./inline/module-text.js";
import { type OutputFile, presentText, updateOutput } from "./output/update.js";

export const inline: Command = {
  operands: "<files or globs>",
  description:
    "Writes pet.gen.ts beside pet.ts: the same module with every call replaced, for a toolchain that takes " +
    "no plugin. Import that file in place of the source. If any call has an error, nothing is written.",
  flags: {
    force: { help: "Replace or remove a file even if it was written or edited by hand" },
    check: { help: "Write nothing, and fail if a file is out of date or has lost its source" },
    "allow-empty": { help: "Succeed even if no file has a call" },
    watch: WATCH_FLAG,
    project: PROJECT_FLAG,
  },
  takesOptions: true,
  examples: ['inline "src/**/*.schemas.ts"', 'inline "src/**/*.schemas.ts" --check'],

  run(args) {
    if (args.operands.length === 0) throw new UsageError("Name the files that hold the calls.");
    const workspace = new Workspace({ ...settingsFrom(args), looksNearFiles: true });
    const once = () => inlineOnce(workspace, args);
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

function inlineOnce(workspace: Workspace, args: Arguments): number {
  stderr.progress("Reading the project");
  // The last source that a glob matched may be gone, and its copy must still be found.
  const mayBeEmpty = args.isOn("allow-empty") || orphanedCopies(workspace, []).length > 0;
  const sources = filesMatching(args.operands, mayBeEmpty).filter(
    (file) => TYPESCRIPT.test(file) && !isCopy(file) && !isFile(sourcePathOf(file) ?? ""),
  );
  const modules = readModules(workspace, sources);
  const chosen = needingCopies(modules);
  const getsCopy = (file: string) => chosen.has(file) || hasCopy(file);
  const files = modules
    .filter(({ path }) => chosen.has(path))
    .map((module) => outputOf(module.path, module.inlinedText(getsCopy)));
  const stale = orphanedCopies(workspace, sources).map((path) => ({
    path,
    wasEdited: (present: string) => !isUntouched(present),
  }));
  if (files.length + stale.length === 0 && !args.isOn("allow-empty")) {
    stderr.error("None of these files has a call. Pass --allow-empty if that is fine.");
    return Exit.findings;
  }
  return updateOutput({ files, stale, noun: "file", destination: commonFolderOf(sources) }, args);
}

/** Throws if any call has an error. */
function readModules(workspace: Workspace, sources: readonly string[]): SourceModule[] {
  const projects = sources.map((source) => workspace.projectFor(source));
  // A type may be imported from a copy, which is out of date or missing now. Its source has the same types.
  const standIns = new Map(sources.map((source) => [inlinedPathOf(source), presentText(source)]));
  for (const project of new Set(projects)) {
    project.setTexts(standIns);
    const broken = project.syntaxErrors().filter(({ place }) => !standIns.has(place!.fileName));
    if (broken.length > 0) throw new DiagnosticError(broken);
  }
  const modules = sources.map((source, at) => new SourceModule(projects[at]!.planner(), source));
  const diagnostics = modules.flatMap((module) => module.diagnostics());
  if (diagnostics.some(isError)) throw new DiagnosticError(diagnostics);
  stderr.diagnostics(diagnostics);
  return modules;
}

/** The sources that have calls or a copy already, and those that import such a source. */
function needingCopies(modules: readonly SourceModule[]): Set<string> {
  const chosen = new Set<string>();
  for (let before = -1; before < chosen.size;) {
    before = chosen.size;
    for (const module of modules)
      if (module.hasCalls || hasCopy(module.path) || module.importsAny(chosen)) chosen.add(module.path);
  }
  return chosen;
}

const hasCopy = (source: string) => isCopy(inlinedPathOf(source));

/** They are looked for in the whole project, since a glob that the shell expands loses a source that is gone. */
function orphanedCopies(workspace: Workspace, sources: readonly string[]): string[] {
  const folders = new Set(sources.map((source) => dirname(source)));
  const candidates = new Set([
    ...[...workspace.all(), ...workspace.opened()].flatMap((project) => [...project.listedFiles()]),
    ...[...folders].flatMap((folder) => pathsMatching(`${folder}/*.gen.*`)),
  ]);
  return [...candidates].filter((path) => isCopy(path) && !isFile(sourcePathOf(path)!));
}

function outputOf(source: string, text: string): OutputFile {
  return {
    path: inlinedPathOf(source),
    text,
    subject: `The copy of ${shown(source)}`,
    reasonToKeep(present) {
      if (!isInlined(present)) return "schema-of did not write";
      return isUntouched(present) ? undefined : "was edited or reformatted after it was written";
    },
  };
}

function commonFolderOf(files: readonly string[]): string {
  let folder = files[0] ? dirname(files[0]) : toFileName(".");
  while (folder !== dirname(folder) && !files.every((file) => file.startsWith(`${folder}/`)))
    folder = dirname(folder);
  return folder;
}
