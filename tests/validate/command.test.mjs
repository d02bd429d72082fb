import { spawn } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { blocksOf } from "../../dist/transformer/commands/input/lines.js";
import { BIN, cliProject, ends } from "../cli/support.mjs";

const USER = {
  type: "object",
  properties: {
    name: { type: "string", minLength: 3, maxLength: 3 },
    tags: { type: "array", items: { $ref: "parts/tag.json" } },
    "a/b": { type: "integer" },
  },
  required: ["name"],
  additionalProperties: false,
};
const GOOD = '{\r\n  "name": "Zoë"\r\n}\r\n';

function validate(files, ...args) {
  const schemas = { "schemas/user.json": USER, "schemas/parts/tag.json": { type: "string", format: "uuid" } };
  return cliProject({ ...schemas, ...files }).cli("validate", "--schema", "schemas/user.json", ...args);
}

test("the tree has the line and column of each fault", () => {
  const text = '{\n  "name": "Ann",\n  "tags": [[{}], "x"], "zip": { "name": 1 },\n  "a\\/b": 0.5\n}';
  const run = ends(validate({ "a.json": text, "b.json": GOOD }, "a.json", "b.json"), 1);
  assert.equal(run.stdout.split("\n"), [
    "a.json(1,1): #: 4 faults",
    "  a.json(3,11): #/tags: 2 faults",
    "    a.json(3,12): #/tags/0: must be a string, not an array",
    "    a.json(3,18): #/tags/1: must be a valid uuid",
    "  a.json(3,24): #/zip: is not allowed",
    "  a.json(4,11): #/a~1b: must be an integer, not a fraction",
    "",
  ]);
  assert.is(run.stderr, "Checked 2 documents in 2 files: 1 invalid.\n");
});

test("--json lists the faults of JSON Lines, past a line that is broken", () => {
  const lines = '{"name":"Ann"}\n\n{"name":\n  {"name":7}\r\n\uFEFF{"name":"Bob"}';
  const run = ends(validate({ "a.jsonl": lines }, "a.jsonl", "--json"), 1);
  const at = (line, column) => ({ file: "a.jsonl", line, column, causes: [] });
  assert.equal(JSON.parse(run.stdout), {
    errors: [
      { ...at(3, 9), keyword: "syntax", message: "is not JSON: a value is expected" },
      {
        ...at(4, 11),
        keyword: "type",
        message: "#/name: must be a string, not a number",
        pointer: "#/name",
        schemaPointer: "#/properties/name/type",
      },
    ],
    ok: false,
    checked: 4,
    invalid: 2,
  });
});

test("files as people save them are read", () => {
  const files = {
    "data/bom.json": `\uFEFF${GOOD}`,
    "data/little.json": Buffer.from(`\uFEFF${GOOD}`, "utf16le"),
    "data/big.json": Buffer.from(`\uFEFF${GOOD}`, "utf16le").swap16(),
    "data/latin [1].json": Buffer.from(GOOD, "latin1"),
    "data/old/mac.ndjson": '{"name":"Ann"}\r{"name":"Bob"}\r',
    "data/commented.jsonc": '// note\n{ "name": "//,", /* , */ }',
    "data/notes.txt": "no data",
  };
  ends(
    validate(files, "data", "--encoding", "windows-1252"),
    0,
    /Checked 7 documents in 6 files: all valid/,
    "data/notes.txt",
  );
  const unmarked = { "a.JSON": Buffer.from(GOOD, "utf16le") };
  ends(validate(unmarked, "a.JSON"), 1, "--encoding utf-16le");
  ends(validate(unmarked, "a.JSON", "--encoding", "utf-16le"), 0);
});

