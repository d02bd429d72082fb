import type { Options } from "../../config/options.js";
import type { Diagnostic } from "../../diagnostics.js";
import type { Lookups } from "../project/lookups.js";

/** The exit codes of `tsc`. */
export const Status = { ok: 0, outputsSkipped: 1, outputsGenerated: 2 } as const;

/** One kind of compiler, driven as its own `tsc` drives it. */
export interface Toolchain {
  /** Reads a tsconfig as it is now. */
  open(tsconfig: string): Unit;
  /** Whether `tsc -b` leaves out a project that has errors, and all that depend on it. */
  stopsAtErrors: boolean;
  /** The exit code of `tsc -b`, from those of the projects that it built. */
  statusOfAll(statuses: readonly number[]): number;
  /** Ends one build. Another may follow. */
  finish(): void;
}

/** A project whose tsconfig has been read. */
export interface Unit {
  /** The tsconfigs that are built before it. */
  references: string[];
  hasFiles: boolean;
  noEmit: boolean;
  noEmitOnError: boolean;
  /** What the compiler has against the tsconfig. */
  configReport(): Report;
  /** Where an incremental build keeps its state. */
  buildInfo: string | undefined;
  compile(options: Options, context: BuildContext): CompiledProject;
}

export interface BuildContext {
  inSolution: boolean;
  /** Whether the outputs of the last build are still on disk as it wrote them. */
  mayResume: boolean;
  /** The sources that had calls then. */
  rewritten: readonly string[];
}

/** What `tsc` would print, and the exit code that goes with it. */
export interface Report {
  text: string;
  errors: number;
  status: number;
}

export interface CompiledProject {
  report: Report;
  /** Those of the calls. */
  diagnostics: Diagnostic[];
  /** Every file that was read, but the compiler's library. */
  inputs: readonly string[];
  /** By path, and with a byte-order mark where one is wanted. */
  outputs: Map<string, string>;
  /** The sources that have calls. */
  rewritten: string[];
  /** To be called once `outputs` are on disk, so that the next build may go on from them. */
  commit?(): void;
}

export interface ToolchainSettings {
  isWatching: boolean;
  /** Where a watch has the compiler's look-ups noted. */
  lookups?: Lookups;
  /** Whether diagnostics are pretty where the tsconfig does not say. */
  hasColour: boolean;
}
