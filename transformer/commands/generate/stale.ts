import { dirname } from "node:path";
import { isFile, isInside } from "../../hosts/project/paths.js";
import type { Workspace } from "../../hosts/project/workspace.js";
import type { Origin } from "./manifest.js";
import { findType } from "./types.js";

/**
 * Tells whether a listed file that this run does not write is stale, or belongs to another run. Runs cannot be
 * told apart by their operands, since a shell expands `src/*.ts` differently whenever a source is added.
 */
export function stalenessTest(
  workspace: Workspace,
  sources: readonly string[],
  flags: string,
): (origin: Origin) => boolean {
  const isRead = new Set(sources);
  const ownFolders = new Set([
    dirname(workspace.tsconfig ?? "."),
    ...sources.flatMap((source) => [dirname(source), workspace.projectFor(source).directory]),
  ]);
  return ({ source, type, flags: writtenUnder }) => {
    // The sources of another package may be missing from a partial checkout.
    if (!isFile(source)) return [...ownFolders].some((folder) => isInside(folder, source));
    if (!isRead.has(source)) return false;
    // Under the same flags this run would have written it. Under others, only a missing type is proof.
    return writtenUnder === flags || !findType(workspace.projectFor(source), source, type);
  };
}
