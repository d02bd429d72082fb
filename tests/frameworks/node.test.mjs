import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "./project.mjs";
import { DENO, NODE_24, olderNode } from "./runtimes.mjs";
import { followsEachRun, followsWhileWatching, sources, tsconfig } from "./scenario.mjs";

const REGISTER = [NODE_24, "--import", "schema-of/register"];
const create = (compiler, files) =>
  createProject(
    { ...sources(), "package.json": { type: "module" }, "tsconfig.json": tsconfig(), ...files },
    compiler,
  );

for (const compiler of ["5.9", "7"]) {
  test(`Node's type stripping on TypeScript ${compiler}`, () =>
    followsEachRun(create(compiler), [[...REGISTER, "src/main.ts"]]));

  test(`node --watch on TypeScript ${compiler}`, () =>
    followsWhileWatching(create(compiler), [...REGISTER, "--watch", "src/main.ts"]));
}

for (const [type, compiler] of [
  ["module", "7"],
  ["commonjs", "5.9"],
]) {
  test(`tsx, in a package of type ${type} on TypeScript ${compiler}`, () =>
    followsEachRun(create(compiler, { "package.json": { type } }), [
      [...REGISTER, "--import", "tsx", "src/main.ts"],
    ]));
}

for (const type of ["module", "commonjs"]) {
  test(`tsx in either order, with synchronous hooks or not, in a package of type ${type}`, () => {
    const project = create("7", { "package.json": { type } });
    const [ours, tsx] = [REGISTER.slice(1), ["--import", "tsx"]];
    for (const command of [
      [olderNode(), ...ours, ...tsx],
      [olderNode(), ...tsx, ...ours],
      [NODE_24, ...tsx, ...ours],
    ]) {
      const { output } = project.run([...command, "src/main.ts"]);
      assert.is(output, "saw street and street, true,false at line 10.\n");
    }
  });
}

test("a file that is imported as text stays as it is", () => {
  const project = create("7", {
    "text-hook.mjs": `import { registerHooks } from "node:module";
registerHooks({
  load(url, context, next) {
    if (context.importAttributes?.type !== "text") return next(url, context);
    const { source } = next(url, { ...context, format: "text" });
    return { format: "module", source: "export default " + JSON.stringify(String(source)) };
  },
});`,
    "show.mjs": `import text from "./src/report.ts" with { type: "text" };\nprocess.stdout.write(text);`,
  });
  const { output } = project.run([...REGISTER, "--import", "./text-hook.mjs", "show.mjs"]);
  assert.is(output, project.read("src/report.ts"));
});

test("node --test, with a test file outside the tsconfig", () => {
  const project = create("7", {
    "test/report.test.ts": `import { test } from "node:test";
import { schemaOf } from "schema-of";
import { report } from "../src/report.ts";
test("reports", () => console.log(report(), schemaOf<number>().type));`,
  });
  followsEachRun(project, [[...REGISTER, "--test"]]);
});

test("a lone file with no tsconfig", () => {
  const project = createProject(
    {
      "package.json": { type: "module" },
      "app.ts": `import { schemaOf } from "schema-of";\nconsole.log(schemaOf<number>().type);`,
    },
    "7",
  );
  assert.is(project.run([...REGISTER, "app.ts"]).output, "number\n");
});

test("a Node without synchronous hooks is told which version has them", () => {
  const project = create("7", { "older.cjs": 'delete require("node:module").registerHooks;' });
  const { status, output } = project.run([
    process.execPath,
    "-r",
    "./older.cjs",
    ...REGISTER.slice(1),
    "src/main.ts",
  ]);
  assert.is(status, 1);
  assert.match(output, /SO307: .*Node 22\.15 or later.*schema-of build/);
});

test("Deno is sent to schema-of build, which it can run on TypeScript 7", () => {
  const compilerOptions = {
    noEmit: false,
    rootDir: "src",
    outDir: "dist",
    rewriteRelativeImportExtensions: true,
  };
  const project = create("7", {
    "tsconfig.json": tsconfig(compilerOptions),
    "hook.ts": `import "./node_modules/schema-of/dist/transformer/hosts/runners/register.js";`,
  });
  const deno = (...args) => project.run([DENO, "run", "-A", ...args]);
  assert.match(deno("hook.ts").output, /SO307: .*Deno.*schema-of build/);
  const { status, output } = deno("node_modules/schema-of/dist/transformer/commands/cli/main.js", "build");
  assert.is(status, 0, output);
  assert.match(project.run([NODE_24, "dist/main.js"]).output, "saw street and street");
});

test.run();
