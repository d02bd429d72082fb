import { readFileSync } from "node:fs";
import { remember } from "../../memoize.js";
import { asEntry, hasOwnModules, NAME, type PluginFactory, type PluginOptions } from "../session/options.js";
import { codeOrThrow } from "../session/rewrite.js";
import { StoredSession } from "../session/stored-session.js";
import { BunWatchList } from "./bun-watch.js";

interface BunBuilder {
  /** Only `Bun.build` has it. */
  config?: object;
  onLoad(
    which: { filter: RegExp },
    load: (module: { path: string }) => { contents: string; loader: string } | undefined,
  ): void;
}

type BunPlugin = { name: string; setup(build: object): void };

/** A script may build many times, and the builds share a program. */
const sessions = new Map<unknown, StoredSession>();

function setup(build: BunBuilder, options: PluginOptions): void {
  const root = process.cwd();
  const key = hasOwnModules(options) ? options : JSON.stringify([root, options]);
  const session = remember(sessions, key, () => new StoredSession(options, { root }));
  session.refresh();
  const isWatching = !build.config && process.execArgv.some((flag) => flag === "--watch" || flag === "--hot");
  const watchList = isWatching ? new BunWatchList(root) : undefined;
  if (watchList) session.watchForNewFiles(() => watchList.restart());
  const loaded = new Set<string>();

  build.onLoad({ filter: /\.(?:[cm]?ts|tsx)$/ }, ({ path }) => {
    // A file comes a second time only after a change.
    if (loaded.has(path)) {
      session.refresh();
      loaded.clear();
    }
    loaded.add(path);
    const text = readFileSync(path, "utf8");
    const transformed = session.transform(path, text);
    watchList?.add([path, ...session.watchedPaths()]);
    const code = codeOrThrow(transformed);
    // A bundle's other plugins may want the file. At run time, Bun insists on an answer.
    if (code === undefined && build.config) return undefined;
    return { contents: code ?? text, loader: path.endsWith("x") ? "tsx" : "ts" };
  });
}

function pluginFor(options: PluginOptions = {}): BunPlugin {
  return { name: NAME, setup: (build) => setup(build as BunBuilder, options) };
}

// As a preload, this module applies itself to all that Bun loads after it.
(globalThis as { Bun?: { plugin(plugin: BunPlugin): void } }).Bun?.plugin(pluginFor());

/** The plugin for `Bun.build`. */
const plugin: PluginFactory<BunPlugin> = asEntry(pluginFor);
export = plugin;
