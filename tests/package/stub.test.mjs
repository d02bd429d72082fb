import { readFileSync } from "node:fs";
import { join } from "node:path";
import { guardOf, injected, schemaOf, schemasOf } from "schema-of";
import { subset } from "semver";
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

test("every dependency runs on each Node that we claim", () => {
  const { packages } = JSON.parse(readFileSync(join(repository, "package-lock.json"), "utf8"));
  const { engines } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
  const installed = Object.entries(packages).filter(([, { dev, devOptional }]) => !dev && !devOptional);
  const narrower = installed.filter(([, it]) => !subset(engines.node, it.engines?.node ?? "*"));
  assert.equal(
    narrower.map(([path]) => path),
    [],
  );
});

test.run();
