import { resolve } from "node:path";
import type { PluginContext } from "rollup";
import { createVitePlugin, type UnpluginOptions } from "unplugin";
import { DevServer, type FileWatcher } from "./dev-server.js";
import type { PluginFactory } from "./options.js";
import { commonHooks, NAME, pluginFactory } from "./plugin.js";
import { registerFiles, rollupHooks, transformHook } from "./rollup-hooks.js";
import type { Session } from "./session.js";

interface VitestContext {
  vitest: { vite?: { watcher: FileWatcher } };
  experimental_defineCacheKeyGenerator?(generate: (module: { id: string }) => string): void;
}

function viteHooks(session: Session): object {
  const server = new DevServer(session);
  const transform = transformHook(session, (id) => server.serve(id));
  let outDir = "";
  return {
    ...rollupHooks(session),
    transform,
    buildEnd(this: PluginContext) {
      if (!server.isRunning) return registerFiles(session, this, [outDir]);
      // A server calls this hook as it closes.
      server.close();
      session.close();
    },
    // Workers are bundled apart, without the plugins of the main build.
    config: () => ({ worker: { plugins: () => [{ name: NAME, transform }] } }),
    configResolved({ root, build }: { root: string; build: { outDir: string } }) {
      session.root = root;
      outDir = resolve(root, build.outDir);
    },
    configureServer({ watcher }: { watcher: FileWatcher }) {
      server.follow(watcher);
    },
    configureVitest({ vitest, experimental_defineCacheKeyGenerator }: VitestContext) {
      // With several projects, only the main server watches.
      if (vitest.vite) server.follow(vitest.vite.watcher);
      experimental_defineCacheKeyGenerator?.(({ id }) => server.serve(id));
    },
  };
}

/** The Vite plugin, for Vitest too. Its type names nothing of Vite's, so that it fits every version. */
const plugin: PluginFactory<{ name: string }> = pluginFactory(
  (session) =>
    createVitePlugin(() => ({
      ...commonHooks(session),
      vite: viteHooks(session) as UnpluginOptions["vite"],
    }))(undefined) as { name: string },
);
export = plugin;
