// The plans that `schema-of/register` keeps on disk.
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { changingProject, fault, otherChanges, threeEdits } from "../hosts/freshness.mjs";
import { createProject, installed, until } from "./project.mjs";
import { NODE_24 } from "./runtimes.mjs";
import { sources, tsconfig } from "./scenario.mjs";

const PROBE = `process.on("exit", () => {
  const loaded = Object.keys(require.cache).some((file) => /mapper|typescript/.test(file));
  console.error(loaded ? "cold" : "warm");
});`;

async function start(project, args = ["src/main.ts"], env = {}) {
  const command = ["--require", "./probe.cjs", "--import", "schema-of/register", ...args];
  const options = { cwd: project.root, env: { ...process.env, ...env } };
  const { stdout, stderr } = await promisify(execFile)(NODE_24, command, options).catch((error) => error);
  return { stdout, stderr, isWarm: /^warm$/m.test(stderr) };
}

const create = (files) =>
  createProject(
    {
      ...sources(),
      "probe.cjs": PROBE,
      "package.json": { type: "module" },
      "tsconfig.json": tsconfig(),
      ...files,
    },
    "7",
  );

/** Starts twice. The second start must come from the cache, and say the same. */
async function says(project, expected, args, env) {
  const [first, second] = [await start(project, args, env), await start(project, args, env)];
  assert.match(first.stdout, expected, first.stdout + first.stderr);
  assert.equal([second.stdout, second.isWarm], [first.stdout, true]);
}

for (const compiler of ["5.9", "7"]) {
  test(`every kind of change arrives through a warm cache on TypeScript ${compiler}`, async () => {
    const project = changingProject({ compiler });
    project.write("probe.cjs", PROBE);
    const run = () => start(project, ["--import", installed("tsx/dist/loader.mjs"), "src/main.ts"]);
    for (const { name, make, check } of [...threeEdits, ...otherChanges]) {
      make(project);
      const [first, second] = [await run(), await run()];
      check(JSON.parse(first.stdout));
      assert.is(second.stdout, first.stdout, name);
      // Hooks of the user's may read anything, so nothing that they make is kept.
      assert.is(second.isWarm, !fs.existsSync(project.path("schema-of.config.mjs")), name);
    }
    project.remove("schema-of.config.mjs");
    fault.make(project);
    for (const { stderr } of [await run(), await run()]) assert.match(stderr, fault.message);
  });
}

test("files with new times and the same content still hit", async () => {
  const project = create();
  await start(project);
  for (const [file, text] of Object.entries(sources())) project.write(file, text);
  assert.ok((await start(project)).isWarm);
});

test("an import that comes to lead elsewhere is followed", async () => {
  const address = (member) => `export interface Address { ${member}: string }`;
  const project = create({
    "tsconfig.json": tsconfig({}, { include: undefined, files: ["src/main.ts"] }),
    "src/address.ts": `export type { Address } from "../types/address";`,
    "types/address/index.ts": address("first"),
    "store/one/index.d.ts": address("linked"),
    "store/one/other.d.ts": address("other"),
    "store/two/index.d.ts": address("relinked"),
  });
  await says(project, "saw first");
  project.write("types/address.ts", address("second"));
  await says(project, "saw second");

  fs.symlinkSync(project.path("store/one"), project.path("node_modules/places"));
  project.write("src/address.ts", `export type { Address } from "places";`);
  await says(project, "saw linked");
  project.write("store/one/package.json", { types: "other.d.ts" });
  await says(project, "saw other");
  fs.unlinkSync(project.path("node_modules/places"));
  fs.symlinkSync(project.path("store/two"), project.path("node_modules/places"));
  await says(project, "saw relinked");
});

test("a config file may read the environment, and warnings are repeated", async () => {
  const project = create({
    "schema-of.config.ts": `export default { target: process.env.DRAFT, mode: "relaxed" };`,
    "src/main.ts": `import { schemaOf } from "schema-of";\nconsole.log(schemaOf<{ id: symbol }>().$schema);`,
  });
  for (const DRAFT of ["draft-06", "draft-04"]) await says(project, DRAFT, undefined, { DRAFT });
  assert.match((await start(project, undefined, { DRAFT: "draft-04" })).stderr, /warning SO101[^]*warm/);
});

test("a damaged entry is made again, and a folder that cannot be written is no error", async () => {
  const project = create();
  await start(project);
  const folder = "node_modules/.cache/schema-of";
  const [entry] = fs.readdirSync(project.path(folder)).map((name) => `${folder}/${name}`);
  for (const damage of [
    (text) => text.slice(0, 500),
    (text) => text.replaceAll("street", "stolen"),
    () => "{}",
    () => "",
  ]) {
    project.write(entry, damage(project.read(entry)));
    await says(project, "saw street and street, true");
  }
  project.remove(folder);
  project.write(folder, "a file in the way");
  assert.match((await start(project)).stdout, "saw street and street, true");
});

test("processes that start together all get their schemas, and leave one sound entry", async () => {
  const project = create();
  for (const { stdout } of await Promise.all([1, 2, 3, 4].map(() => start(project))))
    assert.match(stdout, "saw street and street, true");
  assert.ok((await start(project)).isWarm);
  assert.is(fs.readdirSync(project.path("node_modules/.cache/schema-of")).length, 1);
});

test("a server that never exits leaves its plans too", async () => {
  const project = create({ "src/server.ts": `import "./main.ts";\nsetInterval(() => {}, 1000);` });
  const folder = project.path("node_modules/.cache/schema-of");
  await project.whileRunning([NODE_24, "--import", "schema-of/register", "src/server.ts"], () =>
    until(() => (fs.existsSync(folder) ? fs.readdirSync(folder).join() : ""), /plans-/),
  );
  assert.ok((await start(project)).isWarm);
});

test.run();
