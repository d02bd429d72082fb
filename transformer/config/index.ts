import type { ProjectOptions } from "./options.js";

export type { ProjectOptions };
export type { Decorator, HookContext, MemberAnswer, MemberInfo, Module, TypeInfo } from "./module.js";

/** Gives the default export of `schema-of.config.ts` its type. */
export function defineConfig(options: ProjectOptions): ProjectOptions {
  return options;
}
