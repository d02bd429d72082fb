import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends, whileRunning } from "./support.mjs";

const STRICTEST = {
  ...Object.fromEntries(
    [
      ...["isolatedModules", "erasableSyntaxOnly", "verbatimModuleSyntax", "exactOptionalPropertyTypes"],
      ...["noUnusedLocals", "noUnusedParameters", "noImplicitReturns", "noUncheckedIndexedAccess"],
      ...["noPropertyAccessFromIndexSignature", "noFallthroughCasesInSwitch", "declaration"],
    ].map((flag) => [flag, true]),
  ),
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  lib: ["es2022"],
};
const GLOB = "src/**/*.schemas.ts";

const PET = `import { guardOf, schemaOf as of, type Schema, schemasOf } from "schema-of";
import * as so from "schema-of";
export interface Pet {
  /** @minLength 1 */
  name: string;
  born?: Date;
}
const OPTIONS = { target: "openai" } as const;
export const pet = of<Pet>();
export const loose = of<Pet>(OPTIONS);
export const hoisted: Schema<Pet> = so["schemaOf"]<Pet>({ hoist: true });
export const all = (schemasOf)<{ Pet: Pet }>();
export const isPet = guardOf<Pet>();
`;

const FILES = {
  "package.json": { type: "module" },
  "src/pet.schemas.ts": PET,
  "src/wrap.ts": `import { injected, type InjectSchema } from "schema-of";
export function describe<T, Note = "none">(value: T, note?: Note, schema?: InjectSchema<T>) {
  return { value, note, schema: injected(schema) };
}`,
  "src/shop.schemas.ts": `import { validatorOf } from "schema-of/validate";
import type { Pet } from "./pet.schemas.gen.js";
import { describe } from "./wrap.js";
export { isPet } from "./pet.schemas.js";
export const plain = validatorOf<Pet>();
export const decoder = validatorOf<Pet>({ decode: true });
export const lenient = validatorOf<{ count: number }>({ lenient: true });
export const described = describe({ id: 1 });
`,
  "src/index.schemas.ts": `export * from "./shop.schemas.js";`,
  "src/main.ts": `import * as shop from "./index.schemas.gen.js";
import * as pets from "./pet.schemas.gen.js";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Differing<A, B> = { [K in keyof A | keyof B]: Same<A[K & keyof A], B[K & keyof B]> extends true ? never : K }[keyof A | keyof B];
type Differences =
  | Differing<typeof pets, typeof import("./pet.schemas.js")>
  | Differing<typeof shop, typeof import("./index.schemas.js")>;
export const differences = (names: Differences): never => names;
declare const console: { log(text: string): void };
console.log(JSON.stringify([
  [pets.pet.required, pets.loose["required"], pets.hoisted.type, Object.keys(pets.all)],
  [shop.isPet({ name: "Rex" }), shop.isPet({ name: "" }), shop.plain.is({ name: "Rex" }), shop.plain.is({})],
  [shop.decoder.assert({ name: "Rex", born: "2020-01-01T00:00:00Z" }).born?.getUTCFullYear()],
  [shop.lenient.assert({ count: "2" }).count, shop.described.schema.required],
]));
`,
};

for (const compiler of ["5.9", "7"]) {
  test(`TypeScript ${compiler}: plain tsc compiles the copies under its strictest flags, to the same types`, () => {
    const project = cliProject(FILES, { compiler, compilerOptions: STRICTEST });
    ends(project.cli("inline", GLOB), 0, "Wrote 3 files to src");
    ends(project.node(["node_modules/typescript/bin/tsc"]), 0);
    assert.equal(JSON.parse(ends(project.node(["dist/main.js"]), 0).stdout), [
      [["name"], ["name", "born"], "object", ["Pet"]],
      [true, false, true, false],
      [2020],
      [2, ["id"]],
    ]);
    assert.not.match(project.read("dist/pet.schemas.gen.js"), /\b(?:import|require)\b/);
    assert.match(project.read("src/pet.schemas.gen.ts"), /^\/\* eslint-disable \*\/ .*@generated/);
  });
}

