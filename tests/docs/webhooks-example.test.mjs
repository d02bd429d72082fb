import { execSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { repository } from "../support/project.mjs";

test("npm run example builds, and checks real payloads", () => {
  const output = execSync("npm run example", { cwd: repository, encoding: "utf8" });
  assert.match(output, /^push: [1-9]\d* of \d+ payloads fit their type$/m);
});

test.run();
