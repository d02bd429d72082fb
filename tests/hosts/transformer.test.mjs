// What the plugin makes of each way to write a call, in CommonJS and in ES modules.
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject, repository } from "../support/project.mjs";
import { fails, printed, succeeds, TSPC } from "./support.mjs";

const NUMBER = { $schema: "http://json-schema.org/draft-07/schema#", type: "number" };
const IMPORT = 'import { schemaOf } from "schema-of";\n';

/** Each of these files exports the schema of `number` as `result`. */
const spellings = {
  plain: `${IMPORT}export const result = schemaOf<number>();`,
  renamed: 'import { schemaOf as of } from "schema-of";\nexport const result = of<number>();',
  namespaced: 'import * as so from "schema-of";\nexport const result = so.schemaOf<number>();',
  indexed: 'import * as so from "schema-of";\nexport const result = so["schemaOf"]<number>();',
  reExported: 'import { describe } from "./barrel.js";\nexport const result = describe<number>();',
  starred: 'import { schemaOf } from "./barrel.js";\nexport const result = schemaOf<number>();',
  nested: 'import { tools } from "./barrel.js";\nexport const result = tools.schemaOf<number>();',
  byDefault: 'import make from "./barrel.js";\nexport const result = make<number>();',
  parenthesized: `${IMPORT}export const result = (schemaOf)<number>();`,
  optional: `${IMPORT}export const result = schemaOf?.<number>();`,
  arrow: `${IMPORT}export const result = (() => schemaOf<number>())();`,
  arrowMember: `${IMPORT}const type = () => schemaOf<number>().type;\nexport const result = { ...schemaOf<number>(), type: type() };`,
  statement: `${IMPORT}const one = 1\nschemaOf<string>().type\nexport const result = one && schemaOf<number>()`,
  field: `${IMPORT}class Model { static schema = schemaOf<number>(); }\nexport const result = Model.schema;`,
  parameter: `${IMPORT}export const result = ((schema = schemaOf<number>()) => schema)();`,
  namespace: `${IMPORT}namespace Models { export const schema = schemaOf<number>(); }\nexport const result = Models.schema;`,
  cast: `${IMPORT}export const result = schemaOf<number>() as object satisfies object;`,
  template: `${IMPORT}export const result = JSON.parse(\`\${JSON.stringify(schemaOf<number>())}\`);`,
  besideHelper:
    'import { injected, schemaOf } from "schema-of";\nexport const result = injected(schemaOf<number>());',
};

const others = {
  barrel:
    'export * from "schema-of";\nexport * as tools from "schema-of";\nexport { schemaOf as describe, schemaOf as default } from "schema-of";',
  namesake: `function schemaOf<T>() { return "mine" as T; }\nexport const result = schemaOf<string>();`,
  shadowed: `${IMPORT}const inner = (schemaOf: <T>() => T) => schemaOf<string>();
export const result = [inner(<T>() => "mine" as T), schemaOf<number>().type];`,
  hoisted: `${IMPORT}const [kept, fresh] = [() => schemaOf<number>({ hoist: true }), () => schemaOf<number>()];
export const result = [kept() === kept(), fresh() === fresh(), kept()];`,
  mapped: `/** Licence. */\n\n${IMPORT}interface Wide { a: string; b: string }
export const wide = schemaOf<Wide>(), result = "after";`,
};

const names = [...Object.keys(spellings), "namesake", "shadowed", "hoisted", "mapped"];
const main = `${names.map((name) => `import { result as of_${name} } from "./${name}.js";`).join("\n")}
declare const console: { log(text: string): void };
console.log(JSON.stringify({ ${names.map((name) => `${name}: of_${name}`).join(", ")} }));`;

function inFolder(folder, type) {
  const sources = Object.entries({ ...spellings, ...others, main }).map(([name, text]) => [
    `src/${folder}/${name}.ts`,
    `${text}\n`,
  ]);
  const manifests = ["src", "dist"].map((root) => [`${root}/${folder}/package.json`, { type }]);
  return Object.fromEntries([...sources, ...manifests]);
}

/** Installs the package as pnpm does: a copy deep in a store, and a link to that. */
function installInStore(project) {
  const store = "node_modules/.pnpm/schema-of@0.1.0/node_modules";
  for (const name of ["package.json", "dist"])
    fs.cpSync(`${repository}/${name}`, project.path(`${store}/schema-of/${name}`), { recursive: true });
  fs.unlinkSync(project.path("node_modules/schema-of"));
  fs.symlinkSync(project.path(`${store}/schema-of`), project.path("node_modules/schema-of"), "junction");
}

