import type MagicString from "magic-string";
import type { SourceMap } from "magic-string";
import { type Diagnostic, DiagnosticError, formatDiagnostic, isError } from "../../diagnostics.js";
import type { Splice } from "../../emit/splices.js";
import { SplicedText } from "../project/spliced-text.js";

/** How a file gets its schemas. It is plain data, so that it can be stored. */
export interface Rewrite {
  fileName: string;
  /** The text that it applies to. */
  source: string;
  splices: readonly Splice[];
  diagnostics: readonly Diagnostic[];
  fingerprint: string;
}

/** What to use in place of a module's text, if anything, and what to tell the user. */
export interface Transformed {
  rewrite?: Rewrite;
  diagnostics: readonly Diagnostic[];
}

export function codeOf({ source, splices }: Rewrite): string {
  return new SplicedText(source, splices).text;
}

export function sourceMapOf({ fileName, source, splices }: Rewrite): SourceMap {
  const Editor = require("magic-string") as typeof MagicString;
  const editor = new Editor(source);
  for (const { start, end, text } of splices) {
    if (start === end) editor.appendRight(start, text);
    else editor.overwrite(start, end, text, { contentOnly: true });
  }
  return editor.generateMap({ source: fileName, includeContent: true, hires: "boundary" });
}

/** For hosts with no way to report a problem: prints the warnings and throws the errors. */
export function report({ diagnostics }: Transformed): void {
  for (const warning of diagnostics) if (!isError(warning)) console.warn(formatDiagnostic(warning));
  if (diagnostics.some(isError)) throw withoutFrames(new DiagnosticError(diagnostics.filter(isError)));
}

export function codeOrThrow(transformed: Transformed): string | undefined {
  report(transformed);
  return transformed.rewrite && codeOf(transformed.rewrite);
}

/** The fault is in the user's source, so our call stack and our fields would only bury it. */
export function withoutFrames({ name, message }: Error): Error {
  const error = Object.defineProperty(new Error(message), "name", { value: name });
  return Object.assign(error, { stack: `${name}: ${message}` });
}

/** Gives a splice as many line breaks as it replaces, so that stack traces are right without a source map. */
export function keepingLines(source: string, splice: Splice): Splice {
  const { start, end, text } = splice;
  const breaksIn = (part: string) => part.match(/\r\n?|[\n\u2028\u2029]/g)?.length ?? 0;
  const padding = "\n".repeat(Math.max(0, breaksIn(source.slice(start, end)) - breaksIn(text)));
  // Inside the closing bracket, since `as` and `!` may not follow a line break.
  const at = /[)}\]]$/.test(text) ? text.length - 1 : text.length;
  return padding ? { start, end, text: text.slice(0, at) + padding + text.slice(at) } : splice;
}
