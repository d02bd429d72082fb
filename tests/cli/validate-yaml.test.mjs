import { symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, cliProject, ends } from "./support.mjs";

const SCHEMAS = {
  "schemas/service.yaml": `type: object
additionalProperties: false
properties:
  name: { type: string }
  ports: { type: array, items: { $ref: "./port.yml" } }
  base: true
`,
  "schemas/port.yml": "type: integer",
};

const validate = (files, ...args) =>
  cliProject({ ...SCHEMAS, ...files }).cli("validate", "--schema", "schemas/service.yaml", ...args);

test("each document of a file is checked, with lines and columns", () => {
  const text = `name: no # a string in YAML 1.2
---
name: 2001-01-01
ports:
  - 80
  - http
---
base: &base
  name: 7
<<: *base
---
extra:
---
`;
  for (const saved of [text, Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")]) {
    const run = ends(validate({ "a.yaml": saved }, "a.yaml"), 1, "Checked 4 documents in 1 file: 3 invalid");
    assert.equal(run.stdout.trim().split("\n"), [
      "a.yaml(6,5): #/ports/1: must be an integer, not a string",
      "a.yaml(9,9): #/name: must be a string, not a number",
      "a.yaml(12,1): #/extra: is not allowed",
    ]);
  }
});

test("what is not YAML, or has no JSON form, is refused with its place", () => {
  const level = (_, at) => `k${at + 1}: &k${at + 1} [${Array(9).fill(`*k${at}`)}]`;
  const faults = {
    "aliases.yml": [
      `k0: &k0 x\n${Array.from({ length: 12 }, level).join("\n")}`,
      "(1,1): has aliases that repeat",
    ],
    "cycle.yml": ["base: &a [*a]", "(1,11): has a value that contains itself"],
    "dangling.yml": ["name: *a", "(1,7): has an alias without an anchor"],
    "infinite.yml": ["ports: [.inf]", "(1,9): has a number that is not finite"],
    "key.yml": ["[a]: 1", "(1,1): has a key that is a list"],
    "tab.yml": ["base:\n\ta: 1", "(2,1): is not YAML: tab"],
    "twice.yml": ["name: a\nname: b", "(2,1): has a duplicate key"],
    "alike.yml": ["1: a\n'1': b", "(2,1): has a duplicate key"],
  };
  const files = Object.fromEntries(Object.entries(faults).map(([name, [text]]) => [name, text]));
  const wanted = Object.entries(faults).map(([name, [, start]]) => name + start);
  const lines = ends(validate(files, ...Object.keys(files)), 1)
    .stdout.trim()
    .split("\n");
  assert.equal(
    lines.map((line, at) => line.slice(0, wanted[at]?.length)),
    wanted,
  );
  ends(validate({ "many.yml": `base: &p 80\nports: [${Array(500).fill("*p")}]` }, "many.yml"), 0);
});

test("brackets may close at their key's indentation, and block scalars keep theirs", () => {
  const text =
    "a: [\n  1,\n]\nb: |\n  }\n  {\n   ]\n  }\nc: {\n  d: !Ref 1, e: !!int '2', 12345678901234567890: ~\n}\n";
  const value = { a: [1], b: "}\n{\n ]\n}\n", c: { d: "1", e: 2, "12345678901234567890": null } };
  ends(validate({ "a.yaml": text, "schemas/service.yaml": { const: value } }, "a.yaml"), 0);
  ends(
    validate({ "a.yaml": "base: [\n]\nports: [\n  1\n]\nname: [\n" + "]\n---\n[\n---\nname: 1" }, "a.yaml"),
    1,
    "a.yaml(6,7): #/name",
    "a.yaml(11,7)",
    "3 invalid",
  );
});

test("a large mapping is read in a small heap, and one that cannot fit is refused", () => {
  const keys = Array.from({ length: 60_000 }, (_, at) => `k${at}: 1\n`).join("");
  const project = cliProject({
    "a.yaml": keys,
    "b.yaml": "- 1\n".repeat(1e6),
    "schema.json": { minProperties: 60_000 },
  });
  const run = project.node(["--max-old-space-size=64", BIN, "validate", "*.yaml", "--schema", "schema.json"]);
  ends(run, 1, "b.yaml(1,1): is too large for a heap of", "1 invalid");
});

test("a folder's YAML and hidden files are read, and standard input is YAML under --yaml", () => {
  const bad = "name: 1";
  const files = {
    "data/.a.json": {},
    "data/.github/b.yaml": bad,
    "data/c.YML": "name: c",
    "data/.git/d.yaml": bad,
    "data/node_modules/e.yaml": bad,
  };
  for (const operand of ["data", "data/**"])
    ends(validate(files, operand), 1, "data/.github/b.yaml(1,7)", "3 files: 1 invalid");
  ends(validate(files, "data/**/*.yaml"), 1, "1 file: 1 invalid");
  const args = [BIN, "validate", "-", "--yaml", "--schema", "schemas/service.yaml"];
  ends(cliProject(SCHEMAS).node(args, { input: "name: 1" }), 1, "stdin(1,7)");
});

test("a link that leads nowhere is a fault, unless it is an editor's lock", () => {
  const project = cliProject({ ...SCHEMAS, "data/a.yaml": "name: a" });
  const run = (operand) => project.node([BIN, "validate", operand, "--schema", "schemas/service.yaml"]);
  symlinkSync("user@host.1", project.path("data/.#a.yaml"));
  ends(run("data"), 0, "1 file: all valid");
  symlinkSync("../shared/b.yaml", project.path("data/b.yaml"));
  for (const operand of ["data", "data/*.yaml"]) ends(run(operand), 1, "data/b.yaml(1,1): cannot be read");
});

test("a schema file holds one document", () => {
  ends(
    validate({ "a.json": {}, "schemas/service.yaml": "type: object\n---\ntype: array" }, "a.json"),
    1,
    "holds 2 documents",
  );
});

test.run();
