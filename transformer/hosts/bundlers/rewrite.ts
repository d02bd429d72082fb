import { createHash } from "node:crypto";
import type { SourceMap } from "magic-string";
import type { Compiler } from "../../compiler/port.js";
import { type Diagnostic, formatDiagnostic } from "../../diagnostics.js";
import type { FilePlan } from "../../emit/plan.js";
import { rewriteText } from "../../emit/rewrite-text.js";
import { lazy } from "../../memoize.js";

/** A file with its schemas in place. */
export interface Rewrite {
  /** The text that it was made from. */
  source: string;
  code: string;
  diagnostics: readonly Diagnostic[];
  map(): SourceMap;
  /** Equal for two rewrites only if a bundler may use one for the other. */
  fingerprint(): string;
}

export function rewriteOf(compiler: Compiler, plan: FilePlan): Rewrite {
  const { diagnostics } = plan;
  const text = rewriteText(compiler, plan);
  const { fileName, text: source } = plan.file;
  const code = text.toString();
  return {
    source,
    code,
    diagnostics,
    map: lazy(() => text.generateMap({ source: fileName, includeContent: true, hires: "boundary" })),
    fingerprint: lazy(() => hashOf([code, ...diagnostics.map(formatDiagnostic)].join("\n"))),
  };
}

function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("base64url");
}
