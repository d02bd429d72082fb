import { dirname } from "node:path";
import { isFile, isInside } from "../../hosts/project/paths.js";
import type { Workspace } from "../../hosts/project/workspace.js";
import type { Origin } from "./manifest.js";
import { findType } from "./types.js";

/**
 * Tells whether a file that this run does not write has lost its type, or is another run's. The type decides,
 * and not the command line, which a shell's glob changes whenever a source comes or goes.
 */
export function stalenessTest(
  workspace: Workspace,
  sources: readonly string[],
  flags: string,
): (origin: Origin) => boolean {
  const isRead = new Set(sources);
  const homes = new Set([
    dirname(workspace.tsconfig ?? "."),
    ...sources.flatMap((source) => [dirname(source), workspace.projectFor(source).directory]),
  ]);
  return ({ source, type, flags: writtenUnder }) => {
    // The sources of another package may be missing from a partial checkout.
    if (!isFile(source)) return [...homes].some((home) => isInside(home, source));
    if (!isRead.has(source)) return false;
    return writtenUnder === flags || !findType(workspace.projectFor(source), source, type);
  };
}
