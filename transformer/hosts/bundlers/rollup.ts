import { asEntry, type PluginFactory } from "../session/options.js";
import { Session } from "../session/session.js";
import { rollupHooks } from "./rollup-hooks.js";

/** The Rollup plugin. Its type names nothing of Rollup's, so that it fits every version. */
const plugin: PluginFactory<{ name: string }> = asEntry((options) => rollupHooks(new Session(options)));
export = plugin;
