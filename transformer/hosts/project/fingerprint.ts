import { createHash } from "node:crypto";
import { formatDiagnostic } from "../../diagnostics.js";
import type { FilePlan } from "../../emit/plan.js";

/** What we keep from run to run is good only for the version that made it. */
export const VERSION: string = (require("schema-of/package.json") as { version: string }).version;

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("base64url").slice(0, 22);
}

/** Equal for two plans of the same text only if they give the same output and the same messages. */
export function fingerprintOf({ file, edits, diagnostics, ...rest }: FilePlan): string {
  const placed = edits.map(({ node, ...edit }) => [node.pos, edit]);
  return digest(JSON.stringify([placed, diagnostics.map(formatDiagnostic), rest]));
}
