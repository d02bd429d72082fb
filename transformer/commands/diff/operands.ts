// From the command line to the pairs of schemas that are compared.
import { basename, dirname } from "node:path";
import { isDirectory, shown, statOf, toFileName } from "../../hosts/project/paths.js";
import { UsageError } from "../cli/command.js";
import { stderr } from "../cli/terminal.js";
import { BadSchema } from "../validate/schema-files.js";
import { Revision } from "./revision.js";
import { type OpenSchema, SchemaSet } from "./schema-set.js";
import { DISK, type Snapshot } from "./snapshot.js";

/** Each side gives `undefined` if it has no such file, and throws `BadSchema` if it cannot be read. */
export interface FilePair {
  name: string;
  old(): OpenSchema | undefined;
  new: () => OpenSchema | undefined;
}

interface Operand {
  path: string;
  fragment?: string;
}

export function pairsOfPaths(oldPath: string, newPath: string, encoding: string | undefined): FilePair[] {
  const [old, now] = [operandOf(oldPath), operandOf(newPath)];
  for (const { path } of [old, now])
    if (!statOf(path)) throw new BadSchema(`There is no schema file or folder "${shown(path)}".`);
  if (isDirectory(old.path) !== isDirectory(now.path))
    throw new UsageError("Name two files or two folders, and not one of each.");
  return pairsOf([DISK, old], now, isDirectory(now.path), encoding);
}

export function pairsAgainst(given: string, name: string, encoding: string | undefined): FilePair[] {
  const operand = operandOf(given);
  const { path } = operand;
  const revision = new Revision(name, path);
  const wasFolder = revision.filesIn(path).length > 0;
  if (!wasFolder && !revision.read(path)) {
    if (!statOf(path))
      throw new BadSchema(`There is no schema file or folder "${shown(path)}", here or in ${name}.`);
    // Otherwise every run would pass.
    if (revision.ignores(path))
      throw new BadSchema(
        `git ignores "${shown(path)}", so ${name} has nothing to compare it with. Commit it.`,
      );
    stderr.note(`"${shown(path)}" is not in ${name}, so all of it counts as added.`);
  }
  return pairsOf([revision, operand], operand, wasFolder || isDirectory(path), encoding);
}

/** A path may end in a fragment, as in `api.json#/definitions/User`. */
function operandOf(given: string): Operand {
  const [, path = given, fragment] = (!statOf(given) && /^(.+?)(#.*)$/s.exec(given)) || [];
  return { path: toFileName(path), fragment };
}

function pairsOf(
  [past, old]: [Snapshot, Operand],
  now: Operand,
  areFolders: boolean,
  encoding?: string,
): FilePair[] {
  if (!areFolders) {
    const opener =
      (snapshot: Snapshot, { path, fragment }: Operand) =>
      () =>
        new SchemaSet(snapshot, dirname(path), encoding).open(basename(path), fragment);
    return [{ name: shown(now.path), old: opener(past, old), new: opener(DISK, now) }];
  }
  if (old.fragment ?? now.fragment)
    throw new UsageError("A fragment goes with a file, and not with a folder.");
  const [before, after] = [new SchemaSet(past, old.path, encoding), new SchemaSet(DISK, now.path, encoding)];
  const names = [...new Set([...before.names(), ...after.names()])].sort();
  if (names.length === 0) throw new BadSchema(`There is no schema file in "${shown(now.path)}".`);
  if (past === DISK && before.names().length === 0)
    stderr.note(`"${shown(old.path)}" has no schema file, so all of "${shown(now.path)}" counts as added.`);
  return names.map((name) => ({ name, old: () => before.open(name), new: () => after.open(name) }));
}
