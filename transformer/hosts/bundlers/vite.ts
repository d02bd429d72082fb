import { resolve } from "node:path";
import type { PluginContext } from "rollup";
import { asEntry, NAME, type PluginFactory } from "../session/options.js";
import { Session } from "../session/session.js";
import { DevServer, type FileWatcher } from "./dev-server.js";
import { registerFiles, rollupHooks, transformHook } from "./rollup-hooks.js";

interface ResolvedConfig {
  command: "build" | "serve";
  root: string;
  build: { outDir: string; sourcemap: unknown };
  experimental?: { bundledDev?: boolean };
  environments?: Record<string, Pick<ResolvedConfig, "build">>;
}

type CacheKeyHook = (generate: (module: { id: string }) => string) => void;

interface VitestContext {
  vitest: { vite?: { watcher: FileWatcher } };
  defineCacheKeyGenerator?: CacheKeyHook;
  /** Its name before Vitest 5, which warns when it is used. */
  experimental_defineCacheKeyGenerator?: CacheKeyHook;
}

function viteHooks(session: Session): { name: string } & Record<string, unknown> {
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
    enforce: "pre",
    transform,
    buildEnd(this: PluginContext) {
      if (config.command === "build")
        registerFiles(session, this, [resolve(config.root, config.build.outDir)]);
      // A server calls this hook as it closes, or after each bundle if it makes any.
      else if (!server.isBundled) session.close();
    },
    // Workers are bundled apart, without the plugins of the main build.
    config: () => ({ worker: { plugins: () => [{ name: NAME, transform }] } }),
    configResolved(resolved: ResolvedConfig) {
      config = resolved;
      session.root = config.root;
      server.isBundled = Boolean(config.experimental?.bundledDev);
    },
    configureServer({
      watcher,
      httpServer,
    }: {
      watcher: FileWatcher;
      httpServer: NodeJS.EventEmitter | null;
    }) {
      server.follow(watcher);
      if (server.isBundled) httpServer?.once("close", () => session.close());
    },
    configureVitest(context: VitestContext) {
      const { vitest } = context;
      // With several projects, only the main server watches.
      if (vitest.vite) server.follow(vitest.vite.watcher);
      const defineKey = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      defineKey?.(({ id }) => server.serve(id));
    },
  };
}

/** The Vite plugin, for Vitest too. Its type names nothing of Vite's, so that it fits every version. */
const plugin: PluginFactory<{ name: string }> = asEntry((options) => viteHooks(new Session(options)));
export = plugin;
