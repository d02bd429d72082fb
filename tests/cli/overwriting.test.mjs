import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, cliProject, ends } from "./support.mjs";

const TYPES = "export interface Config { port: number } export type Other = string;";

const MANIFEST = ".schema-of-manifest";

const namesIn = (project) =>
  Object.keys(project.snapshot("out"))
    .filter((name) => name !== MANIFEST)
    .sort();

test("a file that somebody else wrote is kept, and nothing else is written", () => {
  const project = cliProject({ "src/c.ts": TYPES });
  for (const text of [
    '{"port":8080}',
    '{ "$schema": "./Config.schema.json", "port": 1 }',
    '{ "type": "object", "properties": { "port": { "type": "integer" } } }',
    `${JSON.stringify({ $schema: "http://json-schema.org/draft-07/schema#", type: "object" }, null, 2)}\n`,
    '{\n  "title": "My site"\n}\n',
    "[1]",
    "port: 8080",
  ]) {
    project.write("src/Config.json", text);
    const before = project.snapshot();
    ends(
      project.cli("generate", "src/c.ts", "-o", "src"),
      1,
      "src/Config.json, which schema-of did not write",
      "--force",
    );
    assert.equal(project.snapshot(), before, text);
  }
  ends(project.cli("generate", "src/c.ts", "-o", "src", "--force"), 0);
  assert.is(project.json("src/Config.json").type, "object");
});

test("a schema that the program reads is kept, unless an earlier run wrote it", () => {
  const project = cliProject(
    {
      "src/c.ts": `import "./use.js"; ${TYPES}`,
      "src/use.ts": 'export { type } from "./Config.json";',
      "src/Config.json": '{ "type": "object" }',
    },
    { compilerOptions: { resolveJsonModule: true } },
  );
  const generate = (...more) => project.cli("generate", "src/c.ts", "-o", "src", ...more);
  ends(generate(), 1, "src/Config.json, which schema-of did not write");
  ends(generate("--force"), 0);
  ends(generate("--target", "draft-04"), 0, "Wrote 2 schemas");
});

test("what an earlier run wrote is replaced, under any target and after a merge conflict", () => {
  const project = cliProject({ "src/c.ts": `${TYPES} /** Anything. */ export type Any = unknown;` });
  const generate = (...more) => ends(project.cli("generate", "src", "-o", "out", ...more), 0);
  generate("--target", "openapi-3.0");
  project.write("src/c.ts", "export type Config = 1; export type Other = 1; export type Any = 1;");
  generate("--target", "openapi-3.1");
  generate();
  project.write("out/Any.json", project.read("out/Any.json").replace('  "type"', '<<<<<<< HEAD\n  "type"'));
  assert.match(generate().output, "Wrote 1 schema ");
});

test("a bundle does not replace an OpenAPI document that has paths", () => {
  const api = { openapi: "3.1.0", info: { title: "Shop", version: "1" }, paths: { "/": {} } };
  const project = cliProject({ "src/c.ts": TYPES, "api.json": api });
  ends(project.cli("generate", "src", "--bundle", "api.json", "--target", "openapi-3.1"), 1, "did not write");
  ends(project.cli("generate", "src", "--bundle", "src/c.ts", "--force"), 1, "the project's own files");
  assert.equal([project.json("api.json"), project.read("src/c.ts")], [api, TYPES]);
});

test("the file of a type that is renamed, hidden or deleted is reported, and then removed", () => {
  const project = cliProject({ "src/c.ts": TYPES, "src/d.ts": "export type D = 1;", "out/notes.json": "[]" });
  const generate = (...more) => project.cli("generate", "src", "-o", "out", ...more);
  ends(generate(), 0);
  project.write("src/c.ts", "export interface Settings { port: number } type Other = string;");
  project.remove("src/d.ts");
  ends(generate("--check"), 1, ...["Config", "Other", "D"].map((it) => `out/${it}.json must be removed`));

  project.write("out/D.json", { const: 2 });
  const before = project.snapshot();
  ends(generate(), 1, "out/D.json has lost its source, but was edited");
  assert.equal(project.snapshot(), before);
  ends(generate("--force"), 0, "Removed out/Config.json");
  assert.equal(namesIn(project), ["Settings.json", "notes.json"]);
  ends(generate("--check"), 0);
});

test("a formatter may run over the files, but one that is rewritten by hand is kept", () => {
  const project = cliProject({ "src/c.ts": TYPES });
  const generate = () => project.cli("generate", "src", "-o", "out");
  ends(generate(), 0);
  for (const name of namesIn(project))
    project.write(`out/${name}`, JSON.stringify(project.json(`out/${name}`)));
  project.write(`out/${MANIFEST}`, project.read(`out/${MANIFEST}`).replaceAll("\n", "\r"));
  ends(project.cli("generate", "src", "-o", "out", "--check"), 0);
  project.write("src/c.ts", "export type Config = string[];");
  ends(generate(), 0, "Removed out/Other.json");
  project.write("out/Config.json", { type: "integer" });
  ends(generate(), 1, "was edited by hand");
});

test("runs that share a folder leave each other's files alone, even at the same time", async () => {
  const project = cliProject({ "src/c.ts": TYPES, "src/d.ts": "export type D = 1;" });
  const runs = [["src/c.ts", "-t", "C*"], ["src/c.ts", "-t", "Other"], ["src/d.ts"]].map((args) => [
    "generate",
    ...args,
    "-o",
    "out",
  ]);
  await Promise.all(
    runs.map((args) => once(spawn(process.execPath, [BIN, ...args], { cwd: project.root }), "exit")),
  );
  assert.equal(namesIn(project), ["Config.json", "D.json", "Other.json"]);
  for (const name of namesIn(project)) assert.match(project.read(`out/${MANIFEST}`), name);

  project.write("src/d.ts", "export type E = 1;");
  ends(project.cli(...runs[0], "--check"), 0);
  ends(project.cli(...runs[2]), 0);
  assert.equal(namesIn(project), ["Config.json", "E.json", "Other.json"]);
});

test("a folder without a manifest is taken over as it is", () => {
  const project = cliProject({ "src/c.ts": TYPES });
  const generate = (...more) => project.cli("generate", "src", "-o", "out", ...more);
  ends(generate(), 0);
  project.remove(`out/${MANIFEST}`);
  ends(generate("--check"), 0, "Run once without --check");
  project.write("src/c.ts", "/** @minProperties 1 */ export interface Config { host?: string }");
  ends(generate(), 0, "Wrote 1 schema", "No run is known to write out/Other.json");
  project.write("src/c.ts", "export type New = 1;");
  ends(generate(), 0);
  assert.equal(namesIn(project), ["New.json", "Other.json"]);
});

test("the temporary files of a killed run are removed", () => {
  const { pid } = spawnSync(process.execPath, ["--version"]);
  const leftovers = [0, "lock"].map((label) => [`out/.schema-of-${pid}-${label}.tmp`, "{"]);
  const project = cliProject({ "src/c.ts": TYPES, ...Object.fromEntries(leftovers) });
  ends(project.cli("generate", "src", "-o", "out"), 0);
  assert.equal(namesIn(project), ["Config.json", "Other.json"]);
});

test.run();