test("a file that is not JSON is refused with the place and the cause", () => {
  const faults = {
    "bytes.json": [Buffer.from(GOOD, "latin1"), "(2,14): has bytes that are not valid"],
    "comma.json": ['{"name":"Ann",\n}', "(2,1): is not JSON: a comma stands before"],
    "comment.json": ["// note\n{}", "(1,1): is not JSON: comments are read only in a .jsonc file"],
    "deep.json": [
      `{"name":"Ann","tags":[${"[".repeat(1e5)}${"]".repeat(1e5)}]}`,
      "(1,23): #/tags/0: must be a",
    ],
    "deep-and-cut.json": ["[".repeat(1e5), "(1,1): is too large or too deeply nested"],
    "empty.json": ["", "(1,1): is empty"],
    "lines.json": ["{}\n{}", "(2,1): is not JSON: a second value follows the first. If this is JSON Lines"],
    "nan.json": ['{"name":NaN}', "(1,9): is not JSON: NaN is unexpected"],
    "space.json": ["{\u00a0}", "(1,2): is not JSON: the character U+00A0 is unexpected"],
    "slash.json": ['{"a\\\\" :1,"a\\\\" :2}', "(1,11): has a duplicate key"],
    "twice.json": ['{"tags":[{"a":1,"\\u0061":"x\\":"}]}', '(1,17): has a duplicate key: "a"'],
    "whole.jsonl": [GOOD, "(1,1): is not JSON Lines"],
    "wide.json": [Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), "(1,1): has bytes that are not valid"],
  };
  const files = Object.fromEntries(Object.entries(faults).map(([name, [content]]) => [name, content]));
  const lines = ends(validate(files, ...Object.keys(files)), 1)
    .stdout.trim()
    .split("\n");
  const wanted = Object.entries(faults).map(([name, [, start]]) => name + start);
  assert.equal(
    lines.map((line, at) => line.slice(0, wanted[at]?.length)),
    wanted,
  );
});

test("lines come out the same wherever the chunks end", async () => {
  for (const encoding of ["utf8", "utf16le"]) {
    const bytes = Buffer.from("\uFEFFa🙂\r\n\uFFFD\rc\n\nd", encoding);
    for (const size of [1, 2, 3, 5, 64]) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      let text = "";
      for await (const block of blocksOf(chunks)) text += block;
      assert.is(text, "a🙂\n\uFFFD\nc\n\nd");
    }
  }
});

test("a fault on standard input is printed before the input ends", async () => {
  const project = cliProject({ "api.json": { definitions: { Count: { type: "integer" } } } });
  const args = [BIN, "validate", "-", "--schema", "api.json#/definitions/Count", "--lenient"];
  const child = spawn(process.execPath, args, { cwd: project.root, timeout: 120_000 });
  const closed = once(child, "close");
  child.stdin.write('"1"\n[]\n');
  const [printed] = await Promise.race([once(child.stdout, "data"), closed]);
  child.stdin.end();
  assert.is(`${printed}`, "stdin(2,1): #: must be an integer, not an array\n");
  assert.equal(await closed, [1, null]);
});

test("it stops when its reader leaves, although the input goes on", async () => {
  const project = cliProject({ "none.json": "false" });
  const child = spawn(process.execPath, [BIN, "validate", "-", "--schema", "none.json"], {
    cwd: project.root,
    timeout: 120_000,
  });
  child.stdout.destroy();
  child.stdin.write("1\n2\n3\n");
  assert.equal(await once(child, "exit"), [1, null]);
});

