import type { ProjectOptions } from "../../config/options.js";

/** The options of a bundler plugin, which win over the project's own. */
export interface PluginOptions extends ProjectOptions {
  /** A tsconfig or its folder. The default is the nearest tsconfig.json from the bundler's root upwards. */
  project?: string;
}

/** What each bundler's entry point exports, so that `import` and `require` both find the function. */
export interface PluginFactory<Plugin> {
  (options?: PluginOptions): Plugin;
  default: (options?: PluginOptions) => Plugin;
}
