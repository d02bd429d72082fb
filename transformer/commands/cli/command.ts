import type { Arguments } from "./arguments.js";

export const Exit = { ok: 0, findings: 1, usage: 2 } as const;

export interface Flag {
  /** What the help calls its value, as in `DIR`. A flag without one is a switch. */
  value?: string;
  short?: string;
  repeats?: boolean;
  /** A flag without it is left out of the help. */
  help?: string;
}

/** By name, in kebab case. The command line may spell a name in camel case too. */
export type Flags = Readonly<Record<string, Flag>>;

export interface Command {
  /** What the help calls the arguments that are not flags. Without it, the command takes none. */
  operands?: string;
  description: string;
  flags: Flags;
  /** Whether each option of a schema is a flag too. `optionsFrom` reads them. */
  takesOptions?: boolean;
  /** What to do in place of other tools' flags, by their names in kebab case with the dashes. */
  foreignFlags?: Readonly<Record<string, string>>;
  unknownFlagHint?: string;
  /** Command lines, without the leading `schema-of`. */
  examples: readonly string[];
  /** Gives the exit code. A `UsageError` or a `DiagnosticError` is printed by the caller. */
  run(args: Arguments): number | Promise<number>;
}

/** A fault in the command line itself. */
export class UsageError extends Error {}

export const PROJECT_FLAG: Flag = {
  value: "PATH",
  short: "p",
  help: "A tsconfig or its folder (default: the nearest tsconfig.json)",
};

export const WATCH_FLAG: Flag = { short: "w", help: "Run again whenever a file changes" };
