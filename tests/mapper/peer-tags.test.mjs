// Nothing that asks for a constraint is passed over in silence: it is obeyed, or the build gives the cure.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { mapSubject, schemaFor } from "../support/schemas.mjs";

const member = (tag, type) => `interface Subject {\n  /** ${tag} */\n  a: ${type};\n}`;

const OBEYED = [
  [member("@items.minimum 1", "number[]"), { a: [1] }, { a: [0] }],
  [member("@items.items.maxLength 1", "string[][]"), { a: [["a"]] }, { a: [["ab"]] }],
  [member('@items {"type": "integer", "maximum": 2}', "number[]"), { a: [2] }, { a: [1.5] }],
  [member('@TJS-items {"maximum": 2}', "number[]"), { a: [2] }, { a: [3] }],
  [member("@type integer", "number"), { a: 1 }, { a: 1.5 }],
  ['/** @required ["a"] */\ninterface Subject { a?: 1; b?: 1 }', { a: 1 }, { b: 1 }],
  ['/** @required ["a"] */\ntype Subject = Partial<{ a: 1; b: 1 }>;', { a: 1 }, { b: 1 }],
];

for (const [source, good, bad] of OBEYED) {
  test(`${/@.*(?= \*\/)/.exec(source)} is obeyed`, () => {
    assertVerdicts(schemaFor(source), { accept: [good], reject: [bad] });
  });
}

const WARNED = [
  [member("@ref https://example.com/a.json", "string"), /with a module/],
  [member("@$ref #/definitions/A", "string"), /with a module/],
  [member("@items.$ref #/definitions/A", "string[]"), /alias for the type of the elements/],
  [member("@additionalProperties.minimum 1", "Record<string, number>"), /with the type/],
  [member("@additionalItems false", "[1, ...2[]]"), /with the type/],
  [member('@if {"minimum": 1}', "number"), /union of types/],
  [member('@then {"maximum": 2}', "number"), /union of types/],
  ...[
    "interface Subject {\n  a: string; /** @format email */\n  b: string;\n}",
    "interface Subject {\n  b: string;\n  a: string /** @format email */\n}",
    "interface Subject { /** @format email */\n  a: string;\n}",
    "interface Subject { b: 1; a: Array</** @format email */ string> }",
    "interface Subject {\n  /** @minimum 1 */\n  /** A count. */\n  a: number;\n}",
    "type Size =\n  /** @minimum 1 */\n  | number\n  | string;\ninterface Subject { a: Size }",
    'interface All { a: number; /** @minimum 1 */\n b: number }\ntype Subject = Pick<All, "a">;',
  ].map((source) => [source, /belongs to no member or type/]),
];

for (const [source, cure] of WARNED) {
  test(`${source.replace(/\s+/g, " ")} gets a warning with the cure`, () => {
    const { diagnostics } = mapSubject(source);
    assert.equal(
      diagnostics.map(({ severity, code, message }) => `${severity} ${code} ${message.split(":")[0]}`),
      ["warning SO204 Subject.a"],
    );
    assert.match(diagnostics[0].message, cure);
  });
}

for (const [tag, cure] of [
  ["@type uint32", "@asType integer"],
  ["@isInt", "@asType integer"],
  ["@min 1", "@minimum"],
  ["@regex ^a", "@pattern"],
  ["@minimum(1)", "Write @minimum,"],
  ["A count.\n * @MaxLength: 1", "Write @maxLength,"],
]) {
  test(`${JSON.stringify(tag)} gets a warning with our spelling`, () => {
    const { diagnostics } = mapSubject(member(tag, "number | string"));
    assert.equal(
      diagnostics.map(({ code }) => code),
      ["SO203"],
    );
    assert.match(diagnostics[0].message, cure);
  });
}

test("JSDoc's types and decorators in sample code are no slips", () => {
  for (const tag of ["@type {int}", "@max of the two", "@example\n * @MaxLength(1) name: string"])
    assert.equal(mapSubject(member(tag, "number")).diagnostics, [], tag);
});

test("text that only looks like a misplaced constraint gets no warning", () => {
  const { properties } = schemaFor(`class Subject {
  a: "/** @minimum 1 */" = "/** @minimum 1 */";
  // /** @minimum 1 */
  b = 0; /** Trailing prose. @example 1 */
  c: [/** @minimum 1 */ number] = [1];
  d = \`/** @minimum 1 */\`;
  e = (() => { /** @minimum 1 */ return 1; })();
}`);
  assert.equal(properties.c.items, [{ type: "number", minimum: 1 }]);
});

test("@$id and @$comment are keywords, and stay out of the description", () => {
  const { $id, $comment, description } = schemaFor(`/**
 * A user.
 * @$id urn:user
 * @$comment Keep it small.
 */
interface Subject { a: 1 }`);
  assert.equal([$id, $comment, description], ["urn:user", "Keep it small.", "A user."]);
});

test("a default may be JSON5, and a decimal multiple", () => {
  const defaultOf = (tag, type) => schemaFor(member(tag, type)).properties.a.default;
  assert.equal(defaultOf("@default { max: 5, unit: 'kg', }", "{ max: number; unit: string }"), {
    max: 5,
    unit: "kg",
  });
  assert.is(defaultOf("@multipleOf 0.01 @default 19.99", "number"), 19.99);
  assert.is(defaultOf("@multipleOf 0.01 @default 19.999", "number"), undefined);
});

test.run();
