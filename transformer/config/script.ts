import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { createJiti } from "jiti";
import * as configEntry from "./index.js";

/**
 * Runs a TypeScript or JavaScript file and gives its exports. It and every file that it loads from outside
 * `node_modules` come through `read` and run afresh, where Node's own cache would keep the old ones.
 */
export function runScript(entry: string, read: (file: string) => string): unknown {
  const packages = join(dirname(entry), "node_modules");
  // Transpiling costs more than most builds' schemas do. The cache is keyed by a file's text.
  const fsCache = existsSync(packages) && join(packages, ".cache", "schema-of");
  const settings = { fsCache, interopDefault: true, tryNative: false };
  const cache: ReturnType<typeof createJiti>["cache"] = {};

  function run(file: string): unknown {
    const started = cache[file];
    if (started) return started.exports;
    if (file.endsWith(".json")) return JSON.parse(read(file));
    const usual = createJiti(file, settings);
    const load = (id: string): unknown => {
      if (id === "schema-of/config") return configEntry;
      const path = usual.resolve(id);
      return isOwnSource(path) ? run(path) : usual(id);
    };
    const virtualModules = new Proxy({}, { has: () => true, get: (_, id: string) => load(id) });
    const intercepting = createJiti(file, { ...settings, moduleCache: false, virtualModules });
    intercepting.evalModule(read(file), { filename: file, forceTranspile: true, cache });
    return cache[file]!.exports;
  }
  return run(entry);
}

function isOwnSource(path: string): boolean {
  return isAbsolute(path) && /\.(?:[cm]?[jt]sx?|json)$/.test(path) && !/[\\/]node_modules[\\/]/.test(path);
}
