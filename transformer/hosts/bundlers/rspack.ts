import { resolve } from "node:path";
import { digest } from "../project/fingerprint.js";
import { findTsconfig } from "../project/tsconfig.js";
import { asEntry, NAME, type PluginFactory } from "../session/options.js";
import { RootListing } from "../session/root-listing.js";
import { checkOptions } from "../session/session.js";
import { loaderRule } from "./loader-rule.js";

type Cache = boolean | { type?: string; version?: string } | undefined;

interface RspackCompiler {
  context: string;
  hooks: Record<"watchRun" | "watchClose", { tap(name: string, callback: () => void): void }>;
  watching?: { invalidateWithChangesAndRemovals?(changed: Set<string>, removed: Set<string>): void };
  options: { module: { rules: object[] }; cache?: Cache; experiments?: { cache?: Cache } };
}

/** The plugin for rspack and Rsbuild. Its type names nothing of theirs, so that it fits every version. */
const plugin: PluginFactory<{ apply(compiler: object): void }> = asEntry((options = {}) => {
  checkOptions(options);
  return {
    apply(compiler) {
      const { context, hooks, options: config } = compiler as RspackCompiler;
      config.module.rules.push(loaderRule({ ...options, host: { findsNewFiles: true } }));
      const listing = new RootListing(options.project, context);
      // Every module depends on the tsconfig.
      const rebuild = () => {
        const tsconfig = resolve(findTsconfig(options.project, context) ?? context);
        (compiler as RspackCompiler).watching?.invalidateWithChangesAndRemovals?.(
          new Set([tsconfig]),
          new Set(),
        );
      };
      hooks.watchRun.tap(NAME, () => listing.watch(rebuild));
      hooks.watchClose.tap(NAME, () => listing.stop());
      // What no module can depend on goes into the version of the cache on disk.
      for (const cache of [config.cache, config.experiments?.cache]) {
        if (typeof cache !== "object" || cache.type !== "persistent") continue;
        const ours = digest(JSON.stringify([options, listing.text()]));
        cache.version = `${cache.version ?? ""} ${ours}`;
      }
    },
  };
});
export = plugin;