const typed = (type) => `import { schemaOf } from "schema-of";\nexport const schema = schemaOf<${type}>();\n`;

/** What a module exports, once its types are stripped with no plugin. */
function exportsOf(project, file) {
  const options = { entryPoints: [project.path(file)], bundle: true, format: "cjs", write: false };
  const module = {};
  new Function("module", buildSync(options).outputFiles[0].text.replace(/^#!/, "//"))(module);
  return module.exports;
}

test("a type that is imported from a copy is never out of date, and other commands pass copies over", () => {
  const project = cliProject({
    "src/a.schemas.ts": `import type { Id } from "./b.schemas.gen.js";\n${typed("Id")}`,
    "src/b.schemas.ts": `#!/usr/bin/env node\r\n${typed("Id")}export type Id = string;\r\n`,
    "src/types.ts": "export type Other = 1;",
  });
  ends(project.cli("inline", "src"), 0, "Wrote 2 files");
  project.write("src/b.schemas.ts", project.read("src/b.schemas.ts").replace("string", "number"));
  ends(project.cli("inline", "src", "--check"), 1, "a.schemas.gen.ts is out of date");
  ends(project.cli("inline", "src"), 0, "Wrote 2 files");
  for (const name of ["a", "b"])
    assert.is(exportsOf(project, `src/${name}.schemas.gen.ts`).schema.type, "number");
  ends(project.cli("generate", "src", "-o", "out"), 0, "Wrote 2 schemas");
});

test("nothing that somebody wrote is lost, and an error writes nothing", () => {
  const project = cliProject({
    "src/a.schemas.ts": typed("string"),
    "src/b.schemas.ts": typed("symbol"),
    "src/old/c.schemas.ts": typed("null"),
  });
  const refuses = (flags, ...patterns) => {
    const before = project.snapshot();
    ends(project.cli("inline", GLOB, ...flags), 1, ...patterns);
    assert.equal(project.snapshot(), before);
  };
  refuses([], "b.schemas.ts(2,23): error SO101");
  project.write("src/b.schemas.ts", typed("number").replace("schema-of", "npm:schema-of"));
  refuses([], "SO102", "bare name");
  project.write("src/b.schemas.ts", typed("number"));
  project.write("src/b.schemas.gen.ts", "export const mine = 1;");
  refuses([], "schema-of did not write");
  ends(project.cli("inline", GLOB, "--force"), 0);

  const written = project.read("src/a.schemas.gen.ts");
  project.write("src/a.schemas.gen.ts", `${written}// A note.\n`);
  refuses([], "was edited");
  project.write("src/a.schemas.gen.ts", written.replaceAll("\n", "\r\n"));
  project.remove("src/old/c.schemas.ts");
  refuses(["--check"], "c.schemas.gen.ts must be removed");
  ends(project.cli("inline", GLOB), 0, "Removed src/old/c.schemas.gen.ts", "2 unchanged");

  for (const name of ["a", "b"]) project.remove(`src/${name}.schemas.ts`);
  refuses(["--check"], "a.schemas.gen.ts must be removed");
  ends(project.cli("inline", GLOB), 0, "Removed src/b.schemas.gen.ts");
  refuses([], "No TypeScript file matches");
});

test("--watch follows a type in another file, and a new source", async () => {
  const project = cliProject({
    "src/a.schemas.ts": `import type { Id } from "./id.js";\n${typed("Id")}`,
    "src/id.ts": "export type Id = string;",
  });
  const has = (file, text) => () => project.snapshot("src")[file]?.includes(text);
  await whileRunning(project, ["inline", GLOB, "--watch"], async (until) => {
    await until(has("a.schemas.gen.ts", 'type: "string"'));
    project.write("src/id.ts", "export type Id = number;");
    await until(has("a.schemas.gen.ts", 'type: "number"'));
    project.write("src/b.schemas.ts", typed("boolean"));
    await until(has("b.schemas.gen.ts", 'type: "boolean"'));
  });
});

test.run();
