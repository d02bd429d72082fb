// Files that appear where the compiler had looked and found nothing.
import { symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "./project.mjs";
import { NODE_24 } from "./runtimes.mjs";
import { followsEachRun, followsWhileWatching, newFiles, tsconfig } from "./scenario.mjs";

const REGISTER = [NODE_24, "--import", "schema-of/register"];
const { steps } = newFiles;

for (const compiler of ["5.9", "7"]) {
  test(`plans on disk, on TypeScript ${compiler}`, () => {
    const project = createProject(newFiles.files(compiler), compiler);
    followsEachRun(project, [[...REGISTER, "src/main.ts"]], { steps });
  });
}

test("a server under node --watch", () => {
  const files = {
    ...newFiles.files("7"),
    "server.js": `import "./src/main.ts";\nsetInterval(() => {}, 1000);`,
  };
  return followsWhileWatching(createProject(files, "7"), [...REGISTER, "--watch", "server.js"], { steps });
});

const RSPACK = `const compiler = require("@rspack/core")({
  mode: "development", target: "node", entry: "./src/main.ts", cache: { type: "persistent" },
  module: { rules: [{ test: /\\.ts$/, loader: "builtin:swc-loader" }] },
  output: { filename: "main.cjs" },
  plugins: [require("schema-of/rspack")()],
});
compiler.run(() => compiler.close(() => require("./dist/main.cjs")));`;

for (const [host, command] of [
  ["Node", [...REGISTER, "src/main.ts"]],
  ["rspack", [NODE_24, "build.cjs"]],
]) {
  test(`${host}: an application that was started before its workspace library was built`, () => {
    const project = createProject(
      {
        "package.json": { type: "module" },
        "tsconfig.json": tsconfig(),
        "build.cjs": RSPACK,
        "packages/lib/package.json": { type: "module", exports: "./dist/index.js" },
        "src/main.ts": `import { typeOf } from "lib";\nconsole.log(typeOf<number>());`,
      },
      "7",
    );
    symlinkSync(project.path("packages/lib"), project.path("node_modules/lib"));
    const start = () => project.run(command).output;
    assert.match(start(), "MODULE_NOT_FOUND");
    project.write("packages/lib/dist/index.js", "export const typeOf = (schema) => schema?.type;");
    project.write(
      "packages/lib/dist/index.d.ts",
      `export function typeOf<T>(schema?: import("schema-of").InjectSchema<T>): string;`,
    );
    assert.is(start(), "number\n");
  });
}

test.run();
