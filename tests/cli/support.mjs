import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as assert from "uvu/assert";
import { createProject, repository } from "../support/project.mjs";

export const BIN = join(repository, "dist/transformer/commands/cli/main.js");

/** A project with a `cli` function. It is on TypeScript 7 and a small library, which start the fastest. */
export function cliProject(files, { compiler = "7", compilerOptions, ...rest } = {}) {
  const project = createProject(files, {
    compiler,
    compilerOptions: { lib: ["es5"], ...compilerOptions },
    ...rest,
  });
  return {
    ...project,
    cli: (...args) => project.node([BIN, ...args]),
    cliIn: (folder, ...args) => project.node([BIN, ...args], { cwd: project.path(folder) }),
    json: (file) => JSON.parse(project.read(file)),
    /** The bytes of every file under a folder, by path. */
    snapshot: (folder = ".") => Object.fromEntries(filesUnder(project.path(folder))),
  };
}

function filesUnder(root, folder = root) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : filesUnder(root, path);
    return entry.isFile() ? [[relative(root, path).replaceAll("\\", "/"), readFileSync(path, "latin1")]] : [];
  });
}

/** Asserts a run's exit code and what its output matches, and gives the run. */
export function ends(run, status, ...patterns) {
  assert.is(run.status, status, `exit code ${run.status}, not ${status}:\n${run.output}`);
  for (const pattern of patterns) assert.match(run.output, pattern, `${pattern} is not in:\n${run.output}`);
  return run;
}

/** Runs a command that does not end, for as long as `work` takes. `until` waits for a condition. */
export async function whileRunning(project, args, work) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd: project.root });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const until = async (holds) => {
    for (const deadline = Date.now() + 120_000; !holds(output); await delay(25)) {
      assert.ok(Date.now() < deadline && child.exitCode === null, `waited in vain for ${holds}:\n${output}`);
    }
  };
  try {
    await work(until);
  } finally {
    child.kill();
  }
}
