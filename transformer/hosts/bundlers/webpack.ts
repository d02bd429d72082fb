import { resolve } from "node:path";
import { createWebpackPlugin } from "unplugin";
import type { Compiler } from "webpack";
import { isInPackage } from "../../compiler/adapter.js";
import { toFileName } from "../project/paths.js";
import type { PluginFactory } from "./options.js";
import { NAME, pluginFactory } from "./plugin.js";
import { fileOf, MODULE_ID, type Session } from "./session.js";
import { treesToWatch } from "./watch-list.js";

function setup(session: Session, compiler: Compiler): void {
  session.root = compiler.context;
  session.keepsTypes = true;
  // The last rule's loader runs first.
  compiler.options.module.rules.push({
    test: MODULE_ID,
    exclude: (path) => /\.[cm]?js$/.test(path) && isInPackage(toFileName(path)),
    enforce: "pre",
    loader: require.resolve("./webpack-loader.js"),
  });

  // Unplugin's `buildStart` would come when the first modules are on their way already.
  compiler.hooks.thisCompilation.tap(NAME, () => session.refresh());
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
  compiler.hooks.shutdown.tap(NAME, () => session.close());
}

/** The webpack plugin. Its type names nothing of webpack's, so that it fits every version. */
const plugin: PluginFactory<{ apply(compiler: object): void }> = pluginFactory((session) =>
  createWebpackPlugin<undefined, false>(() => ({
    name: NAME,
    webpack: (compiler) => setup(session, compiler),
  }))(),
);
export = plugin;
