import type { RollupOptions } from "rollup";
import { asEntry, type PluginFactory } from "../session/options.js";
import { Session } from "../session/session.js";
import { rollupHooks } from "./rollup-hooks.js";

/** The plugin for rolldown and tsdown. They take Rollup's hooks, and have a root of their own. */
const plugin: PluginFactory<{ name: string }> = asEntry((options) => {
  const session = new Session(options);
  return {
    ...rollupHooks(session),
    buildStart({ cwd = session.root }: RollupOptions & { cwd?: string }) {
      session.root = cwd;
      session.refresh();
    },
  };
});
export = plugin;
