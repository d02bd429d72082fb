import { createRollupPlugin } from "unplugin";
import type { PluginFactory } from "./options.js";
import { commonHooks, pluginFactory } from "./plugin.js";
import { rollupHooks } from "./rollup-hooks.js";

/** The Rollup plugin. Its type names nothing of Rollup's, so that it fits every version. */
const plugin: PluginFactory<{ name: string }> = pluginFactory(
  (session) =>
    createRollupPlugin(() => ({ ...commonHooks(session), rollup: rollupHooks(session) }))(undefined) as {
      name: string;
    },
);
export = plugin;