test("--type is self-contained whatever the project's options, and takes options of its own", () => {
  const project = cliProject({
    "schema-of.config.json": { target: "openapi-3.0", refs: "external" },
    "src/order.ts": "interface Line { count: number } export interface Order { lines: [Line, Line?] }",
    "order.json": '{ "lines": [{ "count": "1" }], "note": "" }',
  });
  const args = ["validate", "order.json", "--from", "src/order.ts", "--type"];
  ends(project.cli(...args, "Order"), 1, /\(1,24\): #\/lines\/0\/count: must be a number/, /#\/note/);
  ends(project.cli(...args, "Order", "--additional-properties", "--lenient"), 0);
  ends(project.cli(...args, "Ordre"), 1, /Did you mean "Order"/);
});

test("a wrong command line or schema is refused before any data is read", () => {
  const project = cliProject({ "a.json": "1", "bad.json": { minimum: "1" }, "cut.json": "{" });
  const run = (...args) => project.cli("validate", "a.json", ...args);
  ends(run("--type", "User"), 2, /--type NAME with --from FILE/);
  ends(run("--schema", "a.json", "--additional-properties"), 2, /does not go with --schema/);
  ends(run("--schema", "a.json", "--draft", "7"), 2, /"draft-07"/);
  ends(run("--schema", "bad.json"), 1, /^error: Invalid schema at #\/minimum: must be a number[^]{0,150}$/);
  ends(run("--schema", "cut.json"), 1, /cut\.json\(1,2\) is not JSON: a closing brace is missing/);
  ends(run("b.json", "--schema", "bad.json"), 1, /No JSON or YAML file matches "b.json"/);
});

test("--jsonc allows comments and trailing commas, and no duplicate key", () => {
  const files = { "a.json": '// note\n{ "name": "Ann", }', "b.json": '{ "name" /**/ : 1, "name": "Ann" }' };
  const run = ends(validate(files, "a.json", "b.json", "--jsonc"), 1, "1 invalid");
  assert.is(run.stdout, 'b.json(1,20): has a duplicate key: "name"\n');
});

test("a file's own $schema is data only to a schema that declares it", () => {
  const closed = (properties) => ({ properties, additionalProperties: false });
  const project = cliProject({
    "a.json": { $schema: "./schema.json", port: 1 },
    "inner.json": { port: { $schema: "./schema.json" } },
    "union.json": { anyOf: [closed({ host: true }), closed({ port: closed({}) })] },
    "record.json": { additionalProperties: { type: "number" } },
    "declared.json": closed({ $schema: { const: "other" }, port: true }),
  });
  const run = (file, schema) => project.cli("validate", file, "--schema", schema);
  ends(run("a.json", "union.json"), 0);
  ends(run("a.json", "record.json"), 0);
  ends(run("a.json", "declared.json"), 1, '#/$schema: must be "other"');
  ends(run("inner.json", "union.json"), 1);
});

test("the keywords that the draft ignores are named once", () => {
  const $schema = "http://json-schema.org/draft-04/schema#";
  const properties = { a: { const: 1 }, b: { const: 2 }, const: { $ref: "#/properties/a", required: ["x"] } };
  const project = cliProject({ "schema.json": { $schema, properties }, "a.jsonl": "{}\n{}" });
  assert.is(
    ends(project.cli("validate", "a.jsonl", "--schema", "schema.json"), 0).stderr,
    'note: The schema is read as draft-04, which ignores "const" (as at #/properties/a), "required" beside "$ref" (as at #/properties/const).\nChecked 2 documents in 1 file: all valid.\n',
  );
});

test("a number with too many digits gets the right verdict, or none", () => {
  const project = cliProject({});
  const verdictsOn = (schema, ...lines) => {
    project.write("schema.json", schema);
    project.write("a.jsonl", lines.join("\n"));
    project.write("a.yaml", lines.join("\n---\n"));
    const { errors } = JSON.parse(project.cli("validate", "a.*", "--schema", "schema.json", "--json").stdout);
    const [json, yaml] = [
      ["a.jsonl", 1],
      ["a.yaml", 2],
    ].map(([name, step]) =>
      lines.map(
        (_, at) => errors.find(({ file, line }) => file === name && line === at * step + 1)?.keyword ?? "ok",
      ),
    );
    assert.equal(yaml, json);
    return json.join(" ");
  };
  assert.is(
    verdictsOn(
      '{"type":"integer","maximum":9223372036854775807}',
      "9223372036854775807",
      "9223372036854775808",
      "1234567890123456789",
      "1e19",
      "1.00000000000000000001",
      "1e-400",
      "-1e400",
    ),
    "ok precision ok maximum precision precision precision",
  );
  assert.is(
    verdictsOn('{"const":9007199254740993}', "9007199254740992", "90071992547409930e-1"),
    "precision ok",
  );
  assert.is(
    verdictsOn(
      '{"items":{"multipleOf":2},"uniqueItems":true}',
      "[9007199254740993]",
      "[18014398509481984,18014398509481986]",
      "[18014398509481986]",
    ),
    "precision precision ok",
  );
  assert.is(
    verdictsOn(
      '{"items":{"minimum":-0.5,"not":{"type":"integer"}}}',
      "[-0.50000000000000000001]",
      "[0.25000000000000000001]",
      "[0.25,100000000000000000001e-20]",
      "[1E-400]",
    ),
    "precision ok precision precision",
  );
});

test("references stay within the allowed folders, and no message quotes their files", () => {
  const project = cliProject({
    "secret.env": "TOKEN=hunter2",
    "store/name.json": { $id: "https://example.org/any.json", type: "string" },
    "app/inside.env": "TOKEN=hunter2",
    "app/a.json": "1",
  });
  symlinkSync(project.path("store"), project.path("app/link"), "junction");
  const run = ($ref, ...more) => {
    project.write("app/schemas/schema.json", { $ref });
    return project.cliIn("app", "validate", "a.json", "--schema", "schemas/schema.json", ...more);
  };
  for (const $ref of ["../../secret.env", "../link/name.json", "x/../../../secret.env"])
    ends(run($ref), 1, "leads outside");
  assert.is(ends(run("../inside.env"), 1).output, "error: The schema inside.env(1,1) is not JSON\n");
  ends(run("https://example.org/any.json"), 1, "--ref DIR");
  for (const $ref of ["https://example.org/any.json", "../../store/name.json"])
    ends(run($ref, "--ref", "../store"), 1, "must be a string");
});

test.run();
