import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import { globSync } from "tinyglobby";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/ajv.mjs";
import { repository } from "../support/project.mjs";
import { planted, realSchema } from "../support/real-types.mjs";

const options = { additionalProperties: true };
const validate = compile(
  realSchema({ from: "estree", type: "Program", packages: ["@types/estree"], options }),
);

/** The tree as JSON holds it: a regular expression or a bigint literal has its text, and no value. */
function treeOf(source) {
  const tree = parse(source, { ecmaVersion: "latest", sourceType: "module", locations: true });
  const asJson = (_, value) => (value instanceof RegExp || typeof value === "bigint" ? null : value);
  return JSON.parse(JSON.stringify(tree, asJson));
}

test("accepts acorn's trees of real source files", () => {
  const patterns = [
    "acorn/dist/acorn.mjs",
    "uvu/**/*.mjs",
    "magic-string/dist/*.es.mjs",
    "ajv/dist/compile/**/*.js",
  ];
  const files = globSync(patterns, { cwd: join(repository, "node_modules"), absolute: true });
  assert.ok(files.length > 20);
  for (const file of files) assert.ok(validate(treeOf(readFileSync(file, "utf8"))), file);
});

test("rejects a wrong operator deep inside", () => {
  const tree = treeOf("function f(a) { if (a) return [1 + a]; }");
  const path = ["body", 0, "body", "body", 0, "consequent", "argument", "elements", 0, "operator"];
  assert.ok(validate(planted(tree, path, "-")));
  assert.not.ok(validate(planted(tree, path, "<=>")));
});

test.run();
