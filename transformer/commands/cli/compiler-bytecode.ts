// A compile cache for the compiler alone, for a Node that has none.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { writeWhole } from "../../hosts/project/output.js";

const COMPILER = /^(.*[\\/]node_modules)[\\/]typescript[^\\/]*[\\/]lib[\\/]typescript\.js$/;
const DIGEST_BYTES = 20;

/** Call it before the compiler is loaded. */
export function cacheCompilerBytecode(): void {
  const loadScript = require.extensions[".js"];
  require.extensions[".js"] = (module, file) => {
    const packages = COMPILER.exec(file)?.[1];
    return packages ? loadCached(module, file, join(packages, ".cache/schema-of")) : loadScript(module, file);
  };
}

function loadCached(module: NodeJS.Module, file: string, folder: string): void {
  const source = readFileSync(file);
  const key = digestOf(source, Buffer.from(`${process.version} ${cachedDataVersionTag()}`));
  const entry = join(folder, `${key.toString("hex")}.bytecode`);
  const cachedData = readBytecode(entry);
  const script = new Script(Module.wrap(source.toString()), { filename: file, cachedData });
  const body = script.runInThisContext() as (...locals: unknown[]) => void;
  body.call(module.exports, module.exports, createRequire(file), module, file, dirname(file));
  // V8 compiles a function when it is first called, so only at the end does the script hold all that was needed.
  if (!cachedData || script.cachedDataRejected) process.once("exit", () => writeBytecode(entry, script));
}

/** V8 trusts bytecode blindly, so an entry starts with the digest of the rest. */
function readBytecode(entry: string): Buffer | undefined {
  try {
    const stored = readFileSync(entry);
    const bytecode = stored.subarray(DIGEST_BYTES);
    return digestOf(bytecode).equals(stored.subarray(0, DIGEST_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function writeBytecode(entry: string, script: Script): void {
  const bytecode = script.createCachedData();
  try {
    writeWhole(new Map([[entry, Buffer.concat([digestOf(bytecode), bytecode])]]));
  } catch {
    // A read-only install does without the cache.
  }
}

function digestOf(...parts: Buffer[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha1")).digest();
}
