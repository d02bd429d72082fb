// One small project on each command line that takes the plugin.
import * as fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import {
  fails,
  farTypes,
  FAULT,
  FAULT_MESSAGE,
  printed,
  succeeds,
  tool,
  TSPC,
  TTSC,
} from "../hosts/support.mjs";

/** Has the compiler check every typing that an application or a config file imports. */
const TYPINGS = `import { type Annotated, type InjectSchema, injected, type Json, type Schema, schemasOf } from "schema-of";
import { defineConfig } from "schema-of/config";
import { createGenerator } from "schema-of/generator";
import { validatorOf } from "schema-of/validate";
import { fileLoader } from "schema-of/validate/files";
import transformer = require("schema-of/transformer");

interface Event { at: Date; by: Annotated<string, { format: "email" }> }
const schemaFor = <T>(schema?: InjectSchema<T>): Schema<T> => injected(schema);
const event: Json<Event> = validatorOf<Event>().assert({});
export const all: unknown[] = [event.at.length, schemaFor<Event>(), schemasOf<{ Event: Event }>().Event];
export const tools: unknown[] = [defineConfig({ target: "openai" }), createGenerator, fileLoader, transformer];
`;

/** Runs `ts-patch patch` on a copy of the project's compiler, and gives its `tsc`. */
function patchedTsc(project, patch) {
  const installed = project.path("node_modules/typescript");
  const source = fs.realpathSync(installed);
  fs.unlinkSync(installed);
  fs.cpSync(source, installed, { recursive: true });
  succeeds(project, [tool(`${patch}/bin/ts-patch.js`), "patch", "tsc.js", "--dir", installed]);
  return project.path("node_modules/typescript/bin/tsc");
}

const hosts = [
  { name: "ttsc", compiler: "4.9", bin: () => TTSC, checksTypings: true },
  { name: "tspc 3", compiler: "5.9", bin: () => TSPC, checksTypings: true },
  { name: "tspc 3", compiler: "6.0", bin: () => TSPC, checksTypings: true },
  { name: "tspc 4", compiler: "6.0", bin: () => tool("ts-patch-4/bin/tspc.js") },
  { name: "tsc patched by ts-patch 3", compiler: "5.9", bin: (project) => patchedTsc(project, "ts-patch") },
  { name: "tsc patched by ts-patch 4", compiler: "6.0", bin: (project) => patchedTsc(project, "ts-patch-4") },
];

for (const { name, compiler, bin, checksTypings } of hosts) {
  test(`${name} on ${compiler} builds, and fails on an error`, () => {
    const project = createProject(farTypes, { compiler });
    const command = [bin(project)];
    if (checksTypings) project.write("src/typings.ts", TYPINGS);
    succeeds(project, checksTypings ? [...command, "--skipLibCheck", "false"] : command);
    assert.equal(printed(project).properties.address.required, ["city"]);

    project.write("src/typings.ts", "export {};");
    project.write("src/address.ts", FAULT);
    fails(project, command, FAULT_MESSAGE);
    fails(project, ["dist/main.js"], "The build could not make the schema on line 4");
  });
}

test("an entry with transformProgram works too", () => {
  const plugins = [{ transform: "schema-of/transformer", transformProgram: true, target: "draft-06" }];
  const project = createProject(farTypes, { compilerOptions: { plugins, incremental: true } });
  succeeds(project, [TSPC]);
  assert.match(printed(project).$schema, "draft-06");
  project.write("src/address.ts", FAULT);
  fails(project, [TSPC], FAULT_MESSAGE);
});

test("noEmitOnError writes nothing", () => {
  const project = createProject(
    { ...farTypes, "src/address.ts": FAULT },
    { compilerOptions: { noEmitOnError: true } },
  );
  fails(project, [TSPC], FAULT_MESSAGE);
  assert.not.ok(fs.existsSync(project.path("dist")));
});

test("a bad option fails the build, and leaves no schema made without it", () => {
  const plugins = [{ transform: "schema-of/transformer", traget: "openai" }];
  const project = createProject(farTypes, { compilerOptions: { plugins } });
  const output = fails(project, [TSPC], /SO401: Unknown option "traget".*"target"/);
  assert.is(output.match(/SO401/g).length, 1);
  fails(project, ["dist/main.js"], "SO401");
});

test.run();
