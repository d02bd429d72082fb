import { type Diagnostic, formatMessage } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { asEntry, NAME, type PluginOptions, type WithDefault } from "../session/options.js";
import { correctionsOf } from "./corrections.js";
import { Linter } from "./linter.js";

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
const found = new WeakMap<Context["sourceCode"], Diagnostic[]>();

function diagnosticsIn({ cwd, filename, physicalFilename, settings, sourceCode }: Context): Diagnostic[] {
  // A code block in Markdown is no file of the project.
  if (filename !== physicalFilename) return [];
  if (!found.has(sourceCode)) {
    const options = settings[NAME];
    const linter = remember(linters, JSON.stringify([cwd, options]), () => new Linter(cwd, options));
    found.set(sourceCode, linter.lint(filename, sourceCode.text));
  }
  return found.get(sourceCode)!;
}

function report(context: Context, diagnostic: Diagnostic): void {
  const { sourceCode } = context;
  const { start, end } = diagnostic.place ?? { start: 0, end: 0 };
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    message: `${diagnostic.code}: ${formatMessage(diagnostic)}`,
    suggest: correctionsOf(diagnostic).map((correction) => ({
      desc: `Write ${correction.text}`,
      fix: () => ({ range: [correction.start, correction.end], text: correction.text }),
    })),
  });
}

/** ESLint gives each rule one severity, so there is a rule for each of ours. */
function ruleFor(severity: Diagnostic["severity"]): object {
  const docs = { description: `Report the ${severity}s that schema-of's build would give` };
  return {
    meta: { type: "problem", docs, hasSuggestions: true, schema: [] },
    create: (context: Context) => ({
      Program() {
        for (const diagnostic of diagnosticsIn(context))
          if (diagnostic.severity === severity) report(context, diagnostic);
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
export = plugin;
