import type { LoaderContext } from "webpack";
import { Code, fail, formatDiagnostic, isError } from "../../diagnostics.js";
import { NAME } from "./plugin.js";
import { fileOf, type Session } from "./session.js";

type Context = LoaderContext<object> & { [NAME]?: Session };

/** In place of unplugin's loader, which drops the source map when it is the first to make one. */
function loader(this: Context, code: string, earlierMap?: string): void {
  const session = this[NAME] ?? fail(Code.noProgram, IN_A_WORKER);
  // Before each rebuild, ts-loader runs the loaders that it found ahead of it again, through a compilation that
  // has ended, and fails. So this one leaves the list once it has run.
  if (this.loaderIndex === this.loaders.length - 1) queueMicrotask(() => this.loaders.pop());
  const { rewrite, diagnostics } = session.transform(this.resourcePath, code);
  this._module!.buildInfo![NAME] = session.fingerprint(fileOf(this.resourcePath));
  for (const diagnostic of diagnostics) {
    // Webpack would print the stack, which says nothing of the user's code.
    const problem = Object.assign(new Error(formatDiagnostic(diagnostic)), { stack: "" });
    if (!isError(diagnostic)) this.emitWarning(problem);
    else if (rewrite) this.emitError(problem);
    else return this.callback(problem);
  }
  if (!rewrite) return this.callback(null, code, earlierMap);
  this.callback(
    null,
    rewrite.code,
    this.sourceMap ? { ...rewrite.map(), file: this.resourcePath } : undefined,
  );
}

const IN_A_WORKER =
  "schema-of keeps one program for the whole build, so it cannot run in a worker. Take thread-loader out of the rule for TypeScript files.";

export = loader;
