// From the command line to the pairs of schemas that are compared.
import { basename, dirname } from "node:path";
import { isDirectory, shown, statOf, toFileName } from "../../hosts/project/paths.js";
import { UsageError } from "../cli/command.js";
import { stderr } from "../cli/terminal.js";
import type { Reading } from "../input/flags.js";
import { BadSchema, type SchemaPath, schemaPathOf } from "../input/schema-files.js";
import { DISK, type Snapshot } from "../input/snapshot.js";
import { isIgnored } from "./git.js";
import { Revision } from "./revision.js";
import { SchemaSet, type Version } from "./schema-set.js";

/** Each side gives `undefined` if it has no such file, and throws `BadSchema` if it cannot be read. */
export interface FilePair {
  name: string;
  old(): Version | undefined;
  new: () => Version | undefined;
}

export function pairsOfPaths(oldPath: string, newPath: string, reading: Reading): FilePair[] {
  const [old, now] = [schemaPathOf(oldPath), schemaPathOf(newPath)];
  for (const { path } of [old, now])
    if (!statOf(path)) throw new BadSchema(`There is no schema file or folder "${shown(path)}".`);
  if (isDirectory(old.path) !== isDirectory(now.path))
    throw new UsageError("Name two files or two folders, and not one of each.");
  return pairsOf([DISK, old], now, isDirectory(now.path), reading);
}

export function pairsAgainst(given: string, name: string, reading: Reading): FilePair[] {
  const operand = schemaPathOf(given);
  const { path } = operand;
  const revision = new Revision(name, path, reading.refs);
  // Otherwise it would be compared with itself.
  if (
    !revision.hasHistory(revision.realPath(path)) &&
    revision.realPath(path) === toFileName(DISK.realPath(path))
  )
    throw new BadSchema(
      `"${shown(path)}" leads to ${shown(DISK.realPath(path))}, of which ${name} has no version. Name the path in its own repository.`,
    );
  const wasFolder = revision.filesIn(path).length > 0;
  if (!wasFolder && !revision.read(path)) {
    if (!statOf(path))
      throw new BadSchema(`There is no schema file or folder "${shown(path)}", here or in ${name}.`);
    // Otherwise every run would pass.
    if (isIgnored(path))
      throw new BadSchema(
        `git ignores "${shown(path)}", so ${name} has nothing to compare it with. Commit it.`,
      );
    stderr.note(`"${shown(path)}" is not in ${name}, so all of it counts as added.`);
  }
  return pairsOf([revision, operand], operand, wasFolder || isDirectory(path), reading);
}

function pairsOf(
  [past, old]: [Snapshot, SchemaPath],
  now: SchemaPath,
  areFolders: boolean,
  reading: Reading,
): FilePair[] {
  if (!areFolders) {
    const opener =
      (snapshot: Snapshot, { path, fragment }: SchemaPath) =>
      () =>
        new SchemaSet(snapshot, dirname(path), reading).version(basename(path), fragment);
    return [{ name: shown(now.path), old: opener(past, old), new: opener(DISK, now) }];
  }
  if (old.fragment ?? now.fragment)
    throw new UsageError("A fragment goes with a file, and not with a folder.");
  const [before, after] = [new SchemaSet(past, old.path, reading), new SchemaSet(DISK, now.path, reading)];
  const names = [...new Set([...before.names(), ...after.names()])].sort();
  if (names.length === 0) throw new BadSchema(`There is no schema file in "${shown(now.path)}".`);
  if (past === DISK && before.names().length === 0)
    stderr.note(`"${shown(old.path)}" has no schema file, so all of "${shown(now.path)}" counts as added.`);
  return names.map((name) => ({ name, old: () => before.version(name), new: () => after.version(name) }));
}
