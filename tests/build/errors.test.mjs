import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import { build, exportsOf, filesOf, library, tsconfig } from "./support.mjs";

const main = (type) =>
  `import { schemaOf } from "schema-of";\nexport const face = "😀", schema = schemaOf<${type}>();\n`;
const [sound, failing] = [main("{ id: string }"), main("{ id: symbol }")];
const AT_THE_CALL = /^(?:lib\/)?src\/main\.ts\(2,36\): error SO101: /;
const outputsOf = (project) =>
  Object.keys(filesOf(project)).filter((path) => /dist\/|\.js$|buildinfo/.test(path));

for (const compiler of ["4.9", "6.0", "7"]) {
  test(`a failing call fails every build until it is mended, on ${compiler}`, async () => {
    const project = createProject(
      { "src/main.ts": failing },
      { compiler, compilerOptions: { incremental: true } },
    );
    for (const { status, output } of [await build(project), await build(project)]) {
      assert.is(status, 1);
      assert.match(output, AT_THE_CALL);
    }
    assert.throws(() => exportsOf(project), /could not make the schema on line 2/);
  });
}

for (const compiler of ["5.9", "7"]) {
  test(`noEmitOnError holds for a failing call, on ${compiler}`, async () => {
    const files = {
      ...library({ "main.ts": failing }, { noEmitOnError: true }),
      "src/main.ts": sound,
      "tsconfig.json": tsconfig({}, { references: [{ path: "lib" }] }),
    };
    const project = createProject(files, { compiler });
    const { status, output } = await build(project);
    assert.is(status, 1);
    assert.match(output, AT_THE_CALL);
    assert.equal(outputsOf(project), []);

    project.write("lib/src/main.ts", sound);
    assert.equal(await build(project), { status: 0, output: "" });
    assert.equal(exportsOf(project, "lib/dist/main.js").schema.required, ["id"]);
  });

  test(`each project has its own options, flags win, and a warning is told once, on ${compiler}`, async () => {
    const plugins = [{ transform: "schema-of/transformer", target: "draft-04", additionalProperties: true }];
    const warned = `${main("Id")}/** @minLenght 1 */\nexport type Id = string;\n`;
    const files = {
      ...library({ "main.ts": warned }, { plugins }),
      "src/main.ts": `${sound}export type { Id } from "../lib/src/main.js";\n`,
      "app.json": tsconfig({}, { references: [{ path: "lib" }] }),
      "all.json": { files: [], references: [{ path: "app.json" }, { path: "lib" }] },
    };
    const project = createProject(files, { compiler });
    const { status, output } = await build(project, "-p", "all.json", "--no-additional-properties");
    assert.is(status, 0);
    assert.is(output.match(/warning SO203/g).length, 1);
    assert.match(exportsOf(project, "lib/dist/main.js").schema.$schema, "draft-04");
    assert.match(exportsOf(project).schema.$schema, "draft-07");
    assert.is(exportsOf(project).schema.additionalProperties, false);
  });

  const faults = {
    "a broken tsconfig": [
      { "tsconfig.json": '{ "include": [] "files": [] }' },
      /^tsconfig\.json\(1,17\): error TS1005/,
    ],
    "a missing base": [{ "tsconfig.json": { extends: "./gone.json" } }, /error TS5083: .*gone\.json/],
    "an unknown option": [{ "schema-of.config.json": { targt: "openai" } }, /error SO401: .*"target"/],
    "a cycle of references": [
      { "tsconfig.json": tsconfig({}, { references: [{ path: "." }] }) },
      /error SO601: .*cycle/,
    ],
    "an output folder that is a file": [{ dist: "" }, /error SO604: dist\/main\.js cannot be written/],
  };
  for (const [name, [files, message]] of Object.entries(faults)) {
    test(`${name} is named, and nothing is written, on ${compiler}`, async () => {
      const project = createProject({ "src/main.ts": sound, ...files }, { compiler });
      const { status, output } = await build(project);
      assert.match(output, message);
      assert.is(status, 1);
      assert.equal(outputsOf(project), []);
    });
  }
}

test("noEmit still reports a failing call", async () => {
  const project = createProject(
    { "src/main.ts": failing },
    { compiler: "7", compilerOptions: { noEmit: true } },
  );
  const { status, output } = await build(project);
  assert.is(status, 1);
  assert.match(output, AT_THE_CALL);
  assert.equal(outputsOf(project), []);
});

test("a version 7 that offers no build through its API is run as a command", () => {
  const files = {
    "src/main.ts": `${sound}export const count: number = "many";\n`,
    "strip.cjs": 'delete require("typescript/sync").API.prototype.createBuildOrchestrator;',
  };
  const project = createProject(files, { compiler: "7" });
  const { status, output } = project.node([
    "-r",
    "./strip.cjs",
    "node_modules/schema-of/dist/transformer/commands/cli/main.js",
    "build",
  ]);
  assert.match(output, /^src\/main\.ts\(3,14\): error TS2322/);
  assert.is(status, 2);
  assert.equal(exportsOf(project).schema.required, ["id"]);
});

for (const compiler of ["5.9", "7"]) {
  test(`under noEmit the build says that it wrote nothing, on ${compiler}`, async () => {
    const project = createProject({ "src/main.ts": sound }, { compiler, compilerOptions: { noEmit: true } });
    const { status, output } = await build(project);
    assert.is(status, 0);
    assert.match(output, /note: tsconfig\.json sets "noEmit", so nothing was written\. Remove/);
  });
}

test.run();
