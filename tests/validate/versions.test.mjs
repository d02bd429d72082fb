import { createRequire } from "node:module";
import { validatorOf } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generateProgram } from "../../dist/runtime/validate/generate/generate.js";
import { prepare } from "../../dist/runtime/validate/load/prepare.js";
import { VERSION } from "../../dist/runtime/validate/version.js";

const { version } = createRequire(import.meta.url)("schema-of/package.json");
const schema = { type: "string" };

test("generated code carries the package's minor version", () => {
  assert.is(VERSION, version.replace(/\.\d+$/, ""));
});

test("output of another version is refused when its validator is made", () => {
  const tests = { none: () => () => true };
  const make = (compiled) => () => validatorOf({}, { ...schema, "~compiled": compiled });
  assert.throws(make({ tests }), /an earlier version.*Rebuild/);
  assert.throws(make({ version: "9.1", tests }), /version 9\.1.*Rebuild/);
});

test("generated code refuses a library that does not look at its version", () => {
  const make = new Function("$", generateProgram(prepare(schema).bundle, []));
  assert.throws(() => make({ helpers: {} }), /Rebuild/);
});

test.run();
