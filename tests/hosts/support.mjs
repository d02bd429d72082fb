import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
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

/** Starts a tool that keeps running. Always `stop()` it. */
export function start(project, args) {
  const child = spawn(process.execPath, args, { cwd: project.root, env: envFor(project, args) });
  const closed = new Promise((resolve) => child.on("close", resolve));
  let output = "";
  const onOutput = (listener) => {
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", listener);
  };
  onOutput((text) => (output += text));

  async function until(condition, what = condition) {
    for (const deadline = Date.now() + 240_000; !condition(output);) {
      assert.ok(Date.now() < deadline && child.exitCode === null, `Waited in vain for ${what}:\n${output}`);
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
  return {
    until,
    onOutput,
    /** Makes a change, and gives what the tool prints from then until it matches `end`. */
    async after(change, end) {
      const from = output.length;
      change();
      await until(() => end.test(output.slice(from)), end);
      return output.slice(from);
    },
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
