import { resolve } from "node:path";
import type { Compiler } from "webpack";
import { fileOf } from "../session/module-ids.js";
import { asEntry, NAME, type PluginFactory } from "../session/options.js";
import { Session } from "../session/session.js";
import { treesToWatch } from "../session/watch-list.js";
import rspackPlugin from "./rspack.js";
import { loaderRule } from "./loader-rule.js";

function setup(session: Session, compiler: Compiler): void {
  session.root = compiler.context;
  session.keepsTypes = true;
  compiler.options.module.rules.push(loaderRule({ host: { hasSession: true } }));

  compiler.hooks.thisCompilation.tap(NAME, () => void session.refresh());
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    const hooks = compiler.webpack.NormalModule.getCompilationHooks(compilation);
    hooks.loader.tap(NAME, (context) => Object.assign(context, { [NAME]: session }));
    // Asked of each module that the cache, in memory or on disk, takes to be good.
    hooks.needBuild.tap(NAME, ({ buildInfo, resource }) => {
      const cached: unknown = buildInfo?.[NAME];
      return (cached !== undefined && cached !== session.fingerprint(fileOf(resource))) || undefined!;
    });
  });
  compiler.hooks.afterCompile.tap(NAME, (compilation) => {
    if (compilation.compiler !== compiler) return;
    const list = session.watchList();
    const native = (paths: string[]) => paths.map((path) => resolve(path));
    compilation.fileDependencies.addAll(native(list.files));
    compilation.missingDependencies.addAll(native(list.missing));
    compilation.contextDependencies.addAll(native(treesToWatch(list, [compiler.outputPath])));
  });
  compiler.hooks.watchRun.tap(NAME, () => session.watchForNewFiles(() => compiler.watching?.invalidate()));
  compiler.hooks.watchClose.tap(NAME, () => session.rootListing.stop());
  compiler.hooks.shutdown.tap(NAME, () => session.close());
}

/** The webpack plugin. Its type names nothing of webpack's, so that it fits every version. */
const plugin: PluginFactory<{ apply(compiler: object): void }> = asEntry((options) => {
  const session = new Session(options);
  return {
    // rspack passes for webpack, and lacks some of its hooks.
    apply: (compiler) =>
      "rspack" in compiler ? rspackPlugin(options).apply(compiler) : setup(session, compiler as Compiler),
  };
});
export = plugin;
