import { test } from "uvu";
import * as assert from "uvu/assert";
import { recipe } from "../hosts/recipes.mjs";
import { createProject, installed } from "./project.mjs";
import { NODE_24 } from "./runtimes.mjs";
import { followsEachRun, followsWhileWatching, sources, tsconfig } from "./scenario.mjs";

const NEST = [NODE_24, installed("@nestjs/cli/bin/nest.js")];
const START = [NODE_24, "--enable-source-maps", "dist/main.js"];

const documented = JSON.parse(recipe("Nest")["nest-cli.json"]);

function create(compiler, compilerOptions, nestOptions) {
  const emitting = {
    module: "nodenext",
    moduleResolution: "nodenext",
    noEmit: false,
    allowImportingTsExtensions: false,
  };
  return createProject(
    {
      ...sources(".js"),
      "package.json": {},
      "tsconfig.json": tsconfig({
        ...emitting,
        rootDir: "src",
        outDir: "dist",
        sourceMap: true,
        ...compilerOptions,
      }),
      "nest-cli.json": { ...documented, compilerOptions: { ...documented.compilerOptions, ...nestOptions } },
    },
    compiler,
  );
}

for (const [compiler, incremental] of [
  ["5.9", true],
  ["6.0", false],
]) {
  test(`nest build on TypeScript ${compiler}, incremental: ${incremental}`, () =>
    followsEachRun(create(compiler, { incremental }), [[...NEST, "build"], START], { end: ".js" }));

  test(`nest start --watch on TypeScript ${compiler}, incremental: ${incremental}`, () =>
    followsWhileWatching(
      create(compiler, { incremental }),
      [...NEST, "start", "--watch", "--preserveWatchOutput"],
      {
        end: ".js",
        fault: /report\.ts:6:16 - error .*SO101[^]*Found 4 errors/,
      },
    ));
}

test("options beside the plugin's name", () => {
  const project = create("5.9", {}, { plugins: [{ name: "schema-of", options: { target: "draft-04" } }] });
  project.run([...NEST, "build"]);
  assert.match(project.read("dist/report.js"), "draft-04");
});

test("the swc builder is refused where it loads plugins at all", () => {
  const { status, output } = create("5.9", {}, { builder: "swc", typeCheck: true }).run([...NEST, "build"]);
  assert.is(status, 1, output);
  assert.match(output, /SO307: .*"builder": "tsc"/);
});

test.run();
