// From an untouched project to a printed schema, by `init` and what it says, on the real tools.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { snippetsIn } from "../cli/init-support.mjs";
import { ends } from "../cli/support.mjs";
import { createProject, installed } from "./project.mjs";
import { BUN, NODE_24 } from "./runtimes.mjs";

const APP = `import { schemaOf } from "schema-of";
console.log(JSON.stringify(schemaOf<{ id: string }>()));\n`;
const SCHEMA = '"required":["id"]';
const COMMAND = "node_modules/schema-of/dist/transformer/commands/cli/main.js";
const NEST = [NODE_24, installed("@nestjs/cli/bin/nest.js"), "build"];

const tsconfig = (options) => ({
  compilerOptions: {
    strict: true,
    module: "nodenext",
    types: [],
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
    ...options,
  },
  include: ["src"],
});

const init = (project) => ends(project.run([NODE_24, COMMAND, "init"]), 0).output;
const isSound = (project) => ends(project.run([NODE_24, COMMAND, "doctor"]), 0, "is sound");
const runLine = (project, line) =>
  project.run(line.split(" ").map((word) => ({ node: NODE_24, bun: BUN })[word] ?? word));
const scriptsOf = (project) => JSON.parse(project.read("package.json")).scripts;

for (const [name, files] of [
  ["Node", {}],
  ["Bun", { "bun.lock": "{}" }],
]) {
  test(`a bare app.ts on ${name}`, () => {
    const project = createProject({ "package.json": { type: "module" }, "app.ts": APP, ...files }, "7");
    ends(runLine(project, /with: (.* app\.ts)/.exec(init(project))[1]), 0, SCHEMA);
    isSound(project);
  });
}

test("scripts that run the source get the hook, and a chore is left alone", () => {
  const scripts = {
    build: "tsc",
    plain: "node src/app.ts",
    tsx: "tsx src/app.ts",
    late: "node --import tsx --import schema-of/register src/app.ts",
    dev: "PORT=1 tsx watch src/app.ts",
    chore: "tsx tools/release.ts",
  };
  const files = {
    "package.json": { type: "module", scripts },
    "tsconfig.json": tsconfig(),
    "src/app.ts": APP,
  };
  const project = createProject(files, "7");
  assert.match(init(project), "to: node --import schema-of/register --import tsx tools/release.ts");
  const { plain, tsx, late, dev, chore } = scriptsOf(project);
  for (const line of [plain, tsx, late]) ends(runLine(project, line), 0, SCHEMA);
  assert.equal(
    [dev, chore],
    ["PORT=1 node --import schema-of/register --import tsx --watch src/app.ts", scripts.chore],
  );
});

test("Nest, after an incremental build without the plugin", () => {
  const project = createProject({
    "package.json": { scripts: { build: "nest build" } },
    "nest-cli.json": {},
    "tsconfig.json": tsconfig({ incremental: true }),
    "src/main.ts": APP,
  });
  ends(project.run(NEST), 0);
  init(project);
  ends(project.run(NEST), 0);
  ends(project.run([NODE_24, "dist/main.js"]), 0, SCHEMA);
  isSound(project);
});

test("Next.js, and Jest through next/jest", () => {
  const project = createProject({
    "package.json": { scripts: { build: "next build", test: "jest" } },
    "tsconfig.json": tsconfig({ module: "esnext", moduleResolution: "bundler", noEmit: true }),
    "next.config.ts": "const config = {};\n\nexport default config;\n",
    "jest.config.js":
      'const create = require("next/jest")({});\nmodule.exports = create({ verbose: true });\n',
    "src/app.test.ts": `${APP}(globalThis as any).test("runs", () => {});`,
  });
  const snippets = snippetsIn(init(project));
  project.write("next.config.ts", `const nextConfig = {};\n${snippets["next.config.ts"]}`);
  const start = 'const createJestConfig = require("next/jest")({}), config = {};';
  project.write("jest.config.js", `${start}\nmodule.exports = ${snippets["jest.config.js"]}`);
  isSound(project);
  ends(project.run([NODE_24, "node_modules/schema-of/node_modules/jest/bin/jest.js"]), 0, SCHEMA);
});

test.run();
