// Builds and runs each TypeScript block of the manual. A block that starts with `// some/path.ts` is a file
// for the blocks after it. A `fragment` is not a program, and a `recipe` is run by its own feature's test.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject, repository } from "../support/project.mjs";
import { pages } from "./pages.mjs";

const { bin, dependencies, devDependencies } = JSON.parse(readFileSync(join(repository, "package.json")));
const packages = Object.keys({ ...dependencies, ...devDependencies }).filter((name) => name !== "typescript");

function buildAndRun(files) {
  const project = createProject(
    { "package.json": { type: "module" }, ...files },
    {
      compiler: "7",
      packages,
      compilerOptions: {
        module: "nodenext",
        lib: ["es2023", "dom"],
        types: ["node"],
        experimentalDecorators: true,
      },
    },
  );
  const build = project.node([join(repository, bin["schema-of"]), "build"]);
  assert.is(build.status, 0, build.output);
  const run = project.node(["dist/main.js"]);
  assert.is(run.status, 0, run.output);
  return run.stdout;
}

const squeezed = (text) => text.replace(/\s+/g, " ");

for (const { name, text } of pages) {
  let files = {};
  for (const { 1: code, index } of text.matchAll(/^```ts\n([^]*?)^```$/gm)) {
    const path = /^\/\/ (\S+\.\w+)\n/.exec(code)?.[1];
    if (path) files = { ...files, [path]: code };
    if (path && path !== "src/main.ts") continue;

    const project = { ...files, "src/main.ts": code };
    test(`${name}:${text.slice(0, index).split("\n").length} builds, and prints what it says`, () => {
      const printed = squeezed(buildAndRun(project));
      for (const [, promised] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)) {
        assert.ok(printed.includes(squeezed(promised)), `${promised} is not in: ${printed}`);
      }
    });
  }
}

test.run();
