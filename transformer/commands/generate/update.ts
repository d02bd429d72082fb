// Which files `generate` may replace and remove.
import { readdirSync } from "node:fs";
import { dirname, extname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isFile, shown, toFileName } from "../../hosts/project/paths.js";
import type { Arguments } from "../cli/arguments.js";
import { Exit } from "../cli/command.js";
import { listOf, stderr } from "../cli/terminal.js";
import { isOwnFileOf, type Output, presentText, refuse, updateOutput } from "../output/update.js";
import { looksLikeSchema } from "../schema-keywords.js";
import { digestOfSchema, jsonIn, Manifest, type ManifestEntry, type Origin } from "./manifest.js";
import { looksGenerated, type SchemaFile, textOfSchema } from "./schema-file.js";

/** `isStale` is asked of each listed file that this run does not write. */
export function updateFolder(
  folder: string,
  files: readonly SchemaFile[],
  isStale: (origin: Origin) => boolean,
  args: Arguments,
): number {
  const manifest = new Manifest(folder);
  const paths = new Set(files.map(({ path }) => path));
  const stale = manifest.entries.filter(({ path, origin }) => !paths.has(path) && origin && isStale(origin));
  const isTakenOver = isFirstRun(files, stale, manifest) && files.some(({ path }) => isFile(path));
  const output = outputOf(files, stale, manifest, args);
  const status = updateOutput({ ...output, noun: "schema", destination: folder }, args);
  if (status !== Exit.ok || !isTakenOver) return status;

  if (args.isOn("check"))
    stderr.note(
      `A removed type goes unnoticed until ${shown(manifest.path)} lists these files. Run once without --check, and commit it.`,
    );
  const extension = extname(files[0]!.path);
  const neighbours = [...new Set(files.map(({ path }) => dirname(path)))].flatMap((it) =>
    readdirSync(it).map((name) => toFileName(it, name)),
  );
  const leftovers = neighbours.filter(
    (path) =>
      extname(path) === extension && !paths.has(path) && !manifest.lists(path) && mayBeGenerated(path),
  );
  if (leftovers.length > 0)
    stderr.note(
      `No run is known to write ${listOf(leftovers.sort().map(shown))}. Delete those whose type is gone.`,
    );
  return status;
}

/** `files` has the bundle, or nothing if no type was chosen. */
export function updateBundle(path: string, files: readonly SchemaFile[], args: Arguments): number {
  const output = outputOf(files, [], new Manifest(dirname(path)), args);
  return updateOutput({ ...output, noun: "bundle", destination: path }, args);
}

/** Whether the manifest has nothing of this run yet, as in a folder that was written before 0.3.0. */
function isFirstRun(
  files: readonly SchemaFile[],
  stale: readonly ManifestEntry[],
  manifest: Manifest,
): boolean {
  return stale.length === 0 && !files.some(({ path }) => manifest.lists(path));
}

function outputOf(
  files: readonly SchemaFile[],
  stale: readonly ManifestEntry[],
  manifest: Manifest,
  args: Arguments,
): Pick<Output, "files" | "stale" | "manifest"> {
  const isFirst = isFirstRun(files, stale, manifest);

  function reasonToKeep({ path, text }: SchemaFile, present: string): string | undefined {
    const [value, next] = [jsonIn(present), JSON.parse(text)];
    if (manifest.vouchesFor(path, present) || isDeepStrictEqual(value, next)) return undefined;
    const isListed = manifest.lists(path);
    if ((isFirst || isListed) && looksGenerated(present, next)) return undefined;
    if (!isListed) return "schema-of did not write";
    // Nothing is lost with a file that was emptied, cut short or left in a merge conflict.
    return value === undefined || isDeepStrictEqual(value, {}) ? undefined : "was edited by hand";
  }

  for (const file of files)
    if (isOwnFileOf(file.project, file.path) || file.path === manifest.path)
      refuse(file, "is one of the project's own files");
  const written = files.map(({ path, text, origin }) => ({ path, origin, digest: digestOfSchema(text) }));
  const stalePaths = [...new Set(stale.map(({ path }) => path))];
  return {
    files: files.map((file) => ({
      ...file,
      isEquivalent: (present) => digestOfSchema(present) === digestOfSchema(file.text),
      reasonToKeep: (present) => reasonToKeep(file, present),
    })),
    stale: stalePaths.map((path) => ({ path, wasEdited: (present) => !manifest.vouchesFor(path, present) })),
    // Files from an earlier release are up to date without a manifest.
    manifest: isFirst && args.isOn("check") ? undefined : manifest.after(written, stale),
  };
}

function mayBeGenerated(path: string): boolean {
  if (!isFile(path)) return false;
  const text = presentText(path);
  const value = jsonIn(text);
  return looksLikeSchema(value) && text === textOfSchema(value);
}
