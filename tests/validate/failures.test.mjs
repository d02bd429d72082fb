import { ValidationError, validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toTarget } from "../../dist/runtime/targets/index.js";
import { DRAFT_2020, errorOf, leavesOf, number, object, string } from "./support.mjs";

const size = { type: "number", minimum: 0 };
const parcel = object({ box: object({ a: size, b: size }), label: string }, ["label"]);

test("a good value comes back as it is", () => {
  const value = { box: { a: 1, b: 2 } };
  const { is, check, assert: demand } = validator(parcel);
  assert.is(is(value), true);
  assert.equal(check(value), { ok: true, value });
  assert.is(demand(value), value);
});

test("one fault is one error", () => {
  const value = { box: { a: -1, b: 2 } };
  assert.equal(errorOf(parcel, value).toJSON(), {
    message: "#/box/a: must be at least 0",
    keyword: "minimum",
    pointer: "#/box/a",
    schemaPointer: "#/properties/box/properties/a/minimum",
    causes: [],
  });
  assert.throws(
    () => validator(parcel).assert(value),
    (error) => error instanceof ValidationError,
  );
});

test("several faults are grouped under their common parent", () => {
  const box = errorOf(parcel, { box: { a: -1, b: "2" } });
  assert.equal([box.pointer, box.schemaPointer, box.keyword], ["#/box", "#/properties/box", "group"]);
  assert.equal(errorOf(parcel, { box: { a: -1, c: 1 }, label: 7 }).message.split("\n"), [
    "#: 4 faults",
    "  #/box: 3 faults",
    '    #/box: must have the member "b"',
    "    #/box/a: must be at least 0",
    "    #/box/c: is not allowed",
    "  #/label: must be a string, not a number",
  ]);
});

test("failEarly reports the first fault alone", () => {
  const error = errorOf(parcel, { box: { a: -1, b: -1 }, label: 7 }, { failEarly: true });
  assert.equal([error.pointer, error.causes], ["#/box/a", []]);
});

test("each keyword has its words", () => {
  const rows = [
    [{ type: "integer" }, 1.5, "type", "must be an integer, not a fraction"],
    [{ type: ["string", "null"] }, NaN, "type", "must be a string or null, not NaN"],
    [{ enum: ["a", 1, null] }, "b", "enum", 'must be "a", 1 or null'],
    [{ const: { a: 1 } }, { a: 2 }, "const", 'must be {"a":1}'],
    [{ exclusiveMaximum: 3 }, 3, "exclusiveMaximum", "must be less than 3"],
    [{ multipleOf: 0.01 }, 19.995, "multipleOf", "must be a multiple of 0.01"],
    [{ minLength: 2 }, "😀", "minLength", "must have at least 2 characters"],
    [{ pattern: "^a" }, "b", "pattern", "must match the pattern ^a"],
    [{ maxItems: 1 }, [1, 2], "maxItems", "must have at most 1 item"],
    [
      { uniqueItems: true },
      [{ a: 1, b: 2 }, 0, { b: 2, a: 1 }],
      "uniqueItems",
      "must have unique items, but items 0 and 2 are equal",
    ],
    [{ contains: string }, [1], "contains", 'must have at least 1 item of the kind under "contains", not 0'],
    [{ prefixItems: [true], items: false }, [1, 2], "items", "is not allowed"],
    [{ unevaluatedProperties: false }, { a: 1 }, "unevaluatedProperties", "is not allowed"],
    [
      { propertyNames: { maxLength: 1 } },
      { ab: 1 },
      "propertyNames",
      "has a name that must have at most 1 character",
    ],
    [
      { dependentRequired: { a: ["b"] } },
      { a: 1 },
      "dependentRequired",
      'must have the member "b", since it has "a"',
    ],
    [
      { oneOf: [number, { minimum: 0 }] },
      1,
      "oneOf",
      "must fit exactly one alternative, but fits 2 (at 0, 1)",
    ],
    [{ not: string }, "a", "not", 'must not fit the schema under "not"'],
    [{ if: string, then: { minLength: 1 } }, "", "minLength", "must have at least 1 character"],
    [{ anyOf: [{ const: "auto" }, number] }, "big", "anyOf", 'must be "auto" or a number'],
  ];
  for (const [schema, value, keyword, reason] of rows) {
    const error = errorOf({ $schema: DRAFT_2020, ...schema }, value);
    assert.equal([error.keyword, error.reason], [keyword, reason]);
  }
});

