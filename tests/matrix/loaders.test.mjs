// Tools that drive the compiler through its API, each set up as docs/hosts.md says.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import { recipe } from "../hosts/recipes.mjs";
import {
  address,
  fails,
  farTypes,
  FAULT,
  FAULT_MESSAGE,
  printed,
  start,
  succeeds,
  tool,
} from "../hosts/support.mjs";

const packages = ["ts-patch", "ts-node", "ts-jest", "ts-loader", "@rollup/plugin-typescript", "tslib"];
const membersOf = (schema) => schema.properties.address.required;

function projectWith(files, compilerOptions) {
  return createProject({ ...farTypes, ...files }, { packages, compilerOptions });
}

function edit(project, file, from, to) {
  assert.match(project.read(file), from);
  project.write(file, project.read(file).replace(from, to));
}

/** Three edits to a type two imports away, and then a fault there. `built` is what the watcher says each time. */
async function followsEdits(project, command, built) {
  const watcher = start(project, command);
  try {
    await watcher.until((output) => built.test(output));
    assert.equal(membersOf(printed(project)), ["city"]);
    for (const member of ["street", "town", "zip"]) {
      await watcher.after(
        () => project.write("src/address.ts", address(member)),
        (output) => built.test(output) && project.read("dist/main.js").includes(`required: ["${member}"]`),
        member,
      );
    }
    await watcher.after(
      () => project.write("src/address.ts", FAULT),
      (output) => FAULT_MESSAGE.test(output),
    );
  } finally {
    await watcher.stop();
  }
}

for (const flags of [[], ["--transpile-only"]]) {
  test(`ts-node ${flags}`, () => {
    const project = projectWith({});
    const command = [tool("ts-node/dist/bin.js"), "--compiler", "ts-patch/compiler", ...flags, "src/main.ts"];
    assert.equal(membersOf(JSON.parse(succeeds(project, command))), ["city"]);
    project.write("src/address.ts", FAULT);
    fails(project, command, FAULT_MESSAGE);
  });
}

test("ts-jest, with its cache on, and with isolatedModules", () => {
  const project = projectWith(
    { ...recipe("ts-jest"), "main.test.js": 'test("loads", () => void require("./src/main.ts"));' },
    { module: "commonjs", esModuleInterop: true },
  );
  const command = [
    tool("jest/bin/jest.js"),
    "--cache",
    "--cacheDirectory",
    project.path("cache"),
    "--no-watchman",
  ];
  for (const member of ["street", "town", "zip"]) {
    project.write("src/address.ts", address(member));
    assert.match(succeeds(project, command), `"required":["${member}"]`);
  }
  project.write("src/address.ts", FAULT);
  fails(project, command, FAULT_MESSAGE);

  project.write("src/address.ts", address("city"));
  edit(project, "tsconfig.json", '"strict"', '"isolatedModules": true, $&');
  fails(project, command, /main\.ts\(4,28\): error SO307: .*"isolatedModules" to false/);
  edit(project, "jest.config.js", "compiler:", "tsconfig: { isolatedModules: false }, $&");
  assert.match(succeeds(project, command), '"required":["city"]');
});

const WEBPACK = {
  "build.js": `require(${JSON.stringify(tool("webpack"))})({ mode: "none", ...require("./webpack.config.js") }, (error, stats) => {
    console.log(error ?? stats.toString("errors-only"));
    process.exitCode = error || stats.hasErrors() ? 1 : 0;
  });`,
  ...recipe("ts-loader"),
};

test("ts-loader, and with transpileOnly", () => {
  const project = projectWith(WEBPACK);
  succeeds(project, ["build.js"]);
  assert.equal(membersOf(printed(project)), ["city"]);
  project.write("src/address.ts", FAULT);
  fails(project, ["build.js"], FAULT_MESSAGE);
  edit(project, "webpack.config.js", "compiler:", "transpileOnly: true, $&");
  fails(project, ["build.js"], /main\.ts\(4,28\): error SO307: .*transpileOnly to false/);
});

test("ts-loader on an unpatched compiler", () => {
  const project = projectWith(WEBPACK, {
    plugins: [{ transform: "schema-of/transformer", target: "draft-06" }],
  });
  const option = `getCustomTransformers: (program, getProgram) => ({ before: [require("schema-of/transformer")(program, getProgram)] })`;
  edit(project, "webpack.config.js", 'compiler: "ts-patch/compiler"', option);
  succeeds(project, ["build.js"]);
  assert.match(printed(project).$schema, "draft-06");
});

test("ts-loader in watch mode, with the webpack plugin beside the compiler's", async () => {
  const project = projectWith({
    ...recipe("ts-loader"),
    "watch.js": `const config = { mode: "development", devtool: false, ...require("./webpack.config.js") };
config.plugins = [require("schema-of/webpack")()];
require(${JSON.stringify(tool("webpack"))})(config).watch({}, (error, stats) => console.log(error ?? \`built \${stats.toString("errors-only")}\`));`,
  });
  await followsEdits(project, ["watch.js"], /built/);
});

const ROLLUP = [tool("rollup/dist/bin/rollup"), "--config"];
const forRollup = () =>
  projectWith(recipe("@rollup/plugin-typescript"), { module: "esnext", moduleResolution: "bundler" });

test("@rollup/plugin-typescript fails on an error", () => {
  const project = forRollup();
  project.write("src/address.ts", FAULT);
  fails(project, ROLLUP, FAULT_MESSAGE);
});

for (const isPatched of [true, false]) {
  test(`@rollup/plugin-typescript in watch mode, ${isPatched ? "with" : "without"} ts-patch`, async () => {
    const project = forRollup();
    if (!isPatched) {
      edit(project, "rollup.config.mjs", "ts-patch/compiler/typescript.js", "schema-of/transformer");
      edit(
        project,
        "rollup.config.mjs",
        "typescript: compiler",
        'transformers: { before: [{ type: "program", factory: compiler }] }',
      );
    }
    await followsEdits(project, [...ROLLUP, "--watch"], /created/);
  });
}

test.run();
