import type { UnpluginOptions } from "unplugin";
import type { PluginFactory, PluginOptions } from "./options.js";
import { Session } from "./session.js";

export const NAME = "schema-of";

export function pluginFactory<Plugin>(create: (session: Session) => Plugin): PluginFactory<Plugin> {
  const factory = (options?: PluginOptions) => create(new Session(options));
  return Object.assign(factory, { default: factory });
}

/** The hooks that unplugin carries to any bundler. Each bundler's file says why `transform` is not one. */
export function commonHooks(session: Session): UnpluginOptions {
  return { name: NAME, enforce: "pre", buildStart: () => session.refresh() };
}
