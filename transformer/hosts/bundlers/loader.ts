import { resolve } from "node:path";
import type { LoaderContext } from "webpack";
import { Code, fail, formatDiagnostic, isError } from "../../diagnostics.js";
import { memoize, remember } from "../../memoize.js";
import { fileOf } from "../session/module-ids.js";
import { asEntry, type WithDefault, NAME, type PluginOptions } from "../session/options.js";
import { codeOf, sourceMapOf, type Transformed } from "../session/rewrite.js";
import { Session } from "../session/session.js";
import { type LoaderHost, LoaderSession } from "./loader-session.js";

/** The user's options, and what our own plugins add to them. */
interface LoaderOptions extends PluginOptions {
  host?: LoaderHost;
}

type WebpackContext = LoaderContext<LoaderOptions> & { [NAME]?: Session };

function loader(this: WebpackContext, code: string, earlierMap?: string): void {
  const isBeforeTsLoader = this.loaders?.some(({ path }) => /[\\/]ts-loader[\\/]/.test(path)) ?? false;
  // Before each rebuild, ts-loader runs the loaders that it found ahead of it again, through a compilation that
  // has ended, and fails. So this one leaves the list once it has run.
  if (
    isBeforeTsLoader &&
    !("rspack" in (this._compiler ?? {})) &&
    this.loaderIndex === this.loaders.length - 1
  )
    queueMicrotask(() => this.loaders.pop());

  const { rewrite, diagnostics } = this.getOptions().host?.hasSession
    ? transformForPlugin(this, code)
    : transformAlone(this, code, isBeforeTsLoader);
  // The tool would print the stack, which says nothing of the user's code.
  const problemOf = (list: typeof diagnostics) =>
    Object.assign(new Error(list.map(formatDiagnostic).join("\n")), { stack: "", hideStack: true });
  for (const warning of diagnostics) if (!isError(warning)) this.emitWarning(problemOf([warning]));
  if (diagnostics.some(isError)) {
    if (!rewrite) return this.callback(problemOf(diagnostics.filter(isError)));
    this.emitError(problemOf(diagnostics.filter(isError)));
  }
  if (!rewrite) return this.callback(null, code, earlierMap);
  const map = this.sourceMap ? { ...sourceMapOf(rewrite), file: this.resourcePath } : undefined;
  this.callback(null, codeOf(rewrite), map);
}

function transformForPlugin(context: WebpackContext, code: string): Transformed {
  const session = context[NAME] ?? fail(Code.noProgram, IN_A_WORKER);
  const transformed = session.transform(context.resourcePath, code);
  context._module!.buildInfo![NAME] = session.fingerprint(fileOf(context.resourcePath));
  return transformed;
}

const IN_A_WORKER =
  "The schema-of plugin keeps one program for the whole build, so it cannot run in a worker. " +
  "Take thread-loader out of the rule for TypeScript files, or use schema-of/loader in place of the plugin.";

const sessions = new Map<string, LoaderSession>();
let hooksSeen = 0;
const idOfHook = memoize<unknown, number>(() => ++hooksSeen);

function transformAlone(context: WebpackContext, code: string, keepsTypes: boolean): Transformed {
  const { host = {}, ...options } = context.getOptions();
  const root = context.rootContext ?? process.cwd();
  // Some tools hand over a new copy of the options with each module.
  const key = JSON.stringify([root, keepsTypes, options], (_, value: unknown) =>
    typeof value === "function" ? idOfHook(value) : value,
  );
  const session = remember(
    sessions,
    key,
    () => new LoaderSession(Object.assign(new Session(options), { root, keepsTypes })),
  );
  const output = host.output ?? context._compiler?.outputPath;
  const { dependencies, ...transformed } = session.transform(context.resourcePath, code, { ...host, output });
  if (!dependencies.areComplete) context.cacheable(false);
  for (const file of dependencies.files) context.addDependency(resolve(file));
  for (const file of dependencies.missing) context.addMissingDependency(resolve(file));
  for (const folder of dependencies.folders) context.addContextDependency(resolve(folder));
  return transformed;
}

/** The loader. Its type names nothing of webpack's, so that it fits every tool. */
const entry: WithDefault<(this: never, code: string) => void> = asEntry(loader);
export = entry;
