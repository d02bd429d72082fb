import type { Compiler } from "../../compiler/port.js";
import { Code, DiagnosticError } from "../../diagnostics.js";
import { shown } from "./paths.js";

/** What has happened to a project's files since its last program. */
export interface Changes {
  edited: ReadonlySet<string>;
  /** Whether a file came or went or a setting changed, so that an import may now lead elsewhere. */
  reshaped: boolean;
}

/** Compiler options that win over those of the tsconfig. */
export interface ForcedOptions {
  strictNullChecks?: boolean;
}

export interface SyntaxFault {
  code: number;
  text: string;
  fileName: string;
  start: number;
  end: number;
}

/** Makes one tsconfig's programs, each from the one before, on one kind of compiler. */
export interface ProgramEngine {
  /** Reads the tsconfig again, and gives the files that it includes. */
  configure(): readonly string[];
  /** The next program, after which the last one is of no use. `texts` stand in for files on disk. */
  load(roots: readonly string[], texts: ReadonlyMap<string, string>, changes: Changes): Compiler;
  /** Those of the last program. */
  syntaxErrors(): SyntaxFault[];
  close(): void;
}

/** The settings for files that have no tsconfig. */
export function defaultTsconfig(version: string): object {
  const resolution = version.startsWith("4.") ? "node" : "bundler";
  return {
    files: [],
    compilerOptions: {
      strict: true,
      target: "esnext",
      module: "esnext",
      moduleResolution: resolution,
      jsx: "preserve",
      esModuleInterop: true,
      experimentalDecorators: true,
      resolveJsonModule: true,
    },
  };
}

/** "No inputs were found" and "The 'files' list is empty": files may still be taken in one by one. */
const HARMLESS = [18002, 18003];

export function rejectBadTsconfig(
  tsconfig: string | undefined,
  errors: readonly { code: number; text: string }[],
): void {
  const diagnostics = errors
    .filter(({ code }) => !HARMLESS.includes(code))
    .map(({ code, text }) => ({
      severity: "error" as const,
      code: Code.badProject,
      message: `The compiler rejects ${shown(tsconfig ?? ".")}: ${text} (TS${code})`,
    }));
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
}