let project;

test.before(() => {
  project = createProject(
    { ...inFolder("cjs", "commonjs"), ...inFolder("esm", "module") },
    { compilerOptions: { declaration: true, sourceMap: true } },
  );
  installInStore(project);
  succeeds(project, [TSPC]);
});

for (const format of ["cjs", "esm"]) {
  const output = (name) => project.read(`dist/${format}/${name}`);
  let results;
  const resultOf = (name) => (results ??= printed(project, `dist/${format}/main.js`))[name];

  for (const name of Object.keys(spellings)) {
    test(`${format}: ${name}`, () => {
      assert.equal(resultOf(name), NUMBER);
      if (name !== "besideHelper") assert.not.match(output(`${name}.js`), /\b(?:import|require)\b/);
    });
  }

  test(`${format}: someone else's schemaOf is left alone`, () => {
    assert.is(resultOf("namesake"), "mine");
    assert.equal(resultOf("shadowed"), ["mine", "number"]);
  });

  test(`${format}: hoist builds a literal once`, () => {
    assert.equal(resultOf("hoisted"), [true, false, NUMBER]);
  });

  test(`${format}: the source map leads to the call, and to what follows it`, () => {
    const map = new TraceMap(output("mapped.js.map"));
    const positionOf = (text, part) => {
      const lines = text.slice(0, text.indexOf(part)).split("\n");
      return { line: lines.length, column: lines.at(-1).length };
    };
    for (const [emitted, written] of [
      ["{ $schema", "schemaOf<Wide>"],
      ['"after"', '"after"'],
    ]) {
      const { line, column } = originalPositionFor(map, positionOf(output("mapped.js"), emitted));
      assert.equal({ line, column }, positionOf(others.mapped, written));
    }
    assert.match(output("mapped.js"), "/** Licence. */");
  });
}

test("declaration files are those of a build without the plugin", () => {
  const ts = createRequire(import.meta.url)("typescript");
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    JSON.parse(project.read("tsconfig.json")),
    ts.sys,
    project.root,
  );
  const plain = new Map();
  ts.createProgram(fileNames, options).emit(
    undefined,
    (name, text) => plain.set(name, text),
    undefined,
    true,
  );
  assert.is(plain.size, fileNames.length);
  for (const [name, text] of plain) assert.is(fs.readFileSync(name, "utf8"), text);
});

test("each misuse is an error at its position", () => {
  const misuses = [
    ["export const alias = schemaOf;", 22, "SO301"],
    ["export const passed = [undefined].map(schemaOf<string>);", 39, "SO301"],
    ["export const shorthand = { schemaOf };", 28, "SO301"],
    ["export const called = schemaOf.call(undefined, {});", 23, "SO301"],
    ["export default schemaOf;", 16, "SO301"],
    ["export const bare = schemaOf();", 21, "SO302"],
    ["export const chosen = (titles: boolean) => schemaOf<string>({ titles });", 44, "SO303"],
    ["export const generic = <T>() => schemaOf<T>();", 33, "SO103"],
  ];
  const misused = createProject({ "src/main.ts": IMPORT + misuses.map(([line]) => line).join("\n") });
  const expected = misuses.map(
    ([, column, code], at) => new RegExp(`main\\.ts\\(${at + 2},${column}\\): error .*${code}`),
  );
  fails(misused, [TSPC], ...expected);
  fails(misused, ["dist/main.js"], "The build could not make the schema on line 2");
});

test("old targets, verbatimModuleSyntax, and a warning that does not fail the build", () => {
  const lowered = createProject(
    {
      "src/main.ts": `import so = require("schema-of");
declare const console: { log(text: string): void };
async function later() { return (await so.schemaOf<{ /** @minLenght 1 */ a: string }>({ hoist: true }))?.required; }
later().then((required) => console.log(JSON.stringify(required)));`,
      "src/other.mts": `${IMPORT}schemaOf<string>();`,
    },
    { compilerOptions: { target: "es5", verbatimModuleSyntax: true } },
  );
  assert.match(succeeds(lowered, [TSPC]), /main\.ts\(3,40\): warning SO203/);
  assert.equal(printed(lowered), ["a"]);
  assert.not.match(lowered.read("dist/main.js") + lowered.read("dist/other.mjs"), '"schema-of"');
  assert.match(lowered.read("dist/other.mjs"), "export {}");
});

test.run();