test("pointers are escaped, and lead into the schema as it was written", () => {
  const schema = {
    properties: { "a/b~": { items: [true], additionalItems: { $ref: "urn:x:id" } } },
    dependencies: { "a/b~": ["c"] },
  };
  const error = errorOf(schema, { "a/b~": [0, 1] }, { schemas: { "urn:x:id": string } });
  assert.equal(
    error.causes.map(({ pointer, schemaPointer }) => [pointer, schemaPointer]),
    [
      ["#", "#/dependencies"],
      ["#/a~1b~0/1", "urn:x:id#/type"],
    ],
  );
});

for (const unions of ["anyOf", "if", "discriminator"]) {
  for (const count of [2, 7]) {
    for (const others of [[], [{ type: "null" }]]) {
      test(`a union of ${count} tags and ${others.length} more, spelled with ${unions}`, () => {
        const tags = [..."abcdefg"].slice(0, count);
        const $defs = Object.fromEntries(
          tags.map((tag) => [tag, object({ kind: { const: tag }, [tag]: number })]),
        );
        const anyOf = [...tags.map((tag) => ({ $ref: `#/$defs/${tag}` })), ...others];
        const { schema } = toTarget({ anyOf, $defs }, { target: "draft-07", unions, schemaKeyword: true });
        const listed = count === 2 ? '"a" or "b"' : '"a", "b", "c", "d", "e", "f" or "g"';
        const said = (value, options) => errorOf(schema, value, options).message;

        assert.is(said({ kind: "b", b: "1" }), "#/b: must be a number, not a string");
        assert.is(said({ kind: "b", b: "1" }, { failEarly: true }), "#/b: must be a number, not a string");
        assert.is(said({ kind: "z", b: 1 }), `#/kind: must be ${listed}`);
        assert.is(said({ b: 1 }), `#: must have the member "kind", which must be ${listed}`);
        assert.is(said(1), `#: must be an object${others.length > 0 ? " or null" : ""}, not a number`);
        assert.equal(validator(schema, { lenient: true }).assert({ kind: "b", b: "1" }), { kind: "b", b: 1 });
      });
    }
  }
}

test("a second tag tells apart the branches that share the first", () => {
  const event = (type, action) =>
    object({ type: { const: type }, action: { const: action }, [action]: number });
  const schema = { anyOf: [event(1, "open"), event(1, "close"), event(2, "open")] };
  assert.is(errorOf(schema, { type: 1, action: "close", close: "" }).pointer, "#/close");
  assert.is(errorOf(schema, { type: 1, action: "x" }).message, '#/action: must be "open" or "close"');
});

test("a tag that some branches lack still rules out the others", () => {
  const schema = {
    anyOf: [object({ kind: { const: "a" } }), object({ kind: { const: "b" }, b: number }, ["kind"])],
  };
  assert.is(errorOf(schema, { kind: "b", b: "" }).message, "#/b: must be a number, not a string");
});

test("OpenAPI's discriminator picks a branch by its name or mapping", () => {
  const pet = (name) => ({ $ref: `#/components/schemas/${name}` });
  const schema = {
    oneOf: [pet("Cat"), pet("Dog")],
    discriminator: { propertyName: "type", mapping: { hound: "#/components/schemas/Dog" } },
    components: { schemas: { Cat: { required: ["lives"] }, Dog: { required: ["tricks"] } } },
  };
  assert.match(errorOf(schema, { type: "Cat" }).message, /^#: must have the member "lives"$/);
  assert.match(errorOf(schema, { type: "hound" }).message, /^#: must have the member "tricks"$/);
});

test("an untagged union shows the branch whose members the value has, or else the closest", () => {
  const anyOf = [string, ...[..."abcde"].map((name) => object({ [name]: { enum: [1, 2] } }))];
  assert.is(errorOf({ anyOf }, { d: 3 }).message, "#/d: must be 1 or 2");

  const { keyword, reason, causes } = errorOf({ anyOf }, { d: 1, x: 1 });
  assert.equal([keyword, reason], ["anyOf", "fits none of 5 alternatives; the closest are below"]);
  assert.equal([causes.length, causes[0].message], [3, "#/x: is not allowed"]);
});

test("the same fault under two subschemas is told once", () => {
  assert.is(errorOf({ allOf: [{ required: ["a"] }, { required: ["a"] }] }, {}).keyword, "required");
});

test("a message is the start of the tree, and toString all of it", () => {
  const error = errorOf({ items: string }, Array(30).fill(0));
  assert.is(leavesOf(error).length, 30);
  assert.is(error.message.split("\n").length, 13);
  assert.is(String(error).split("\n").length, 31);
});

test.run();
