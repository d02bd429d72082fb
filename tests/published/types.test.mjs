import { test } from "uvu";
import * as assert from "uvu/assert";
import ts from "typescript";
import { compile } from "../support/ajv.mjs";
import { DOCUMENTS, mutantsOf } from "./documents.mjs";
import { assertSamples, generate } from "./support.mjs";
import { TYPES } from "./types.mjs";

const names = Object.keys(TYPES).filter((name) => name !== "schemaDts");
const { project, output, schemaOf } = generate(names);

for (const name of names) test(`${name} gives a schema`, () => assertSamples(name, schemaOf(name)));

test("the only warning is for Vite's optional peers", () => {
  assert.equal(output.match(/(warning|error) SO\d+: \w+/g), ["warning SO102: vite"]);
});

/** Whether the compiler takes each value, written as a literal, for the type. */
function compilerVerdicts(name, values) {
  const lines = values.map((value, at) => `export const value${at}: ${name} = ${JSON.stringify(value)};`);
  const file = `src/${name}.values.ts`;
  project.write(file, [...lines, `import type { ${name} } from "./${name}";`].join("\n"));
  const { compilerOptions } = JSON.parse(project.read("tsconfig.json"));
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, types: [] }, project.root);
  const program = ts.createProgram([project.path(file)], options);
  const source = program.getSourceFile(project.path(file));
  const errors = program.getSemanticDiagnostics(source);
  const faulty = new Set(errors.map(({ start }) => source.getLineAndCharacterOfPosition(start).line));
  return values.map((_, at) => !faulty.has(at));
}

for (const [name, documents] of Object.entries(DOCUMENTS)) {
  test(`${name}: the schema and the compiler agree on real documents, and on spoilt ones`, () => {
    const mutantsEach = Math.ceil(100 / documents.length);
    const values = [...documents, ...documents.flatMap((document) => mutantsOf(document, mutantsEach))];
    const expected = compilerVerdicts(name, values);
    const validate = compile(schemaOf(name));
    const disagreements = values.flatMap((value, at) =>
      validate(value) === expected[at]
        ? []
        : `${at}: ${JSON.stringify(validate.errors?.slice(0, 3) ?? value).slice(0, 500)}`,
    );
    const accepted = expected.filter(Boolean).length;
    assert.equal(disagreements, []);
    assert.ok(accepted > 0 && accepted < values.length, "the values should fall on both sides");
  });
}

test.run();
