import type { ProjectOptions } from "../../config/options.js";

/** What we are called among a tool's plugins. */
export const NAME = "schema-of";

/** The options of a host, which win over the project's own. */
export interface PluginOptions extends ProjectOptions {
  /** A tsconfig or its folder. The default is the nearest tsconfig.json from the tool's root upwards. */
  project?: string;
}

/** Whether options list a module of the user's own, whose hooks can be neither stored nor sent as JSON. */
export function hasOwnModules(options: ProjectOptions | undefined): boolean {
  return options?.modules?.some((entry) => typeof entry === "object" && !("use" in entry)) ?? false;
}

/** A function that is also its own `default`, so that `import` and `require` both find it. */
export type WithDefault<Exported> = Exported & { default: Exported };

export type PluginFactory<Plugin> = WithDefault<(options?: PluginOptions) => Plugin>;

export function asEntry<Exported extends object>(exported: Exported): WithDefault<Exported> {
  return Object.assign(exported, { default: exported });
}
