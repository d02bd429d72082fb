import { existsSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "./support.mjs";

const ENTRY = { transform: "schema-of/transformer" };
const CALL = `import { schemaOf } from "schema-of"; export const schema = schemaOf<string>();`;
const JEST = { transform: { ts: ["ts-jest", { compiler: "ts-patch/compiler" }] } };
const building = (build, more) => ({ "package.json": { scripts: { build, ...more } } });
const ours = building("schema-of build");
const patched = (compilerOptions) => ({ compiler: "5.9", packages: ["ts-patch"], compilerOptions });
const nest = (compilerOptions, build = "nest build") => ({
  ...building(build),
  "nest-cli.json": { compilerOptions },
});
const next = (config, build = "next build") => ({ ...building(build), "next.config.mjs": config });
const WEBPACK_IN_NEXT = `import plugin from "schema-of/webpack"; export default { webpack: (it) => add(it, plugin()) };`;
const VITE = `import plugin from "schema-of/vite"; export default { plugins: [plugin()] };`;
const VALIDATOR = `import { validatorOf } from "schema-of/validate"; export const check = validatorOf<string>();`;
const devOnly = (build) => ({
  "package.json": { scripts: { build }, devDependencies: { "schema-of": "*" } },
});
const classic = { compiler: "5.9", compilerOptions: { plugins: [] } };

const CASES = [
  ["Nest without the plugin", nest({}), patched(), 1, "Nest's tsc builder does not", "nest-cli.json"],
  ["a sound Nest", nest({ plugins: [{ name: "schema-of", options: {} }] }), classic, 0, "sound"],
  ["Nest on swc", nest({ plugins: ["schema-of"] }, "nest build -b swc"), classic, 1, '"builder": "tsc"'],
  ["Nest on rspack", nest({ plugins: ["schema-of"], builder: "rspack" }), classic, 1, "schema-of/rspack"],
  ["Nest on 7", nest({ plugins: ["schema-of"] }), {}, 1, "typescript@6"],
  ["Nest with only its tests set up", { ...nest({}), "vitest.config.ts": VITE }, classic, 1, "nest-cli.json"],
  [
    "a sound Next.js",
    next(`import wrap from "schema-of/next"; export default wrap({});`),
    classic,
    0,
    "sound",
  ],
  ["Next.js on webpack", next(WEBPACK_IN_NEXT, "next build --webpack"), classic, 0, "sound"],
  ["a webpack plugin under Turbopack", next(WEBPACK_IN_NEXT), classic, 1, "uses Turbopack", "withSchemaOf("],
  [
    "a plugin in a shared config",
    { "vite.config.ts": `export { default } from "./base.js";`, "base.ts": VITE },
    {},
    0,
    "sound",
  ],
  [
    "a hidden Vite config",
    { "vite.config.js": VITE, "vite.config.ts": "" },
    {},
    0,
    "js hides vite.config.ts",
  ],
  ["Deno", building("deno run src/main.ts"), {}, 1, '"schema-of build"'],
  ["ts-node on 7", building("ts-node src/main.ts"), {}, 1, "schema-of/register"],
  [
    "a validator as a development dependency",
    { ...devOnly("schema-of build"), "src/main.ts": VALIDATOR },
    {},
    1,
    'Move it to "dependencies"',
  ],
  [
    "the same under pnpm",
    { ...devOnly("schema-of build"), "src/a.ts": VALIDATOR, "pnpm-lock.yaml": "" },
    {},
    1,
    "run: pnpm install",
  ],
  ["a validator in a test", { ...devOnly("schema-of build"), "src/a.test.ts": VALIDATOR }, {}, 0, "sound"],
  [
    "a validator in a bundle",
    { ...devOnly("vite build"), "vite.config.ts": VITE, "src/a.ts": VALIDATOR },
    {},
    0,
    "sound",
  ],
  ["plain tsc", building("tsc"), patched(), 1, "runs plain tsc", '"tspc"'],
  ["plain tsc on 7", building("tsc"), {}, 1, "runs plain tsc", '"schema-of build"'],
  [
    "ts-patch on 7",
    building("tspc"),
    { packages: ["ts-patch"] },
    1,
    "cannot be patched",
    '"schema-of build"',
  ],
  [
    "plain tsc beside ttypescript",
    building("tsc"),
    { compiler: "4.9", packages: ["ttypescript"] },
    1,
    '"ttsc"',
  ],
  ["ts-patch on 4.9", building("tspc"), { ...patched(), compiler: "4.9" }, 1, "cannot patch"],
  ["no build at all", {}, {}, 1, "No script", "schema-of build"],
  ["no ts-patch", building("tspc"), { compiler: "5.9" }, 1, "npm install --save-dev ts-patch"],
  [
    "too new a ts-patch",
    building("tspc"),
    { compiler: "5.9", packages: [["ts-patch", "ts-patch-4"]] },
    1,
    "ts-patch@3",
  ],
  ["no entry", building("tspc"), patched({ plugins: [] }), 1, "no plugin entry", '"schema-of init" mends'],
  [
    "a misspelt entry",
    building("tspc"),
    patched({ plugins: [{ name: ENTRY.transform }] }),
    1,
    "does not load",
  ],
  ["a late entry", building("tspc"), patched({ plugins: [{ ...ENTRY, after: true }] }), 1, 'Remove "after"'],
  [
    "a wrong option",
    ours,
    { compilerOptions: { plugins: [{ ...ENTRY, taget: "mcp" }] } },
    1,
    'Did you mean "target"',
  ],
  ["no strictNullChecks", ours, { compilerOptions: { strict: false } }, 1, "strictNullChecks"],
  ["a bundler without the plugin", { "vite.config.ts": "export default {};" }, {}, 1, "schema-of/vite"],
  [
    "a runner that strips types",
    building("schema-of build", { dev: "tsx src" }),
    {},
    0,
    'warning: The script "dev"',
  ],
  ["a call outside the project", { ...ours, "tools/seed.ts": CALL }, {}, 0, "does not include tools/seed.ts"],
  ["a sound build with no entry", ours, { compilerOptions: { plugins: [] } }, 0, "sound"],
  [
    "a check that runs no plugin",
    building("tspc", { lint: "tspc --noEmit" }),
    patched(),
    0,
    "schema-of check",
  ],
  [
    "an isolated ts-jest",
    { "jest.config.json": JEST },
    patched({ isolatedModules: true }),
    1,
    "isolatedModules",
  ],
  ["ts-jest on 7", { "jest.config.json": JEST }, {}, 1, "transformer hook"],
  ["a sound ts-jest", { "jest.config.json": JEST }, patched(), 0, "sound"],
  ["a sound bundler", { "vite.config.ts": VITE }, {}, 0, "sound"],
  [
    "a compiler patched on install",
    building("tsc", { prepare: "ts-patch install -s" }),
    patched(),
    0,
    "sound",
  ],
];

for (const [name, files, settings, status, ...patterns] of CASES) {
  test(name, () => {
    const project = cliProject({ "src/main.ts": "", ...files }, settings);
    const before = project.snapshot();
    const { output } = ends(project.cli("doctor"), status, ...patterns);
    if (!settings.compiler) assert.not.match(output, "ts-patch", "TypeScript 7 cannot be patched");
    assert.equal(project.snapshot(), before);
  });
}

test("settings under which nothing can be imported", () => {
  const project = cliProject(
    { "src/main.ts": CALL, ...building("tspc") },
    patched({ verbatimModuleSyntax: true }),
  );
  ends(project.cli("doctor"), 0, "npm pkg set type=module");
});

test("a library's range may not reach past the minor version that builds its validators", () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const library = (range, source = VALIDATOR) =>
    cliProject({
      "src/main.ts": source,
      "package.json": {
        exports: "./dist/main.js",
        scripts: { build: "schema-of build" },
        peerDependencies: { "schema-of": range },
      },
    }).cli("doctor");
  ends(library(`>=${version}`), 0, `"peerDependencies" allows schema-of >=${version}`, `"~${version}"`);
  for (const run of [library(`~${version}`), library("*", CALL)]) assert.not.match(run.output, "allows");
});

