import { checkDiffOptions, DEFAULT_MAX_STEPS, type DiffOptions } from "../diff/options.js";
import { resultOf } from "../diff/result.js";
import type { Arguments } from "./cli/arguments.js";
import { type Command, Exit, UsageError } from "./cli/command.js";
import { kebabCase } from "./cli/option-flags.js";
import { stderr, stdout } from "./cli/terminal.js";
import { compareFiles } from "./diff/compare-files.js";
import { type FilePair, pairsAgainst, pairsOfPaths } from "./diff/operands.js";
import { printResult } from "./diff/print.js";
import { READING_FLAGS, readingFrom } from "./input/flags.js";
import { BadSchema } from "./input/schema-files.js";

export const diff: Command = {
  operands: "<old> <new> | <path> --against REV",
  description:
    "Compares two schema files, or two folders of them, by the values that they accept. Each break comes " +
    "with a document that proves it. A change breaks input if a value that was accepted no longer is, " +
    "and output if a value is accepted that was not.",
  flags: {
    against: { value: "REV", help: "Compare one file or folder with its version at a git revision" },
    for: { value: "NAME", help: "Look for breaks of input alone, or of output (default: both)" },
    "allow-undecided": { help: "Succeed although something could be proved neither way" },
    json: { help: "Print the result as JSON" },
    ...READING_FLAGS,
    formats: { help: "Compare formats (default; --no-formats turns it off)" },
    "max-steps": { value: "N", help: `The limit of work for each file (default: ${DEFAULT_MAX_STEPS})` },
  },
  examples: ["diff old.json new.json", "diff schemas --against main --for input"],

  run(args) {
    const options = diffOptionsFrom(args);
    try {
      const pairs = pairsFrom(args);
      const result = resultOf(compareFiles(pairs, options), args.isOn("allow-undecided"));
      if (args.isOn("json")) stdout.line(JSON.stringify(result));
      else printResult(result, pairs.length, options.for);
      return result.ok ? Exit.ok : Exit.findings;
    } catch (error) {
      for (const each of error instanceof AggregateError ? error.errors : [error]) {
        if (!(each instanceof BadSchema)) throw error;
        stderr.error(each.message);
      }
      return Exit.findings;
    }
  },
};

function diffOptionsFrom(args: Arguments): DiffOptions {
  const steps = args.text("max-steps");
  const options = {
    for: args.text("for"),
    draft: args.text("draft"),
    formats: args.text("formats") !== "false",
    maxSteps: steps === undefined ? undefined : Number(steps),
  } as DiffOptions;
  try {
    checkDiffOptions(options);
  } catch (error) {
    throw new UsageError(
      (error as Error).message.replace(/^The option "(\w+)"/, (_, name) => `--${kebabCase(name)}`),
    );
  }
  return options;
}

function pairsFrom(args: Arguments): FilePair[] {
  const [first, second] = args.operands;
  const [revision, reading] = [args.text("against"), readingFrom(args)];
  if (args.operands.length !== (revision === undefined ? 2 : 1) || args.operands.includes(""))
    throw new UsageError("Name the old and the new file or folder, or one of them with --against REV.");
  return revision === undefined
    ? pairsOfPaths(first!, second!, reading)
    : pairsAgainst(first!, revision, reading);
}
