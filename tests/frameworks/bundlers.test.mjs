import { test } from "uvu";
import * as assert from "uvu/assert";
import { recipe } from "../hosts/recipes.mjs";
import { createProject, installed } from "./project.mjs";
import { NODE_24 } from "./runtimes.mjs";
import { followsEachRun, followsWhileWatching, sources, tsconfig } from "./scenario.mjs";

const START = [NODE_24, "--enable-source-maps", "dist/main.js"];

/** A script that builds with rspack or webpack, once or in watch mode, on a cache on disk. */
const packing = (from, config) => `const compiler = require("${from}")({
  mode: "development", target: "node", entry: "./src/main.ts", devtool: "source-map",
  cache: { type: "${from === "webpack" ? "filesystem" : "persistent"}" },
  ...${config},
});
function report(error, stats) {
  console.log(error ?? stats.toString("errors-only"));
  process.exitCode = error || stats.hasErrors() ? 1 : 0;
}
if (process.argv.includes("--watch")) compiler.watch({}, report);
else compiler.run((error, stats) => compiler.close(() => report(error, stats)));`;

const withRspack = (more = "{}") => ({
  ...recipe("rspack"),
  "build.js": packing("@rspack/core", `require("./rspack.config.js"), ...${more}`),
});

const LOADERS = `{ module: { rules: [
  { test: /\\.ts$/, loader: "ts-loader", options: { transpileOnly: true, compilerOptions: { noEmit: false, allowImportingTsExtensions: false, sourceMap: true } } },
  { test: /\\.ts$/, enforce: "pre", loader: "schema-of/loader" },
] } }`;

const tools = {
  rspack: { files: withRspack(), command: ["build.js"] },
  "the loader in webpack": {
    files: { "build.js": packing("webpack", LOADERS) },
    command: ["build.js"],
    on: ["5.9"],
  },
  Rsbuild: {
    files: {
      ...recipe("Rsbuild"),
      "for-node.mjs": `import documented from "./rsbuild.config.mjs";
export default {
  ...documented,
  source: { entry: { main: "./src/main.ts" } },
  output: { target: "node", module: false, sourceMap: { js: "source-map" }, minify: false },
};`,
    },
    command: [installed("@rsbuild/core/bin/rsbuild.js"), "build", "--config", "for-node.mjs"],
    on: ["7"],
  },
  rolldown: { files: recipe("rolldown"), command: [installed("rolldown/bin/cli.mjs"), "--config"] },
  tsdown: { files: recipe("tsdown"), command: [installed("tsdown/dist/run.mjs")], on: ["7"] },
};

const create = (files, compiler) =>
  createProject({ ...sources(), "package.json": {}, "tsconfig.json": tsconfig(), ...files }, compiler);

for (const [name, { files, command, on = ["5.9", "7"] }] of Object.entries(tools)) {
  test(`${name} on TypeScript ${on.at(-1)}`, () =>
    followsEachRun(create(files, on.at(-1)), [[NODE_24, ...command], START]));

  test(`${name} in watch mode on TypeScript ${on[0]}`, () => {
    const include = ["src", "*.ts"];
    const project = create({ ...files, "tsconfig.json": tsconfig({}, { include }) }, on[0]);
    return followsWhileWatching(project, [NODE_24, ...command, "--watch"], {
      augmenting: "more.ts",
      look: () => project.run(START).output,
    });
  });
}

test("rspack's cache on disk sees a new file in the project's root, under the webpack plugin too", () => {
  const files = {
    ...withRspack('{ plugins: [require("schema-of/webpack")()] }'),
    "tsconfig.json": tsconfig({}, { include: ["**/*.ts"] }),
  };
  followsEachRun(create(files, "7"), [[NODE_24, "build.js"], START], { augmenting: "more.ts" });
});

test("Vitest 5 has no warning for us, and its cache on disk stays fresh", () => {
  const project = create(
    {
      "vitest.config.mjs": `import schemaOf from "schema-of/vite";
export default { plugins: [schemaOf()], test: { globals: true, fsModuleCache: true } };`,
      "src/main.test.ts": `import { report } from "./report.ts";\ntest("reports", () => console.log(report()));`,
    },
    "7",
  );
  const command = [NODE_24, installed("vitest/vitest.mjs"), "run"];
  assert.not.match(project.run(command).output, /deprecated/i);
  followsEachRun(project, [command], { line: "\\d+" });
});

test.run();
