import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { COMMAND, createProject, repository } from "../support/project.mjs";

const CACHE = "node_modules/.cache/schema-of";
const COMPILER = "node_modules/typescript/lib/typescript.js";

// A compiler of its own, so that no other test shares the cache.
const project = createProject({ "src/main.ts": "export interface User { id: string }" });
project.remove("node_modules/typescript");
cpSync(join(repository, "node_modules/typescript"), project.path("node_modules/typescript"), {
  recursive: true,
});

function generate() {
  const { status, stdout, stderr } = project.node([COMMAND, "generate", "src/main.ts", "--type", "User"]);
  assert.is(status, 0, stderr);
  assertVerdicts(JSON.parse(stdout), { accept: [{ id: "a" }], reject: [{ id: 1 }] });
  return stderr;
}

const entries = () =>
  existsSync(project.path(CACHE)) ? readdirSync(project.path(CACHE)).map((name) => `${CACHE}/${name}`) : [];

test("the compiler's bytecode is kept once, and a damaged entry is replaced", () => {
  generate();
  if (Module.enableCompileCache) return assert.equal(entries(), [], "Node's own cache serves");
  const [entry] = entries();
  const { mtimeMs } = statSync(project.path(entry));
  generate();
  assert.is(statSync(project.path(entry)).mtimeMs, mtimeMs);

  const damaged = readFileSync(project.path(entry)).fill(7, 5000, 900_000);
  project.write(entry, damaged);
  generate();
  assert.equal(entries(), [entry]);
  assert.not.ok(readFileSync(project.path(entry)).equals(damaged));
});

test("an edit of the compiler that keeps its length is seen", () => {
  const source = project.read(COMPILER);
  for (const word of ["one", "two"]) {
    project.write(COMPILER, `${source}\nconsole.error("${word}");`);
    assert.is(generate().trim(), word);
  }
});

test("a cache that cannot be written is done without", () => {
  project.write(`${CACHE}/any`, "");
  project.remove(CACHE);
  project.write(CACHE, "a file in the folder's place");
  generate();
});

test.run();
