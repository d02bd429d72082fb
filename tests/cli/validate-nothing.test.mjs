import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "./support.mjs";

const USER = { type: "object", properties: { name: { type: "string" } }, required: ["name"] };

const project = cliProject({
  "user.schema.json": USER,
  "user.json": { name: "Ada" },
  "order.json": { id: 7, items: [{ sku: "a" }] },
  "typed.json": { type: "admin", name: "Ada" },
  "definitions.json": { $schema: "http://json-schema.org/draft-07/schema#", definitions: { User: USER } },
  "api.json": { openapi: "3.1.0", paths: {}, components: { schemas: { User: USER } } },
  "anything.json": {},
  "empty.jsonl": "\n",
  "comments.yaml": "# nothing yet",
});
const validate = (data, schema, ...more) =>
  project.cli("validate", ...[data].flat(), "--schema", schema, ...more);

test("swapped arguments are noticed", () => {
  for (const data of ["user.json", "order.json"])
    ends(validate("user.schema.json", data), 1, "Nothing was checked", "swapped");
  ends(validate("user.schema.json", "typed.json"), 1, "Invalid schema", "swapped");
  ends(validate("user.schema.json", "user.schema.json"), 1, 'must have the member "name"');
});

test("a file of definitions alone says how to choose one", () => {
  for (const given of ["definitions.json", "definitions.json#/definitions", "api.json"]) {
    const { output } = ends(validate("user.json", given), 1, "Nothing was checked");
    ends(validate("user.json", /--schema '(.*)'/.exec(output)[1]), 0, "all valid");
  }
});

test("files without a document fail, unless that is allowed", () => {
  ends(validate("empty.jsonl", "user.schema.json"), 1, "empty.jsonl(1,1): holds no document");
  assert.is(JSON.parse(ends(validate("comments.yaml", "user.schema.json", "--json"), 1).stdout).ok, false);
  assert.not.match(ends(validate("empty.jsonl", "user.schema.json", "--allow-empty"), 0).output, "valid");
  ends(validate(["empty.jsonl", "user.json"], "user.schema.json"), 1, "empty.jsonl(1,1): holds no document");
});

test("an empty schema checks the syntax, and says so", () => {
  ends(validate("user.json", "anything.json"), 0, "only for syntax");
});

test.run();
