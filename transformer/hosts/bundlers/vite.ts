import { resolve } from "node:path";
import type { PluginContext } from "rollup";
import { createVitePlugin, type UnpluginOptions } from "unplugin";
import { DevServer, type FileWatcher } from "./dev-server.js";
import type { PluginFactory } from "./options.js";
import { commonHooks, NAME, pluginFactory } from "./plugin.js";
import { registerFiles, rollupHooks, transformHook } from "./rollup-hooks.js";
import type { Session } from "./session.js";

interface ResolvedConfig {
  command: "build" | "serve";
  root: string;
  build: { outDir: string; sourcemap: unknown };
  environments?: Record<string, Pick<ResolvedConfig, "build">>;
}

interface VitestContext {
  vitest: { vite?: { watcher: FileWatcher } };
  experimental_defineCacheKeyGenerator?(generate: (module: { id: string }) => string): void;
}

function viteHooks(session: Session): object {
  const server = new DevServer(session);
  let config: ResolvedConfig;
  const transform = transformHook(session, {
    onModule: (id) => server.serve(id),
    needsMaps: () =>
      config.command === "serve" ||
      [config, ...Object.values(config.environments ?? {})].some(({ build }) => build.sourcemap),
  });
  return {
    ...rollupHooks(session),
    transform,
    buildEnd(this: PluginContext) {
      // A server calls this hook as it closes.
      if (config.command === "serve") session.close();
      else registerFiles(session, this, [resolve(config.root, config.build.outDir)]);
    },
    // Workers are bundled apart, without the plugins of the main build.
    config: () => ({ worker: { plugins: () => [{ name: NAME, transform }] } }),
    configResolved(resolved: ResolvedConfig) {
      config = resolved;
      session.root = config.root;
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
