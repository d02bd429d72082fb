import { lstatSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { tspc } from "../support/project.mjs";
import { cliProject, ends } from "./support.mjs";

const MAIN = `import { schemaOf } from "schema-of";
declare const console: { log(text: string): void };
console.log(JSON.stringify(schemaOf<{ id: string }>()));`;

const LEAN = { strict: true, module: "node16", lib: ["es5"], types: [], skipLibCheck: true };

/** Runs `init`, and sees that a second run changes nothing. */
function init(project, ...args) {
  const run = ends(project.cli("init", ...args), 0);
  const after = project.snapshot();
  ends(project.cli("init", ...args), 0, "Nothing to change");
  assert.equal(project.snapshot(), after);
  return run;
}

for (const compiler of ["4.9", "7"]) {
  test(`${compiler}: from no tsconfig to a printed schema`, () => {
    const project = cliProject({ "src/main.ts": MAIN }, { compiler });
    rmSync(project.path("tsconfig.json"));
    ends(project.cli("doctor"), 1, "no tsconfig.json", "schema-of init");
    ends(init(project), 0, "Created tsconfig.json", "npm run build");
    assert.equal(project.json("package.json").scripts, { build: "schema-of build" });
    ends(project.cli("build"), 0);
    ends(project.node(["dist/main.js"]), 0, '"required":["id"]');
    ends(project.cli("doctor"), 0, "sound");
  });
}

test("keeps a tsconfig's encoding, and a link to it", () => {
  const withEntry = (entry) =>
    `{\r\n  // café\r\n  "compilerOptions": {\r\n${entry}    "strict": true, // why\r\n  },\r\n}\r\n`;
  const text = withEntry("");
  const expected = withEntry(
    '    "plugins": [\r\n      {\r\n        "transform": "schema-of/transformer"\r\n      }\r\n    ],\r\n',
  );
  for (const encode of [
    (it) => Buffer.from(`\uFEFF${it}`),
    (it) => Buffer.from(`\uFEFF${it}`, "utf16le"),
    (it) => Buffer.from(`\uFEFF${it}`, "utf16le").swap16(),
    (it) => Buffer.from(it, "latin1"),
  ]) {
    const project = cliProject({ "tsconfig.json": encode(text) });
    renameSync(project.path("tsconfig.json"), project.path("real.json"));
    symlinkSync("real.json", project.path("tsconfig.json"));
    ends(project.cli("init"), 0);
    assert.equal(readFileSync(project.path("real.json")), encode(expected));
    assert.ok(lstatSync(project.path("tsconfig.json")).isSymbolicLink());
  }
});

test("keeps inherited plugins, and the options of an entry that was out of reach", () => {
  const [other, ours] = [{ name: "other" }, { transform: "schema-of/transformer", target: "mcp" }];
  const pluginsAfter = (inherited, compilerOptions) => {
    const base = { compilerOptions: { strict: true, plugins: inherited } };
    const project = cliProject({
      "base.json": base,
      "tsconfig.json": { extends: "./base.json", compilerOptions },
    });
    init(project);
    assert.equal(project.json("base.json"), base);
    return project.json("tsconfig.json").compilerOptions.plugins;
  };
  assert.equal(pluginsAfter([other], {}), [other, { transform: ours.transform }]);
  assert.equal(pluginsAfter([ours], {}), undefined);
  assert.equal(pluginsAfter([ours], { plugins: [other] }), [other, ours]);
  assert.equal(pluginsAfter([], { plugins: [{ name: "schema-of", target: "mcp" }] }), [ours]);
});

test("changes the scripts in which tsc writes code, and no others", () => {
  const changed = {
    build: [
      "rimraf dist && tsc && tsc -p tsconfig.esm.json",
      "rimraf dist && schema-of build && schema-of build -p tsconfig.esm.json",
    ],
    all: ["npx tsc -b tsconfig.esm.json --watch", "npx schema-of build -p tsconfig.esm.json --watch"],
    dev: ['concurrently "tsc -w" "node dist"', 'concurrently "schema-of build -w" "node dist"'],
    old: ["NODE_ENV=test tspc", "NODE_ENV=test schema-of build"],
  };
  const kept = {
    check: "tsc --noEmit",
    types: "tsc -p tsconfig.types.json",
    alias: "tsc-alias && echo tsc",
    elsewhere: "cd tools && tsc",
    flags: "tsc --outDir lib",
  };
  const side = (at) => Object.fromEntries(Object.entries(changed).map(([name, pair]) => [name, pair[at]]));
  const project = cliProject({
    "package.json": { scripts: { ...side(0), ...kept } },
    "tsconfig.esm.json": { extends: "./tsconfig.json" },
    "tsconfig.types.json": { compilerOptions: { emitDeclarationOnly: true } },
  });
  ends(init(project), 0, '"flags" runs plain tsc', "move its compiler flags");
  assert.equal(project.json("package.json").scripts, { ...side(1), ...kept });
});

test("sets up the references of a solution, and says what a bundler still needs", () => {
  const solution = { files: [], references: [{ path: "tsconfig.app.json" }] };
  const manifest = { scripts: { build: "tsc -b && vite build" } };
  const project = cliProject({
    "package.json": manifest,
    "tsconfig.json": solution,
    "tsconfig.app.json": { compilerOptions: { noEmit: true }, include: ["src"] },
    "vite.config.ts": "export default {};",
  });
  ends(init(project), 0, "plugin entry to tsconfig.app.json", "schema-of/vite");
  assert.equal([project.json("tsconfig.json"), project.json("package.json")], [solution, manifest]);
});

test("leaves a broken tsconfig as it is, and one above the package too", () => {
  const project = cliProject({
    "tsconfig.json": '{ "compilerOptions": { "strict" true } }',
    "inner/package.json": {},
  });
  const before = project.snapshot();
  ends(project.cli("init"), 1, "tsconfig.json(1,33)", "colon expected");
  assert.equal(project.snapshot(), before);
  ends(project.cliIn("inner", "init"), 0, "Created tsconfig.json");
  assert.is(project.read("tsconfig.json"), before["tsconfig.json"]);
});

const patchedProject = (build, compilerOptions, compiler = "5.9") =>
  cliProject(
    {
      "package.json": { scripts: { build } },
      "tsconfig.json": { compilerOptions: { ...LEAN, outDir: "dist", ...compilerOptions }, include: ["src"] },
      "src/main.ts": MAIN,
    },
    { compiler, packages: ["ts-patch", "ttypescript"] },
  );

test("after init, tspc mends the output of a later build by plain tsc", () => {
  const project = patchedProject("tsc", { incremental: true });
  ends(init(project), 0, "transformProgram");
  ends(project.node(["node_modules/typescript/bin/tsc"]), 0);
  ends(tspc(project), 0);
  ends(project.node(["dist/main.js"]), 0, '"required":["id"]');
});

test("-b before 5.6 needs an incremental project", () => {
  const project = patchedProject("ttsc -b", { plugins: [{ transform: "schema-of/transformer" }] }, "4.9");
  assert.match(project.cli("doctor").output, "is not incremental, so -b may keep stale schemas");
  init(project);
  assert.is(project.json("tsconfig.json").compilerOptions.incremental, true);
});

test.run();
