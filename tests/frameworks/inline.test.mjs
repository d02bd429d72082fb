// The toolchains that take no plugin, each set up by `init` and given the output of `inline`.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject, installed } from "./project.mjs";
import { DENO, NODE_24 } from "./runtimes.mjs";

const CLI = "node_modules/schema-of/dist/transformer/commands/cli/main.js";
const GLOB = "**/*.schemas.ts";

const SCHEMAS = `import { guardOf, schemaOf } from "schema-of";
import { validatorOf } from "schema-of/validate";
export interface Pet {
  /** @format email */
  owner: string;
  born?: Date;
}
export const pet = schemaOf<Pet>();
export const isPet = guardOf<Pet>();
export const decoder = validatorOf<Pet>({ decode: true });
`;
const mainImporting = (specifier) => `import { decoder, isPet, pet } from "${specifier}";
const { born } = decoder.assert({ owner: "ada@example.com", born: "2020-01-01T00:00:00Z" });
console.log(String(pet.required), isPet({ owner: "ada@example.com" }), isPet({ owner: "ada" }), born?.getUTCFullYear());
`;
const PRINTED = "owner true false 2020";

const compilerOptions = { strict: true, target: "es2022", module: "preserve", types: [], skipLibCheck: true };

function succeeds(project, ...command) {
  const { status, output } = project.run(command);
  assert.is(status, 0, output);
  return output;
}

function setUp(project, cli = [NODE_24, CLI]) {
  assert.match(succeeds(project, ...cli, "init"), /Added the \w+ "schemas".*schema-of inline/);
  succeeds(project, ...cli, "inline", GLOB);
  assert.match(succeeds(project, ...cli, "doctor"), "is sound");
}

test("Metro, with React Native's Babel transformer", () => {
  const project = createProject({
    "package.json": { name: "app", scripts: { start: "expo start" } },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, noEmit: true } },
    "src/pet.schemas.ts": SCHEMAS,
    "src/main.ts": mainImporting("./pet.schemas.gen"),
    "babel.config.js": `module.exports = { presets: [["module:@react-native/babel-preset", { enableBabelRuntime: false }]] };`,
    "metro.config.js": `module.exports = {
      watchFolders: [require("node:fs").realpathSync(${JSON.stringify(installed("metro-runtime"))})],
      resolver: { useWatchman: false },
      transformer: { babelTransformerPath: require.resolve("@react-native/metro-babel-transformer") },
      maxWorkers: 1,
      cacheStores: [],
    };`,
  });
  setUp(project);
  succeeds(project, NODE_24, installed("metro/src/cli.js"), "build", "src/main.ts", "--out", "bundle.js");
  assert.match(succeeds(project, NODE_24, "bundle.js"), PRINTED);
});

test("the Angular compiler, whose templates narrow by a guard", () => {
  const project = createProject(
    {
      "package.json": { type: "module", scripts: { build: "ng build" } },
      "tsconfig.json": {
        compilerOptions: { ...compilerOptions, isolatedModules: true, rootDir: "src", outDir: "dist" },
        angularCompilerOptions: { strictTemplates: true },
        include: ["src"],
      },
      "src/pet.schemas.ts": SCHEMAS,
      "src/main.ts": `${mainImporting("./pet.schemas.gen.js")}
        import { Component } from "@angular/core";
        @Component({ selector: "app-pet", template: "@if (isPet(value)) { {{ value.owner }} }" })
        export class PetComponent {
          value: unknown;
          isPet = isPet;
        }`,
    },
    "6.0",
  );
  setUp(project);
  succeeds(
    project,
    NODE_24,
    installed("@angular/compiler-cli/bundles/src/bin/ngc.js"),
    "-p",
    "tsconfig.json",
  );
  assert.match(project.read("dist/main.js"), "defineComponent");
  assert.match(succeeds(project, NODE_24, "dist/main.js"), PRINTED);
});

test("Deno runs the command, and checks, lints and runs its output", () => {
  const project = createProject(
    {
      "package.json": { type: "module", dependencies: { "schema-of": "*" } },
      "deno.json": { tasks: { dev: "deno run main.ts" } },
      "pet.schemas.ts": SCHEMAS,
      "main.ts": `${mainImporting("./pet.schemas.gen.ts")}Deno.exit(0);`,
    },
    "7",
  );
  setUp(project, [DENO, "run", "-A", CLI]);
  succeeds(project, DENO, "lint", "pet.schemas.gen.ts");
  assert.match(succeeds(project, DENO, "run", "--check", "main.ts"), PRINTED);
});

test.run();
