import { test } from "uvu";
import * as assert from "uvu/assert";
import { recipe } from "../hosts/recipes.mjs";
import { createProject } from "./project.mjs";
import { BUN } from "./runtimes.mjs";
import { followsEachRun, followsWhileWatching, sources, tsconfig } from "./scenario.mjs";

const create = (compiler, files) =>
  createProject({ ...sources(), "package.json": {}, "tsconfig.json": tsconfig(), ...files }, compiler);
const preloaded = recipe("Bun");

for (const compiler of ["5.9", "7"]) {
  test(`bun run on TypeScript ${compiler}`, () =>
    followsEachRun(create(compiler, preloaded), [[BUN, "run", "src/main.ts"]]));

  test(`Bun.build on TypeScript ${compiler}`, () => {
    const project = create(compiler, recipe("Bun.build"));
    followsEachRun(project, [
      [BUN, "build.mjs"],
      [BUN, "dist/main.js"],
    ]);
  });
}

test("bun test", () => {
  const file = `import { test } from "bun:test";\nimport { report } from "../src/report.ts";\ntest("reports", () => console.log(report()));`;
  followsEachRun(create("7", { ...preloaded, "test/report.test.ts": file }), [[BUN, "test"]]);
});

for (const flag of ["--watch", "--hot"]) {
  test(`bun ${flag}`, () => followsWhileWatching(create("7", preloaded), [BUN, flag, "src/main.ts"]));
}

test("CommonJS and decorators run as they do without the preload", () => {
  const project = create("7", {
    ...preloaded,
    "tsconfig.json": tsconfig({ experimentalDecorators: true }),
    "src/plain.ts": `module.exports = { plain: 1 as number };`,
    "src/common.cts": `import { schemaOf } from "schema-of";\nexport = schemaOf<string>();`,
    "src/main.ts": `const note = (_: object, key: string) => console.log(key);
class Box { @note size = 1 }
console.log(require("./plain.ts").plain, require("./common.cts").type);`,
  });
  assert.is(project.run([BUN, "src/main.ts"]).output, "size\n1 string\n");
});

test.run();
