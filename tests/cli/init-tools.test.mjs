// What `init` does and prints for each tool. tests/frameworks runs the results on the frameworks themselves.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { applyEdits } from "./init-support.mjs";
import { cliProject, ends } from "./support.mjs";

const scripts = (scripts, more) => ({ "package.json": { scripts, ...more } });
const MAIN = `import { schemaOf } from "schema-of"; export const schema = schemaOf<{ id: string }>();`;

/** Runs `init` and follows its advice, after which `doctor` must be content. */
function setUp(files, settings) {
  const project = cliProject({ "src/main.ts": MAIN, ...files }, settings);
  assert.not.match(project.cli("doctor").output, "is sound");
  applyEdits(project, ends(project.cli("init"), 0).output);
  ends(project.cli("doctor"), 0, "is sound");
  return project;
}

const imports = (entry, name = "schemaOf") => `import ${name} from "schema-of/${entry}";\n`;

/** In each config, what is between « and » is what the advice must add. */
const CONFIGS = {
  "vite.config.ts": `«import schemaOf from 'schema-of/vite'\n»import react from 'react-plugin'
// plugins: [old()], import schemaOf from 'schema-of/vite'
export default defineConfig({
  css: { postcss: { plugins: [nesting()] } },
  plugins: [«schemaOf(), »react()],
})`,
  "vite.lib.config.mjs": `«${imports("vite")}»export default defineConfig(({ mode }) => {
  const env = { plugins: [mode] };
  return {
    plugins: [«\n      schemaOf(),»
      other(/[{]/, "]"),
    ],
  };
});`,
  "vitest.config.e2e.ts": `«${imports("vite")}»export default defineConfig({«\n  plugins: [schemaOf()],»
  test: { include: ["**/*.e2e.ts"] },
});`,
  "rollup.config.js": `«${imports("rollup")}»const plugins = [strip()];
export default { input: "a.ts", plugins«: [schemaOf(), ...plugins]» };`,
  "rolldown.config.ts": `«${imports("rolldown")}»const config: Config = { plugins: [«schemaOf()»] };\nexport default config;`,
  "tsdown.config.ts": `«${imports("rolldown")}»export default defineConfig({« plugins: [schemaOf()] »});`,
  "tsup.config.ts": `«${imports("esbuild")}»export default defineConfig((options) => ({« esbuildPlugins: [schemaOf()],» dts: true }));`,
  "webpack.config.js": `«const schemaOf = require("schema-of/webpack");\r\n»module.exports = function (env) {\r
  return {«\r\n    plugins: [schemaOf()],»\r\n    mode: "none",\r\n  };\r\n};`,
  "rspack.config.mjs": `${imports("rspack")}export default { plugins: [«schemaOf()»] };`,
  "rsbuild.config.ts": `«${imports("rspack")}»export default {
  plugins: [pluginReact()],
  tools: {«\n    rspack: { plugins: [schemaOf()] },»
    postcss: {},
  },
};`,
  "next.config.ts": `«${imports("next", "withSchemaOf")}»const config = {};\nexport default «withSchemaOf(»withOther(config)«)»;`,
  "jest.config.js": `module.exports = { transform: { ts: «["schema-of/jest", { use: »"@swc/jest"« }]» } };`,
  "jest.unit.config.js": `export default {« transform: { "\\\\.[jt]sx?$": ["schema-of/jest", { "use": "babel-jest" }] },» bail: 1 };`,
  "build.mjs": `«${imports("esbuild")}»import { build } from "esbuild";\nawait build({« plugins: [schemaOf()],» bundle: true });`,
  "bunfig.toml": `preload = [«"schema-of/bun", »"./env.ts"]\n\n[test]«\npreload = ["schema-of/bun"]»\ncoverage = true\n`,
};

test("prints the exact lines for each config, and leaves the file to the user", () => {
  const before = Object.entries(CONFIGS).map(([file, text]) => [file, text.replace(/«[^]*?»/g, "")]);
  const project = cliProject({
    ...Object.fromEntries(before),
    ...scripts({ bundle: "node build.mjs", dev: "bun --hot src/main.ts", test: "bun test" }),
  });
  const { output } = ends(project.cli("init"), 0);
  for (const [file, text] of before) assert.is(project.read(file), text);
  applyEdits(project, output);
  for (const [file, text] of Object.entries(CONFIGS))
    assert.fixture(project.read(file), text.replace(/[«»]/g, ""));
  ends(project.cli("doctor"), 0, "is sound");
});

test("wraps a Next.js config that spans lines", () => {
  const project = setUp({ "next.config.js": "module.exports = {\n  output: 'export',\n}\nconsole.log(1)\n" });
  const expected = "module.exports = withSchemaOf({\n  output: 'export',\n})\nconsole.log(1)\n";
  assert.is(project.read("next.config.js"), `const withSchemaOf = require('schema-of/next')\n${expected}`);
});

test("creates Vite's config where there is none, and Vite then builds the schema", () => {
  const files = scripts({ build: "tsc && vite build", test: "vitest" }, { type: "module" });
  const project = setUp(files, { packages: ["vite"], compilerOptions: { noEmit: true } });
  ends(project.node(["node_modules/vite/bin/vite.js", "build", "--ssr", "src/main.ts"]), 0);
  assert.match(project.read("dist/main.js"), /required"?: \["id"\]/);
});

test("wraps the transformer in Jest's JSON configs, and Jest then passes", () => {
  const jest = { transform: { "\\.css$": "styles", "^.+\\.(t|j)s$": ["ts-jest", { diagnostics: false }] } };
  const project = setUp(
    {
      ...scripts({ test: "jest", e2e: "jest --config ./test/e2e.json" }, { jest }),
      "test/e2e.json": { preset: "ts-jest", rootDir: ".." },
      "src/main.test.ts": `import { schema } from "./main"; declare const test: any, expect: any;
        test("schema", () => expect(schema.required).toEqual(["id"]));`,
    },
    {
      compiler: "5.9",
      packages: ["jest", "ts-jest", ["styles", "ts-jest"]],
      compilerOptions: { isolatedModules: true },
    },
  );
  assert.equal(project.json("package.json").jest.transform, {
    "\\.css$": "styles",
    "^.+\\.(t|j)s$": ["schema-of/jest", { use: "ts-jest", options: { diagnostics: false } }],
  });
  ends(project.node(["node_modules/jest/bin/jest.js", "--config", "test/e2e.json"]), 0, "1 passed");
});

test("adds the plugin to each list that the Nest CLI reads", () => {
  const projects = {
    api: { compilerOptions: { plugins: ["@nestjs/swagger"] } },
    jobs: {},
    lib: { type: "library" },
  };
  const project = setUp(
    { ...scripts({ build: "nest build" }), "nest-cli.json": { projects } },
    { compiler: "5.9" },
  );
  assert.equal(project.json("nest-cli.json"), {
    projects: { ...projects, api: { compilerOptions: { plugins: ["@nestjs/swagger", "schema-of"] } } },
    compilerOptions: { plugins: ["schema-of"] },
  });
  assert.equal(project.json("package.json").scripts, { build: "nest build" });
});

test("leaves a broken nest-cli.json as it is, and names it", () => {
  const project = cliProject({ "nest-cli.json": "{ nope" });
  const before = project.snapshot();
  ends(project.cli("init"), 1, "nest-cli.json cannot be read");
  assert.equal(project.snapshot(), before);
});

test.run();
