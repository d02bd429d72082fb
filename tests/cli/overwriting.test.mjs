import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "./support.mjs";

const TYPES = "export interface Config { port: number } export type Other = string;";

test("a file that is not a schema is kept, and nothing else is written", () => {
  const project = cliProject({ "src/c.ts": TYPES });
  for (const text of [
    '{"port":8080}',
    '{ "$schema": "./Config.schema.json", "port": 1 }',
    '{ "type": "module" }',
    '{ "type": "string", "name": "title" }',
    '{\n  "title": "My site"\n}\n',
    '{ "items": [{ "sku": "a" }] }',
    '{ "properties": { "color": "red" } }',
    '{ "items": [] }',
    '{ "format": "csv", "pattern": "*.csv" }',
    '{ "minimum": 1, "maximum": 5 }',
    '{ "dependencies": {} }',
    "[1]",
    "port: 8080",
  ]) {
    project.write("src/Config.json", text);
    const before = project.snapshot();
    ends(
      project.cli("generate", "src/c.ts", "-o", "src"),
      1,
      "src/Config.json, which is not a schema",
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
  ends(generate(), 1, "src/Config.json, which the program reads");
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
  ends(
    project.cli("generate", "src", "--bundle", "api.json", "--target", "openapi-3.1"),
    1,
    "is not a schema",
  );
  ends(project.cli("generate", "src", "--bundle", "src/c.ts", "--force"), 1, "the project's own files");
  assert.equal([project.json("api.json"), project.read("src/c.ts")], [api, TYPES]);
});

test.run();
