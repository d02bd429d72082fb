import type { Command } from "./cli/command.js";

interface CommandEntry {
  summary: string;
  /** A run loads only its own command. */
  load(): Command;
}

export const COMMANDS: ReadonlyMap<string, CommandEntry> = new Map<string, CommandEntry>([
  ["init", { summary: "Set a project up for its compiler", load: () => require("./init.js").init }],
  [
    "doctor",
    { summary: "Say why calls are not being transformed", load: () => require("./doctor.js").doctor },
  ],
  [
    "build",
    {
      summary: "Compile as tsc does, with schemas in place of calls",
      load: () => require("./build.js").build,
    },
  ],
  [
    "check",
    { summary: "Report the errors of every call, and emit nothing", load: () => require("./check.js").check },
  ],
  [
    "generate",
    { summary: "Write schema files for exported types", load: () => require("./generate.js").generate },
  ],
  [
    "inline",
    {
      summary: "Write copies of modules with their calls replaced",
      load: () => require("./inline.js").inline,
    },
  ],
  [
    "validate",
    {
      summary: "Check JSON and YAML against a schema or a type",
      load: () => require("./validate.js").validate,
    },
  ],
  [
    "diff",
    { summary: "Say which changes between two schemas break whom", load: () => require("./diff.js").diff },
  ],
]);
