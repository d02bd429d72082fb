import type * as ts from "typescript";
import { type Diagnostic, DiagnosticError, formatDiagnostic, formatMessage } from "../../diagnostics.js";
import { withoutFrames } from "../session/rewrite.js";
import type { Host } from "./host.js";

/** The compiler's exit code for a build with errors that wrote output all the same. */
const FAILED = 2;

export function print(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.warn(formatDiagnostic(diagnostic));
}

export function toCompilerError(host: Host, program: ts.Program, diagnostic: Diagnostic): ts.Diagnostic {
  const { place, code } = diagnostic;
  return {
    category: host.ts.DiagnosticCategory.Error,
    code: 990_000 + Number(code.slice(2)),
    messageText: `${code}: ${formatMessage(diagnostic)}`,
    file: place && program.getSourceFile(place.fileName),
    start: place?.start,
    length: place && place.end - place.start,
  };
}

/** Fails the build from inside an emit, in the gentlest way that the host cannot ignore. */
export function failEmit(host: Host, program: ts.Program, errors: readonly Diagnostic[]): void {
  // Loaders and test runners drop the diagnostics of an emit.
  if (!host.isCommandLine) throw withoutFrames(new DiagnosticError(errors));
  if (host.addDiagnostic) {
    for (const error of errors) host.addDiagnostic(toCompilerError(host, program, error));
    return;
  }
  const { sys } = host.ts;
  const { exit } = sys;
  for (const error of errors) sys.write(formatDiagnostic(error) + sys.newLine);
  sys.exit = (code) => exit(code || FAILED);
}
