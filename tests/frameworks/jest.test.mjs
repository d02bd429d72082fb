import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { recipe } from "../hosts/recipes.mjs";
import { repository } from "../support/project.mjs";
import { createProject } from "./project.mjs";
import { followsEachRun, followsWhileWatching, sources, tsconfig } from "./scenario.mjs";

const JEST = [process.execPath, join(repository, "node_modules/jest/bin/jest.js"), "--no-watchman"];

const delegates = {
  "@swc/jest": { module: { type: "commonjs" } },
  "babel-jest": {
    presets: ["@babel/preset-typescript"],
    plugins: ["@babel/plugin-transform-modules-commonjs"],
  },
  "ts-jest": {},
};

function create(use, compiler, more) {
  const config = {
    transform: { "\\.ts$": ["schema-of/jest", { use, options: delegates[use], ...more }] },
    dependencyExtractor: "schema-of/jest",
    cacheDirectory: "<rootDir>/node_modules/.cache/jest",
  };
  const compilerOptions = {
    module: "commonjs",
    moduleResolution: undefined,
    allowImportingTsExtensions: false,
    esModuleInterop: true,
  };
  return createProject(
    {
      ...sources(""),
      "package.json": { jest: config },
      "tsconfig.json": tsconfig(compilerOptions),
      "main.test.js": 'test("reports", () => void require("./src/main.ts"));',
    },
    compiler,
  );
}

for (const [use, compiler] of [
  ["@swc/jest", "7"],
  ["babel-jest", "5.9"],
  ["ts-jest", "5.9"],
]) {
  test(`${use} on TypeScript ${compiler}, with the cache on`, () =>
    followsEachRun(create(use, compiler), [JEST], { end: "" }));
}

for (const use of Object.keys(delegates)) {
  test(`${use}: calls in a test file and its helper, and an inline snapshot on the line of a call`, () => {
    const project = create(use, "5.9");
    project.remove("main.test.js");
    project.write(
      "helper.ts",
      `import { schemaOf } from "schema-of";\nexport const flag = schemaOf<boolean>();`,
    );
    project.write(
      "own.test.ts",
      `import { schemaOf } from "schema-of";
import { flag } from "./helper";
declare const test: any, expect: any;
test("snapshots", () => {
  expect([schemaOf<number>().type, flag.type].join()).toMatchInlineSnapshot();
});`,
    );
    const { status, output } = project.run([...JEST, "--ci=false"]);
    assert.is(status, 0, output);
    assert.match(project.read("own.test.ts"), /Snapshot\(\s*`"number,boolean"`/);
  });
}

test("the transformer is found from rootDir, and Jest has a key for the dependency extractor", () => {
  const project = create("@swc/jest", "7");
  project.write("package.json", {});
  project.write("app/compile.cjs", 'module.exports = require("@swc/jest");');
  project.write("app/main.test.js", 'test("reports", () => void require("../src/main.ts"));');
  project.write("app/jest.config.json", {
    transform: { "\\.ts$": ["schema-of/jest", { use: "./compile.cjs" }] },
    dependencyExtractor: "schema-of/jest",
  });
  const { output } = project.run([...JEST, "--no-cache", "--config", "app/jest.config.json"]);
  assert.match(output, "saw street and street", output);
  const key = project.run([process.execPath, "-p", 'require("schema-of/jest").getCacheKey()']).output;
  assert.match(key, /^schema-of \d+\./);
});

test("watch mode, where Jest keeps its output in memory", () =>
  followsWhileWatching(create("@swc/jest", "5.9"), [...JEST, "--watchAll", "--runInBand"], { end: "" }));

test("under the documented config, a test counts as related to a file of types", () => {
  const project = create("@swc/jest", "7");
  project.write("package.json", {});
  project.write("jest.config.js", recipe("Jest")["jest.config.js"]);
  const command = [
    ...JEST,
    "--cacheDirectory",
    project.path("node_modules/.cache"),
    "--findRelatedTests",
    "src/address.ts",
  ];
  assert.match(project.run(command).output, "saw street and street");
});

test("native ES modules, through a transformer that works only asynchronously", () => {
  const project = create("babel-jest", "7");
  const transform = { "\\.ts$": ["schema-of/jest", { use: "./async-babel.cjs" }] };
  project.write(
    "async-babel.cjs",
    `const { getCacheKeyAsync, processAsync } = require("babel-jest").createTransformer();
    module.exports = { getCacheKeyAsync, processAsync };`,
  );
  project.write("package.json", { type: "module", jest: { transform, extensionsToTreatAsEsm: [".ts"] } });
  project.write("babel.config.js", 'export default await { presets: ["@babel/preset-typescript"] };');
  project.write("main.test.js", 'import "./src/main.ts";\ntest("reports", () => {});');
  const { output } = project.run([...JEST, "--no-cache"], { NODE_OPTIONS: "--experimental-vm-modules" });
  assert.match(output, "saw street and street, true,false at line 10.", output);
});

test("a missing transformer and a bad option are named", () => {
  assert.match(create(undefined, "7").run(JEST).output, /SO401: .*use: "@swc\/jest"/);
  assert.match(create("absent-jest", "7").run(JEST).output, /SO401: .*install --save-dev absent-jest/);
  assert.match(create("@swc/jest", "7", { taget: "mcp" }).run(JEST).output, /SO401: Unknown option "taget"/);
});

test.run();
