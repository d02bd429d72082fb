// The programs that the tests need beside the Node that runs them. Run by itself, this fetches what is missing.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";

const packages = join(import.meta.dirname, "node_modules");

/** The makers' packages hold one program for each platform. */
const binary = (pattern) => globSync(pattern, { cwd: packages, absolute: true }).sort()[0];

export const BUN = binary("{@oven/*/bin/bun{,.exe},bun/bin/bun.exe}");
export const DENO = binary("@deno/*/deno{,.exe}");

/** Node 24 or later: the one that `NODE_24` names, or this one, or else conda-forge's. */
export const NODE_24 =
  process.env.NODE_24 ?? (parseInt(process.versions.node) >= 24 ? process.execPath : fromCondaForge("24"));

/** A Node on which tsx still uses asynchronous hooks. */
export const olderNode = () => process.env.NODE_22_17 ?? fromCondaForge("22.17");

function fromCondaForge(version) {
  const prefix = join(packages, `.cache/node-${version}`);
  const node = join(prefix, "bin/node");
  try {
    if (!existsSync(node))
      execFileSync("micromamba", [
        "create",
        "-y",
        "-q",
        "-p",
        prefix,
        "-c",
        "conda-forge",
        `nodejs=${version}`,
      ]);
  } catch (cause) {
    throw new Error(
      `These tests need Node ${version}. Name it in NODE_${version.replace(".", "_")}, or install micromamba.`,
      { cause },
    );
  }
  return node;
}