test("an installed library that another version built", () => {
  const built = `const v = require("schema-of/internal/validator"); v.validatorFor({ "~compiled": {} });`;
  const project = cliProject({
    "src/main.ts": "",
    "package.json": { scripts: { build: "schema-of build" }, dependencies: { shop: "1" } },
    "node_modules/shop/package.json": { peerDependencies: { "schema-of": "*" } },
    "node_modules/shop/index.js": built,
  });
  ends(project.cli("doctor"), 1, "shop was built with an earlier schema-of", "Rebuild shop");
  project.write("src/main.ts", VALIDATOR);
  ends(project.cli("build"), 0);
  project.write("node_modules/shop/index.js", project.read("dist/main.js"));
  ends(project.cli("doctor"), 0, "sound");
});

test("what plain tsc has left behind", () => {
  const project = cliProject({ "src/main.ts": CALL, ...building("tspc") }, patched({ incremental: true }));
  ends(project.node(["node_modules/typescript/bin/tsc"]), 0);
  ends(
    project.cli("doctor"),
    0,
    "calls left in dist/main.js",
    "tsconfig.tsbuildinfo is from a build without",
  );
  ends(project.cli("init"), 0, "Deleted");
  assert.not.ok(existsSync(project.path("tsconfig.tsbuildinfo")));
});

test.run();
