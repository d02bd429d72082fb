import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as assert from "uvu/assert";
import { repository } from "../support/project.mjs";

/** The script of an installed tool. */
export const tool = (path) => join(repository, "node_modules", path);

export const TSPC = tool("ts-patch/bin/tspc.js");
export const TTSC = tool("ttypescript/bin/tsc");

function envFor(project, [script]) {
  return {
    ...process.env,
    // ts-patch is linked in from elsewhere, and would not find the project's compiler.
    TSP_COMPILER_TS_PATH: fs.realpathSync(project.path("node_modules/typescript")),
    // In a shared cache, version 3 would run a compiler that version 4 has patched.
    ...(script.includes("ts-patch-4") && { TSP_CACHE_DIR: tool(".cache/ts-patch-4") }),
  };
}

export function run(project, args) {
  return project.node(args, { env: envFor(project, args) });
}

export function succeeds(project, args) {
  const { status, output } = run(project, args);
  assert.is(status, 0, output);
  return output;
}

export function fails(project, args, ...expected) {
  const { status, output } = run(project, args);
  assert.ok(status > 0, `It should have failed:\n${output}`);
  for (const text of expected) assert.match(output, text, `No ${text} in:\n${output}`);
  return output;
}

/** What a built program prints, as JSON. */
export function printed(project, file = "dist/main.js") {
  return JSON.parse(succeeds(project, [file]));
}

/** A call in `main.ts` whose type leads to `address.ts`, two imports away. */
export const farTypes = {
  "src/main.ts": `import { schemaOf } from "schema-of";
import type { User } from "./user.js";
declare const console: { log(text: string): void };
console.log(JSON.stringify(schemaOf<User>()));
`,
  "src/user.ts": `import type { Address } from "./address.js";\nexport interface User { address: Address }\n`,
  "src/address.ts": address("city"),
};

export function address(member) {
  return `export interface Address { ${member}: string }\n`;
}

/** An `address.ts` that the compiler has nothing against, and that has no schema. */
export const FAULT = "export interface Address { zip: Promise<string> }\n";
export const FAULT_MESSAGE = /src\/main\.ts\(4,28\): error .*SO101: User\.address\.zip/;

const PATIENCE_MS = 240_000;
const SILENCE_MS = 20_000;

/** Starts a tool that keeps running. Always `stop()` it. */
export function start(project, args) {
  const child = spawn(process.execPath, args, { cwd: project.root, env: envFor(project, args) });
  const closed = new Promise((resolve) => child.on("close", resolve));
  let output = "";
  let activeAt = Date.now();
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      activeAt = Date.now();
    });
  }

  async function until(condition, what = condition, onSilence = () => {}) {
    for (const deadline = Date.now() + PATIENCE_MS; !condition(output); await delay(25)) {
      assert.ok(Date.now() < deadline && child.exitCode === null, `Waited in vain for ${what}:\n${output}`);
      if (Date.now() - activeAt > SILENCE_MS) onSilence();
    }
  }

  // `tsc` and Rollup report a build before they start to watch its files, and miss an edit in between.
  // Such an edit is made again. The limit keeps this from hiding a plugin that is always one edit behind.
  let retriesLeft = 2;

  return {
    until,
    /** Makes a change, and waits until `condition` holds for what the tool prints from then on. */
    after(change, condition, what = condition) {
      const from = output.length;
      function make() {
        change();
        activeAt = Date.now();
      }
      make();
      const retry = () => retriesLeft-- > 0 && make();
      return until(() => condition(output.slice(from)), what, retry);
    },
    stdout: child.stdout,
    stop: () => (child.kill(), closed),
  };
}

/** When each file in a folder was last written. */
export function writeTimes(project, folder) {
  const names = fs.readdirSync(project.path(folder), { recursive: true }).sort();
  return Object.fromEntries(
    names.map((name) => [name, fs.statSync(project.path(join(folder, name))).mtimeMs]),
  );
}
