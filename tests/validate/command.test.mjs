import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linesOf } from "../../dist/transformer/commands/validate/lines.js";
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
  const text = '{\n  "a\\/b": 1,\n  "tags": [[{}], "x"], "zip": { "name": 1 },\n  "a/b": 0.5\n}';
  const run = ends(validate({ "a.json": text, "b.json": GOOD }, "a.json", "b.json"), 1);
  assert.equal(run.stdout.split("\n"), [
    "a.json(1,1): #: 5 faults",
    '  a.json(1,1): #: must have the member "name"',
    "  a.json(3,11): #/tags: 2 faults",
    "    a.json(3,12): #/tags/0: must be a string, not an array",
    "    a.json(3,18): #/tags/1: must be a valid uuid",
    "  a.json(3,24): #/zip: is not allowed",
    "  a.json(4,10): #/a~1b: must be an integer, not a fraction",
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
    "data/unmarked.JSON": Buffer.from(GOOD, "utf16le"),
    "data/latin [1].json": Buffer.from(GOOD, "latin1"),
    "data/old/mac.ndjson": '{"name":"Ann"}\r{"name":"Bob"}\r',
    "data/commented.jsonc": '// note\n{ "name": "//,", /* , */ }',
    "data/notes.txt": "no data",
  };
  ends(validate(files, "data", "--encoding", "windows-1252"), 0, /Checked 8 documents in 7 files: all valid/);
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
    "deep-and-cut.json": ["[".repeat(1e5), "(1,1): is not JSON"],
    "empty.json": ["", "(1,1): is empty"],
    "lines.json": ["{}\n{}", "(2,1): is not JSON: a second value follows the first. If this is JSON Lines"],
    "nan.json": ['{"name":NaN}', "(1,9): is not JSON: NaN is unexpected"],
    "space.json": ["{\u00a0}", "(1,2): is not JSON: the character U+00A0 is unexpected"],
    "whole.jsonl": [GOOD, "(1,1): is not JSON Lines"],
    "wide.json": [Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), "(1,1): is UTF-32"],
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
      const lines = [];
      for await (const batch of linesOf(chunks)) lines.push(...batch);
      assert.equal(
        lines,
        ["a🙂", "\uFFFD", "c", "", "d"].map((text, at) => ({ text, number: at + 1, damagedAt: undefined })),
      );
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
  ends(run("b.json", "--schema", "bad.json"), 1, /No JSON file matches "b.json"/);
});

test.run();
