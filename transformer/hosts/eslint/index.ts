import { formatMessage } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { asEntry, NAME, type PluginOptions, type WithDefault } from "../session/options.js";
import { Linter } from "./linter.js";
import type { Message } from "./messages.js";

/** The part of ESLint's rule context that is used here. */
interface Context {
  cwd: string;
  filename: string;
  physicalFilename: string;
  settings: { [NAME]?: PluginOptions };
  sourceCode: { text: string; getLocFromIndex(offset: number): object };
  report(problem: object): void;
}

/** It names nothing of ESLint's, so that it fits every version. */
interface Plugin {
  meta: { name: string; version: string };
  configs: { recommended: { name: string; plugins: Record<string, object>; rules: Record<string, 1 | 2> } };
}

const linters = new Map<string, Linter>();
/** Both rules report from one look at a file. */
const found = new WeakMap<Context["sourceCode"], Message[]>();

function messagesIn({ cwd, filename, physicalFilename, settings, sourceCode }: Context): Message[] {
  // A code block in Markdown is no file of the project.
  if (filename !== physicalFilename) return [];
  if (!found.has(sourceCode)) {
    const options = settings[NAME];
    const linter = remember(linters, JSON.stringify([cwd, options]), () => new Linter(cwd, options));
    found.set(sourceCode, linter.lint(filename, sourceCode.text));
  }
  return found.get(sourceCode)!;
}

function report(context: Context, message: Message): void {
  const { sourceCode } = context;
  const { start, end } = message.place ?? { start: 0, end: 0 };
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    message: `${message.code}: ${formatMessage(message)}`,
    suggest: message.suggestions?.map((edit) => ({
      desc: `Write ${edit.text}`,
      fix: () => ({ range: [edit.start, edit.end], text: edit.text }),
    })),
  });
}

/** ESLint gives each rule one severity, so there is a rule for each of ours. */
function ruleFor(severity: Message["severity"]): object {
  const docs = { description: `Report the ${severity}s that schema-of's build would give` };
  return {
    meta: { type: "problem", docs, hasSuggestions: true, schema: [] },
    create: (context: Context) => ({
      Program() {
        for (const message of messagesIn(context))
          if (message.severity === severity) report(context, message);
      },
    }),
  };
}

const { version } = require("../../../../package.json") as { version: string };
const recommended: Plugin["configs"]["recommended"] = {
  name: `${NAME}/recommended`,
  plugins: {},
  rules: { [`${NAME}/errors`]: 2, [`${NAME}/warnings`]: 1 },
};

/** The ESLint plugin. */
const plugin: WithDefault<Plugin> = asEntry({
  meta: { name: NAME, version },
  rules: { errors: ruleFor("error"), warnings: ruleFor("warning") },
  configs: { recommended },
});
recommended.plugins[NAME] = plugin;
// Node learns the names for `import { configs }` from such lines, and then takes the values from the plugin.
exports.meta = exports.rules = exports.configs = undefined;
export = plugin;
