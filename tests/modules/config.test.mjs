import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { OPTION_KINDS } from "../../dist/transformer/config/options.js";
import { loadProjectConfig } from "../../dist/transformer/config/project.js";
import { Workspace } from "../../dist/transformer/hosts/project/workspace.js";
import { createProject } from "../support/project.mjs";

const load = (files, sources) => loadProjectConfig({ directory: createProject(files).root, ...sources });

const ESM = `export default { target: "mcp" };`;
const COMMONJS = `module.exports = { target: "mcp" };`;
const TYPED = `import { defineConfig } from "schema-of/config";
  const target: "mcp" = "mcp";
  export default defineConfig({ target });`;

test("a config file may be TypeScript, JavaScript or JSON, in either kind of package", () => {
  const json = `\uFEFF{ "$schema": "x", /* why */ "target": "mcp", }`;
  for (const type of ["commonjs", "module"]) {
    const forms = {
      ts: TYPED,
      mts: TYPED,
      js: type === "module" ? ESM : COMMONJS,
      mjs: ESM,
      cjs: COMMONJS,
      json,
    };
    for (const [ending, text] of Object.entries(forms)) {
      const { options } = load({ "package.json": { type }, [`schema-of.config.${ending}`]: text });
      assert.is(options.target, "mcp", `${ending} in a ${type} package`);
    }
  }
});

test("what a config file imports is listed, and is run afresh when it changes", () => {
  const { root, path, write } = createProject({
    "schema-of.config.ts": `import { join } from "node:path";
      import dependency from "dependency";
      import { a } from "./rules/a.js";
      export default { refPrefix: join(a + dependency) };`,
    "rules/a.ts": `import "../schema-of.config"; import b from "./b.cjs"; export const a: string = "a" + b;`,
    "rules/b.cjs": `module.exports = "b" + require("./c.json").c;`,
    "rules/c.json": { c: "c" },
    "node_modules/dependency/index.js": `module.exports = "!";`,
  });
  const current = () => loadProjectConfig({ directory: root });
  assert.is(current().options.refPrefix, "abc!");
  assert.equal(
    current().files,
    ["schema-of.config.ts", "rules/a.ts", "rules/b.cjs", "rules/c.json"].map(path),
  );
  write("rules/c.json", { c: "C" });
  assert.is(current().options.refPrefix, "abC!");
  write("rules/b.cjs", `module.exports = "B";`);
  assert.is(current().options.refPrefix, "aB!");
  write("rules/a.ts", "export const a = ;");
  assert.throws(current, /SO402.*a\.ts/s);
  write("rules/a.ts", `export const a = "A";`);
  assert.is(current().options.refPrefix, "A!");
});

for (const compiler of ["5.9", "7"]) {
  test(`${compiler}: the later source wins, and a module's edits and new subclasses are seen`, () => {
    const rules = (title) => `export default {
      subtypes: (type) => type.abstract ? type.subclasses() : undefined,
      finish: (schema) => ({ ...schema, title: "${title}" }) };`;
    const entry = {
      transform: "schema-of/transformer",
      after: false,
      dateFormat: "entry",
      refPrefix: "entry",
    };
    const { root, path, write } = createProject(
      {
        "schema-of.config.ts": `import rules from "./rules";
          export default { modules: [rules], refs: "all", dateFormat: "file", refPrefix: "file", target: "mcp" };`,
        "rules.ts": rules("old"),
        "src/main.ts": `import { schemaOf } from "schema-of";
          export abstract class Event { at?: Date }
          class Start extends Event {}
          export const schema = schemaOf<Event[]>({ target: "draft-06" });`,
      },
      { compiler, compilerOptions: { lib: ["es5"], plugins: [entry] } },
    );
    const workspace = new Workspace({ cwd: root, overrides: { refPrefix: "flag", target: "draft-04" } });
    const file = path("src/main.ts");
    const code = () => (workspace.refresh(), workspace.projectFor(file).planner().plan(file).edits[0].code);
    try {
      for (const part of ['"old"', '"entry"', "definitions/flag", "draft-06"]) assert.match(code(), part);
      write("rules.ts", rules("new"));
      assert.match(code(), '"new"');
      write("src/stop.ts", `import { Event } from "./main.js"; class Stop extends Event {}`);
      assert.match(code(), "flagStop");
    } finally {
      workspace.close();
    }
  });
}

test("members merge key by key, and lists are replaced", () => {
  const { options } = load(
    { "schema-of.config.json": { members: { getters: true }, requiredWhen: ["a"] } },
    { pluginEntry: { members: { static: true }, requiredWhen: ["b"] } },
  );
  assert.equal([options.members, options.requiredWhen], [{ getters: true, static: true }, ["b"]]);
});

test("a misspelt option is an error that says where it is, and what was meant", () => {
  for (const [options, pattern] of [
    [{ tagret: "mcp" }, /Unknown option "tagret" in schema-of\.config\.json\. Did you mean "target"/],
    [{ target: "draft-7" }, /Did you mean "draft-07"/],
    [{ hoist: "yes" }, /must be true or false/],
    [{ members: { getter: true } }, /Did you mean "getters"/],
    [{ id: "a" }, /Pass it to a call/],
    [{ modules: "class-validator" }, /a list of modules/],
    [{ modules: ["class-validater"] }, /Did you mean "class-validator"/],
    [{ modules: [{ use: "class-validator", group: ["a"] }] }, /Did you mean "groups"/],
    [{ modules: [{ use: "class-validator", groups: "a" }] }, /must be a list of names/],
    [{ modules: [{ name: "class-validator" }] }, /use: "class-validator"/],
    [{ modules: [{ name: "mine", members: 1 }] }, /Unknown hook "members".*Did you mean "member"/],
    [[], /must be an object/],
  ])
    assert.throws(() => load({ "schema-of.config.json": options }), pattern, JSON.stringify(options));
  assert.throws(() => load({}, { pluginEntry: { ref: "all" } }), /plugin entry\. Did you mean "refs"/);
});

test("a config file that cannot be used is an error that says why", () => {
  for (const [files, pattern] of [
    [{ "schema-of.config.json": "{\n  target: 1 }" }, /line 2/],
    [{ "schema-of.config.js": `throw new Error("boom")` }, /schema-of\.config\.js .* cannot be loaded: boom/],
    [{ "schema-of.config.ts": `export const target = "mcp";` }, /no default export/],
    [{ "schema-of.config.ts": `export default Promise.resolve({});` }, /promise/],
    [{ "schema-of.config.ts": `import "./missing"; export default {};` }, /\.\/missing/],
    [{ "schema-of.config.js": COMMONJS, "schema-of.config.json": {} }, /Keep one/],
    [{ "schema-of.config.json": Buffer.from('{ "refPrefix": "Größe" }', "latin1") }, /as UTF-8/],
  ])
    assert.throws(() => load(files), pattern, JSON.stringify(files));
});

test("a config file wins over the script that it was compiled to", () => {
  const files = {
    "schema-of.config.ts": `export default { target: "mcp" };`,
    "schema-of.config.js": "throw 1;",
  };
  assert.not.throws(() => load(files));
});

test("the page on options has every option and value", () => {
  const page = readFileSync(new URL("../../docs/options.md", import.meta.url), "utf8");
  for (const [name, kind] of Object.entries(OPTION_KINDS)) {
    const row = page.split("\n").find((line) => line.startsWith(`| \`${name}\``));
    assert.ok(row, name);
    for (const value of Array.isArray(kind) ? kind : []) assert.match(row, `\`${value}\``);
  }
});

test.run();
