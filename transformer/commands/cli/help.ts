import type { Command, Flags } from "./command.js";
import { COMMANDS } from "../index.js";
import { OPTION_FLAGS } from "./option-flags.js";
import type { Terminal } from "./terminal.js";

const WIDTH = 100;

const EXAMPLES = ["init", "build --watch", "generate src/user.ts --type User", "generate --help"];

export function overview(terminal: Terminal): string {
  return [
    "JSON Schema from TypeScript types, at build time.",
    section(terminal, "Usage", ["schema-of <command> [flags]", "schema-of --help | --version"]),
    section(terminal, "Commands", table([...COMMANDS].map(([name, { summary }]) => [name, summary]))),
    section(terminal, "Examples", EXAMPLES.map(withProgram)),
    "The exit code is 0 for success, 1 for findings and 2 for a wrong command line.",
  ].join("\n\n");
}

export function commandHelp(name: string, command: Command, terminal: Terminal): string {
  const { description, operands, flags, takesOptions, examples } = command;
  return [
    wrap(description, WIDTH).join("\n"),
    section(terminal, "Usage", [withProgram(`${name} ${operands ? `${operands} ` : ""}[flags]`)]),
    section(terminal, "Flags", flagTable({ ...flags, help: { short: "h", help: "Show this help" } })),
    ...(takesOptions ? [section(terminal, "Schema options", flagTable(OPTION_FLAGS))] : []),
    section(terminal, "Examples", examples.map(withProgram)),
  ].join("\n\n");
}

function withProgram(line: string): string {
  return `schema-of ${line}`;
}

function section(terminal: Terminal, title: string, lines: readonly string[]): string {
  return [terminal.paint("bold", `${title}:`), ...lines.map((line) => `  ${line}`)].join("\n");
}

function flagTable(flags: Flags): string[] {
  return table(
    Object.entries(flags).flatMap(([name, { short, value, help }]) =>
      help ? [[`${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`, help] as const] : [],
    ),
  );
}

function table(rows: readonly (readonly [term: string, meaning: string])[]): string[] {
  const indent = Math.max(...rows.map(([term]) => term.length)) + 2;
  return rows.flatMap(([term, meaning]) =>
    wrap(meaning, WIDTH - indent - 2).map((line, at) => (at === 0 ? term : "").padEnd(indent) + line),
  );
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
