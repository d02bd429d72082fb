// Builds one project with `schema-of build` and its twin with the real `tsc`.
import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join, relative } from "node:path";
import { COMMAND, createProject, tsconfig } from "../support/project.mjs";

export { tsconfig };

function run(project, args) {
  const child = spawn(process.execPath, args, { cwd: project.root, timeout: 300_000 });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text) => (output += text));
  const done = new Promise((resolve) =>
    child.on("close", (status) => resolve({ status, output: output.replaceAll(project.root, "") })),
  );
  return { child, done, output: () => output };
}

export const build = (project, ...args) => run(project, [COMMAND, "build", ...args]).done;
export const tsc = (project, ...args) => run(project, ["node_modules/typescript/bin/tsc", ...args]).done;

/** The text of every file outside `node_modules`, by its path. */
export function filesOf(project, folder = project.root) {
  const files = {};
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile())
      files[relative(project.root, path).replaceAll("\\", "/")] = fs.readFileSync(path, "utf8");
    else if (entry.name !== "node_modules") Object.assign(files, filesOf(project, path));
  }
  return files;
}

export async function buildTwins(files, settings, tscArgs = []) {
  const [project, twin] = [createProject(files, settings), createProject(files, settings)];
  const [ours, theirs] = await Promise.all([build(project), tsc(twin, ...tscArgs)]);
  return { project, ours: { ...ours, files: filesOf(project) }, theirs: { ...theirs, files: filesOf(twin) } };
}

/** Runs `work` beside `schema-of build --watch`. It is given `after(change)`, which waits until `isDone` holds between builds. */
export async function watching(project, work) {
  const { child, done, output } = run(project, [COMMAND, "build", "--watch"]);
  async function after(change, isDone = () => true) {
    const seen = output().length;
    change();
    for (const deadline = Date.now() + 120_000; ; await new Promise((resolve) => setTimeout(resolve, 25))) {
      const fresh = output().slice(seen);
      if (fresh.endsWith("Watching for file changes.\n") && isDone(fresh)) return fresh;
      if (child.exitCode !== null || Date.now() > deadline)
        throw new Error(`The watch never got there:\n${output()}`);
    }
  }
  try {
    await after(() => {});
    await work(after);
  } finally {
    child.kill();
    await done;
  }
}

/** A project in `lib` for others to refer to, whose declarations have no comments. */
export function library(sources, options = {}) {
  return {
    "lib/tsconfig.json": tsconfig({ composite: true, removeComments: true, ...options }),
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`lib/src/${name}`, text])),
  };
}

/** What a built CommonJS file exports. It can import nothing, so a call that was left in it throws. */
export function exportsOf(project, file = "dist/main.js", imports = {}) {
  const exports = {};
  new Function("exports", "require", project.read(file))(exports, (name) => imports[name]);
  return exports;
}

/** When each output file was last written. */
export function timesOf(project) {
  const outputs = Object.keys(filesOf(project)).filter((path) => path.includes("dist/"));
  return Object.fromEntries(outputs.map((path) => [path, fs.statSync(project.path(path)).mtimeMs]));
}
