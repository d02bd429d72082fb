#!/usr/bin/env node
import "./compile-cache.js";
import { DiagnosticError } from "../../diagnostics.js";
import { didYouMean } from "../../suggest.js";
import { parseArguments } from "./parse.js";
import { Exit, UsageError } from "./command.js";
import { COMMANDS } from "../index.js";
import { commandHelp, overview } from "./help.js";
import { stderr, stdout } from "./terminal.js";

function version(): string {
  return (require("../../../../package.json") as { version: string }).version;
}

async function run([name, ...rest]: string[]): Promise<number> {
  if (name === undefined) {
    stderr.line(overview(stderr));
    return Exit.usage;
  }
  if (name === "help") return run([...rest.slice(0, 1), "--help"]);
  if (["--help", "-h", "--version", "-v"].includes(name)) {
    stdout.line(name.includes("h") ? overview(stdout) : version());
    return Exit.ok;
  }
  const command = COMMANDS.get(name)?.load();
  if (!command) {
    const hint = didYouMean(name, [...COMMANDS.keys(), "--help", "--version"]);
    throw new UsageError(`Unknown ${name.startsWith("-") ? "flag" : "command"} "${name}".${hint}`);
  }
  if (rest.includes("--help") || rest.includes("-h")) {
    stdout.line(commandHelp(name, command, stdout));
    return Exit.ok;
  }
  return command.run(parseArguments(rest, command));
}

function report(error: unknown, name = ""): number {
  if (error instanceof UsageError) {
    stderr.error(error.message);
    stderr.line(`Run "schema-of ${COMMANDS.has(name) ? `${name} ` : ""}--help" for usage.`);
    return Exit.usage;
  }
  if (error instanceof DiagnosticError) stderr.diagnostics(error.diagnostics);
  // The system's own messages name the file and the cause. Anything else is our fault, and needs its stack.
  else if (error instanceof Error) stderr.error("syscall" in error ? error.message : `${error.stack}`);
  else stderr.error(String(error));
  return Exit.findings;
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const words = process.argv.slice(2);
run(words)
  .catch((error) => report(error, words[0]))
  .then((status) => (process.exitCode = status));
