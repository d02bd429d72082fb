import { type Reporter, Solution } from "../hosts/build/solution.js";
import { requireTsconfig } from "../hosts/project/tsconfig.js";
import { type Command, Exit, PROJECT_FLAG, WATCH_FLAG } from "./cli/command.js";
import { settingsFrom } from "./cli/option-flags.js";
import { count, stderr, stdout } from "./cli/terminal.js";

const reporter: Reporter = {
  write: (text) => stdout.write(text),
  diagnostics: (diagnostics) => stdout.diagnostics(diagnostics),
  note: (message) => stderr.note(message),
  progress: (text) => stderr.progress(text),
};

export const build: Command = {
  description:
    "Stands in for tsc, or for tsc -b where a project has references: the project's own compiler gives the " +
    "diagnostics, the output files and the exit code, and each call becomes its schema. An error in a call " +
    "fails the build. Compiler options belong in the tsconfig.",
  flags: { project: PROJECT_FLAG, watch: WATCH_FLAG },
  takesOptions: true,
  unknownFlagHint: 'Compiler options belong in the tsconfig. To emit nothing, use "schema-of check".',
  examples: ["build", "build --watch", "build -p tsconfig.build.json --target openapi-3.1"],

  run(args) {
    const { project, ...settings } = settingsFrom(args);
    const isWatching = args.isOn("watch");
    const { hasColour } = stdout;
    const solution = new Solution(requireTsconfig(project), { ...settings, isWatching, hasColour }, reporter);
    const once = () => {
      const { status, errors } = solution.build();
      if (errors > 0 && stdout.isInteractive) stdout.line(`Found ${count(errors, "error")}.`);
      return status || (errors > 0 ? Exit.findings : Exit.ok);
    };
    if (!isWatching) return once();
    const { watch } = require("./cli/watch.js") as typeof import("./cli/watch.js");
    return watch(stdout, solution.inputs, once);
  },
};
