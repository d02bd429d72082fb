// What every command that writes files into a project has in common: `--check`, `--force` and the removal of
// files that have lost their source.
import { readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { writeWhole } from "../../hosts/project/output.js";
import { isFile, realPathOf, shown, toFileName } from "../../hosts/project/paths.js";
import type { Project } from "../../hosts/project/project.js";
import { decodeText } from "../../../runtime/text.js";
import type { Arguments } from "../cli/arguments.js";
import { Exit } from "../cli/command.js";
import { count, stderr } from "../cli/terminal.js";
import { removeAbandonedFiles, whileLocked } from "./temporary-files.js";

/** A file that a command is to write. */
export interface OutputFile {
  path: string;
  text: string;
  /** What messages call it, as in "The schema of User". */
  subject: string;
  /** Whether the file that is there says the same as `text`, as it does after a formatter has run. */
  isEquivalent?(present: string): boolean;
  /** Why the file that is there must not be replaced without `--force`, worded to follow "which". */
  reasonToKeep(present: string): string | undefined;
}

/** A file that an earlier run wrote, and whose source is gone. */
export interface StaleFile {
  path: string;
  /** An edited file is not removed without `--force`. */
  wasEdited(present: string): boolean;
}

export interface Output {
  files: readonly OutputFile[];
  stale: readonly StaleFile[];
  /** What the summary calls one file, and the place that it says they went to. */
  noun: string;
  destination: string;
  /** A list of the files, for those that cannot carry a mark of their own. Other runs may add to it too. */
  manifest?: { path: string; isOutdated: boolean; text(): string };
}

/** Brings the files up to date or, under `--check`, names those that are not. A refusal changes nothing. */
export function updateOutput(output: Output, args: Arguments): number {
  const { files, noun, destination, manifest } = output;
  const stale = output.stale.filter(({ path }) => isFile(path));
  // On macOS and Windows, removing user.json takes User.json with it.
  const removed = new Set(stale.map(({ path }) => path.toLowerCase()));
  const outdated = files.filter(
    (file) => isOutdated(file, args.isOn("force")) || removed.has(file.path.toLowerCase()),
  );
  if (args.isOn("check")) return reportOutdated({ ...output, stale }, outdated);

  const edited = args.isOn("force") ? undefined : stale.find((it) => it.wasEdited(presentText(it.path)));
  if (edited)
    fail(
      Code.badOutput,
      `${shown(edited.path)} has lost its source, but was edited after it was written. Move it away, or pass --force to remove it.`,
    );
  for (const folder of new Set([...files, ...stale].map(({ path }) => dirname(path))))
    removeAbandonedFiles(folder);
  const texts = outdated.map(({ path, text }) => [path, text] as const);
  for (const { path } of stale) remove(path);
  if (manifest?.isOutdated) {
    // The manifest goes first, so that a killed run leaves no file that is not listed.
    const write = () => writeWhole(new Map([[manifest.path, manifest.text()], ...texts]));
    whileLocked(dirname(manifest.path), write);
  } else writeWhole(new Map(texts));

  const unchanged = outdated.length < files.length ? ` (${files.length - outdated.length} unchanged)` : "";
  const place = shown(destination) === "." ? "this folder" : shown(destination);
  stderr.line(`Wrote ${count(outdated.length, noun)} to ${place}${unchanged}.`);
  return Exit.ok;
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    fail(Code.badOutput, `${shown(path)} cannot be removed: ${(error as Error).message}.`);
  }
  stderr.line(`Removed ${shown(path)}, whose source is gone.`);
}

function reportOutdated({ files, stale, noun, manifest }: Output, outdated: readonly OutputFile[]): number {
  const faults = [
    ...outdated.map(({ path }) => `${shown(path)} is ${isFile(path) ? "out of date" : "missing"}.`),
    ...stale.map(({ path }) => `${shown(path)} must be removed, since its source is gone.`),
  ];
  if (faults.length === 0 && manifest?.isOutdated) faults.push(`${shown(manifest.path)} is out of date.`);
  for (const fault of faults) stderr.error(fault);
  stderr.line(
    faults.length > 0
      ? "Run the same command without --check to update."
      : `${count(files.length, noun)} up to date.`,
  );
  return faults.length > 0 ? Exit.findings : Exit.ok;
}

/** Throws if the file has to be written, and that would destroy somebody's work. */
function isOutdated(file: OutputFile, force: boolean): boolean {
  if (!isFile(file.path)) return true;
  const present = presentText(file.path);
  if (present === file.text.replaceAll("\r\n", "\n") || file.isEquivalent?.(present)) return false;
  const reason = force || present.trim() === "" ? undefined : file.reasonToKeep(present);
  if (reason) refuse(file, `${reason}. Write somewhere else, or pass --force to replace it`);
  return true;
}

/** Git may have checked the file out with other line ends. */
export function presentText(path: string): string {
  return decodeText(readFileSync(path)).replace(/\r\n?/g, "\n");
}

export function refuse({ subject, path }: Pick<OutputFile, "subject" | "path">, reason: string): never {
  return fail(Code.badOutput, `${subject} cannot go to ${shown(path)}, which ${reason}.`);
}

/** Whether a path leads to a source or a setting of the project. JSON that it imports does not count. */
export function isOwnFileOf(project: Project, path: string): boolean {
  const settings = [...project.configFiles(), `${project.directory}/package.json`];
  return [path, toFileName(realPathOf(path))].some(
    (name) => settings.includes(name) || (project.sourceFiles().has(name) && !name.endsWith(".json")),
  );
}
