// Validators for the schemas that the transformer writes.
import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { TARGET_NAMES } from "../../dist/runtime/targets/index.js";
import { caseNames, openCases } from "../support/cases.mjs";
import { schemaFor, transform } from "../support/schemas.mjs";
import { errorOf } from "./support.mjs";

const cases = openCases();

for (const target of ["draft-04", "draft-07", "draft-2019-09", "draft-2020-12"]) {
  test(`the cases get their verdicts under ${target}, and again once rewritten for draft-07`, () => {
    for (const name of caseNames) {
      const { schema, accept, reject } = cases.load(name, { target });
      const made = validator(schema);
      for (const { is, check } of [
        made,
        validator(made["~standard"].jsonSchema.input({ target: "draft-07" })),
      ]) {
        for (const value of accept) assert.ok(is(value), `${name}: ${JSON.stringify(value)}`);
        for (const value of reject)
          assert.ok(!is(value) && check(value).error, `${name}: ${JSON.stringify(value)}`);
      }
    }
  });
}

test("a schema means the same without its $schema, under every target", () => {
  const dialects = {
    mcp: "draft-2020-12",
    openai: "draft-2020-12",
    anthropic: "draft-2020-12",
    gemini: "draft-2020-12",
    editor: "draft-07",
    fastify: "draft-07",
  };
  let compared = 0;
  for (const target of TARGET_NAMES) {
    for (const name of caseNames) {
      const { schema, accept, reject } = cases.load(name, { target, schemaKeyword: false });
      if (!schema) continue;
      const [inferred, told] = [{}, { draft: dialects[target] ?? target }].map(
        (it) => validator(schema, it).is,
      );
      for (const value of [...accept, ...reject])
        assert.is(inferred(value), told(value), `${target}, ${name}: ${JSON.stringify(value)}`);
      compared++;
    }
  }
  assert.ok(compared > (TARGET_NAMES.length * caseNames.length) / 2);
});

const drawing = `
  interface Circle { kind: "circle"; radius: number; label?: string }
  interface Group { kind: "group"; shapes: Shape[] }
  type Shape = Circle | Group | { kind: "dot" };
  interface Subject { top: Shape | null }`;

test("a fault in a recursive union reads the same under every spelling", () => {
  for (const options of [
    {},
    { unions: "if" },
    { unions: "discriminator" },
    { target: "fastify" },
    { target: "mcp" },
  ]) {
    const shapes = [{ kind: "circle", radius: "1" }, { kind: "square" }];
    const { causes } = errorOf(schemaFor(drawing, { options }), { top: { kind: "group", shapes } });
    assert.equal(
      causes.map(({ message }) => message),
      [
        "#/top/shapes/0/radius: must be a number, not a string",
        '#/top/shapes/1/kind: must be "circle", "group" or "dot"',
      ],
    );
  }
});

test("nullAsAbsent takes a reply shaped for OpenAI back to the type", () => {
  const reply = { top: { kind: "group", shapes: [{ kind: "circle", radius: 1, label: null }] } };
  assert.ok(validator(schemaFor(drawing, { options: { target: "openai" } })).is(reply));
  const { top } = validator(schemaFor(drawing), { nullAsAbsent: true }).assert(reply);
  assert.equal(top.shapes, [{ kind: "circle", radius: 1 }]);
});

test("validatorOf is self-contained whatever the project's options, and compiles once for a call site", () => {
  const source = `import { validatorOf } from "schema-of/validate";
    ${drawing}
    export const plain = () => validatorOf<Subject>();
    export const withOptions = (lenient: boolean) => validatorOf<[Circle, number]>({ lenient });`;
  const options = {
    target: "openapi-3.0",
    refs: "external",
    refPrefix: "x/",
    schemaKeyword: false,
    unions: "discriminator",
  };
  const { diagnostics, load } = transform(source, { options });
  assert.equal(diagnostics, []);
  const { plain, withOptions } = load();

  assert.is(plain(), plain());
  assert.is(plain().check({ top: { kind: "group", shapes: [1] } }).error.pointer, "#/top/shapes/0");
  assert.is(withOptions(true), withOptions(true));
  const pair = [{ kind: "circle", radius: 1 }, "2"];
  assert.equal([withOptions(true).is(pair), withOptions(false).is(pair)], [true, false]);
});

test.run();
