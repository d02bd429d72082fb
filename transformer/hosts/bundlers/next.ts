import { resolve } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { findUpwards } from "../project/paths.js";
import { asEntry, type WithDefault, hasOwnModules, type PluginOptions } from "../session/options.js";
import { RootListing } from "../session/root-listing.js";
import { checkOptions } from "../session/session.js";
import { LOADER } from "./loader-rule.js";
import webpackPlugin from "./webpack.js";

interface WebpackConfig {
  plugins?: unknown[];
}

/** The part of Next's config that we use. */
interface NextConfig {
  distDir?: string;
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
}

const SOURCES = "*.{ts,tsx,mts,cts,js,jsx,mjs}";

/** Adds schema-of to a Next.js config, or to a function or promise that gives one, for Turbopack and webpack. */
function withSchemaOf<Config extends object>(config: Config, options: PluginOptions = {}): Config {
  if (typeof config === "function")
    return (async (...phase: unknown[]) =>
      withSchemaOf(await (config as (...phase: unknown[]) => object)(...phase), options)) as Config;
  if (config instanceof Promise) return config.then((given) => withSchemaOf(given, options)) as Config;

  checkOptions(options);
  if (hasOwnModules(options)) {
    const cure = "List it in schema-of.config.ts instead.";
    fail(
      Code.badOption,
      `Turbopack passes options as JSON, so withSchemaOf cannot take a module's hooks. ${cure}`,
    );
  }
  const { distDir = ".next", turbopack, webpack } = (config ?? {}) as NextConfig;
  const listing = new RootListing(options.project, process.cwd());
  if (process.env.NODE_ENV === "development") listing.watch(() => listing.save());
  const host = { output: resolve(distDir), findsNewFiles: true, listing: listing.save() };
  const loaders = [{ loader: LOADER, options: JSON.parse(JSON.stringify({ ...options, host })) }];
  return {
    ...config,
    turbopack: { ...turbopack, rules: { ...turbopack?.rules, [SOURCES]: turbopackRule(loaders) } },
    webpack(given: WebpackConfig, context: unknown) {
      const made = webpack?.(given, context) ?? given;
      return { ...made, plugins: [...(made.plugins ?? []), webpackPlugin(options)] };
    },
  };
}

function turbopackRule(loaders: object[]): object {
  const manifest = findUpwards(process.cwd(), "node_modules/next/package.json");
  // Packages are "foreign". Version 16 changed how a rule leaves them out.
  if (manifest && parseInt((require(manifest) as { version: string }).version) < 16)
    return { foreign: false, default: { loaders } };
  return { condition: { not: "foreign" }, loaders };
}

const entry: WithDefault<typeof withSchemaOf> = asEntry(withSchemaOf);
export = entry;
