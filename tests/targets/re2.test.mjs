// `regex: "re2"` takes every pattern that the mapper and the targets write, and gives the same verdicts.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { validator } from "../../dist/runtime/validate/index.js";
import { schemaFor } from "../support/schemas.mjs";
import { respell } from "./consumers.mjs";

const texts = fc
  .sample(fc.array(fc.constantFrom("-", "--", "a", "ab", "A", "1", "0", "ß", "𐐀", "\n"), { maxLength: 5 }), {
    seed: 1,
    numRuns: 1500,
  })
  .map((parts) => parts.join(""));

function assertSameVerdicts(schema, values, label) {
  const [native, re2] = [validator(schema), validator(schema, { regex: "re2" })];
  const verdicts = values.map((value) => native.is(value));
  assert.ok(verdicts.includes(true) && verdicts.includes(false), label);
  values.forEach((value, at) =>
    assert.is(re2.is(value), verdicts[at], `${label} on ${JSON.stringify(value)}`),
  );
}

test("template literal types and casings", () => {
  const types = [
    ...["Uppercase<string>", "Lowercase<string>", "Capitalize<string>", "`${string}--${number}`"],
    ...[
      "`${Uncapitalize<string>}ab${Uppercase<string>}`",
      "`${string}--${string}ab${string}-`",
      "`${string}01${string}0`",
    ],
  ];
  const { properties } = schemaFor(`type Subject = { ${types.map((type, at) => `t${at}: ${type}`)} }`);
  types.forEach((type, at) => assertSameVerdicts(properties[`t${at}`], texts, type));
});

test("keys that are cut out of a pattern, and keys in draft-04", () => {
  const keyed = texts.map((key) => ({ [key]: 1 }));
  const cutOut = schemaFor("type Subject = { 'a--1'?: 1; [key: `${string}--${number}`]: number }");
  assertSameVerdicts(cutOut, [...keyed, { "a--1": 2 }], "cut out");
  const propertyNames = { maxLength: 4, anyOf: [{ pattern: "^a", minLength: 2 }, { enum: ["1", "--"] }] };
  assertSameVerdicts(respell({ type: "object", propertyNames }, "draft-04").schema, keyed, "draft-04");
});

test("the same forms in a pattern of one's own", () => {
  for (const pattern of [
    "^(?!a)(?=.*1)|^(?=-)..$",
    "(?:(?!ab).){3}$",
    "^(?!(?!a)..)[^]*?(?:^(?=a|1).b?$)",
    "\\p{CWL}{2}",
  ])
    assertSameVerdicts({ pattern }, texts, pattern);
  for (const pattern of ["a(?=b)", "(?<!a)b", "(?:(?!a+).)*", "\\b(?:(?!ab).)*"])
    assert.throws(() => validator({ pattern }, { regex: "re2" }), /lookaround/);
});

test.run();
