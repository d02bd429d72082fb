// Projects for the frameworks' tests. They lie in this folder, so that they find the tools that are installed here.
import { spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import * as assert from "uvu/assert";
import { compilers, repository } from "../support/project.mjs";

export const installed = (path) => join(import.meta.dirname, "node_modules", path);

fs.mkdirSync(join(import.meta.dirname, "scratch"), { recursive: true });
const scratch = fs.mkdtempSync(join(import.meta.dirname, "scratch/run-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

const ENV = {
  ...process.env,
  NO_COLOR: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
};
const PATIENCE_MS = 120_000;

/** `files` maps paths to text or JSON. This package is copied in, as an install would. */
export function createProject(files, compiler = "5.9") {
  const root = fs.mkdtempSync(join(scratch, "project-"));
  const path = (file) => join(root, file);
  function write(file, content) {
    fs.mkdirSync(dirname(path(file)), { recursive: true });
    fs.writeFileSync(path(file), typeof content === "string" ? content : JSON.stringify(content, null, 2));
  }
  for (const part of ["dist", "package.json"])
    fs.cpSync(join(repository, part), path(`node_modules/schema-of/${part}`), { recursive: true });
  // The tools here bring other versions of our dependencies.
  fs.symlinkSync(join(repository, "node_modules"), path("node_modules/schema-of/node_modules"), "junction");
  fs.symlinkSync(
    join(repository, "node_modules", compilers[compiler]),
    path("node_modules/typescript"),
    "junction",
  );
  for (const [file, content] of Object.entries(files)) write(file, content);

  return {
    root,
    path,
    write,
    read: (file) => fs.readFileSync(path(file), "utf8"),
    remove: (file) => fs.rmSync(path(file), { recursive: true }),
    /** Runs a command to its end. `output` is both streams. */
    run([program, ...args], env) {
      const options = { cwd: root, encoding: "utf8", timeout: 300_000, env: { ...ENV, ...env } };
      const { status, stdout, stderr, error } = spawnSync(program, args, options);
      return { status, output: stripVTControlCharacters(`${stdout}${stderr}${error ?? ""}`) };
    },
    /** Runs a command for as long as `use` takes. `use` gets a function that gives the output since it last did. */
    async whileRunning([program, ...args], use) {
      const child = spawn(program, args, { cwd: root, env: ENV, detached: true });
      const closed = new Promise((resolve) => child.on("close", resolve));
      let output = "";
      for (const stream of [child.stdout, child.stderr])
        stream.setEncoding("utf8").on("data", (text) => (output += text));
      try {
        await use({ output: () => stripVTControlCharacters(output), clear: () => (output = "") });
      } finally {
        if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
        await closed;
      }
    },
  };
}

/** Waits until what `look` gives matches. `nudge` is called now and then, for a watcher that started late. */
export async function until(look, expected, nudge = () => {}) {
  const startedAt = Date.now();
  for (let nudges = 1; ; await delay(100)) {
    const seen = await look();
    if (expected.test(seen)) return;
    const waited = Date.now() - startedAt;
    assert.ok(waited < PATIENCE_MS, `Waited for ${expected}, and last saw:\n${seen.slice(-3000)}`);
    if (waited > nudges * 15_000) nudge(nudges++);
  }
}
