// What `init` does and prints for each tool. tests/frameworks runs the results on the frameworks themselves.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { snippetsIn } from "./init-support.mjs";
import { cliProject, ends } from "./support.mjs";

const scripts = (scripts, more) => ({ "package.json": { scripts, ...more } });
const MAIN = `import { schemaOf } from "schema-of"; export const schema = schemaOf<{ id: string }>();`;

/** Runs `init`, after which `doctor` must be content. */
function setUp(files, settings) {
  const project = cliProject({ "src/main.ts": MAIN, ...files }, settings);
  assert.not.match(project.cli("doctor").output, "is sound");
  ends(project.cli("init"), 0);
  ends(project.cli("doctor"), 0, "is sound");
  return project;
}

const plugin = (entry, config) => `import schemaOf from "schema-of/${entry}";\nexport default ${config};\n`;
const PLUGINS = "{ plugins: [schemaOf()] }";

/** Each config that lacks the plugin, and the snippet for it. */
const CONFIGS = {
  "vite.config.ts": [
    `// import schemaOf from 'schema-of/vite'; schemaOf()\nexport default { include: ['**/*.ts'] }`,
    plugin("vite", PLUGINS),
  ],
  "rollup.config.js": ["export default {};", plugin("rollup", PLUGINS)],
  "tsdown.config.ts": ["export default {};", plugin("rolldown", PLUGINS)],
  "tsup.config.ts": ["export default {};", plugin("esbuild", "{ esbuildPlugins: [schemaOf()] }")],
  "webpack.config.js": [
    "module.exports = {};",
    `const schemaOf = require("schema-of/webpack");\nmodule.exports = ${PLUGINS};\n`,
  ],
  "rspack.config.mjs": [plugin("rspack", "{ plugins: [] }"), plugin("rspack", PLUGINS)],
  "rsbuild.config.ts": ["export default {};", plugin("rspack", `{ tools: { rspack: ${PLUGINS} } }`)],
  "next.config.ts": ["export default {};", "export default withSchemaOf(nextConfig);"],
  "jest.config.js": [
    `module.exports = { transform: { ts: "@swc/jest" } };`,
    '["schema-of/jest",{"use":"@swc/jest"}]',
  ],
  "build.mjs": [`import { build } from "esbuild";`, `await build(${PLUGINS});`],
  "bunfig.toml": [
    `preload = ["schema-of/bun"]\n[test]\n# "schema-of/bun"\n`,
    '[test]\npreload = ["schema-of/bun"]',
  ],
};

test("prints a snippet for each config, and leaves the file to the user", () => {
  const project = cliProject({
    ...Object.fromEntries(Object.entries(CONFIGS).map(([file, [text]]) => [file, text])),
    ...scripts({ bundle: "node build.mjs", dev: "bun --hot src/main.ts", test: "bun test" }),
  });
  const snippets = snippetsIn(ends(project.cli("init"), 0).output);
  for (const [file, [text, snippet]] of Object.entries(CONFIGS)) {
    assert.is(project.read(file), text);
    assert.match(snippets[file], snippet);
    project.write(file, snippets[file]);
  }
  ends(project.cli("doctor"), 0, "is sound");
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

test("a toolchain without plugins is led to inline, and doctor finds what would bypass it", () => {
  const project = cliProject(
    {
      ...scripts({ test: "jest", types: "tsc" }, { dependencies: { "react-native": "*" } }),
      "src/a.schemas.ts": MAIN,
      "src/main.ts": `export { schema } from "@/a.schemas";`,
    },
    { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
  );
  ends(project.cli("doctor"), 1, "Metro does not transform calls", "schema-of inline");
  ends(project.cli("init"), 0, "npm run schemas");
  assert.equal(project.json("package.json"), {
    scripts: { test: "jest", types: "tsc", schemas: 'schema-of inline "**/*.schemas.ts"' },
    dependencies: { "react-native": "*" },
  });
  ends(project.cli("doctor"), 1, "src/a.schemas.ts are not inlined");
  ends(project.cli("inline", "**/*.schemas.ts"), 0);
  ends(project.cli("doctor"), 0, "In src/main.ts an import");
  project.write("src/main.ts", `export { schema } from "./a.schemas.gen";`);
  ends(project.cli("doctor"), 0, "is sound");
});

test.run();
