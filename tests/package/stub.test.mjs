import { readFileSync } from "node:fs";
import { join } from "node:path";
import { guardOf, injected, schemaOf, schemasOf } from "schema-of";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { repository } from "../support/project.mjs";

test("an untransformed call throws the tsconfig line and the command that fix it", () => {
  for (const stub of [schemaOf, schemasOf, guardOf, injected]) {
    assert.throws(() => stub(), /"plugins": \[\{ "transform": "schema-of\/transformer" \}\]/);
    assert.throws(() => stub(), /npx schema-of doctor[^]*npx schema-of build/);
  }
});

test("the entry imports nothing", () => {
  assert.not.match(readFileSync(join(repository, "dist/runtime/index.js"), "utf8"), /\brequire\(/);
});

test.run();
