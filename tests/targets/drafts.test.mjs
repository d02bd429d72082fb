import { test } from "uvu";
import * as assert from "uvu/assert";
import { array, literal, number, object, ref, string, union } from "./consumers.mjs";
import { ajvFor, assertVerdicts, compile, compileStrictly, DRAFTS, UNIONS } from "./consumers.mjs";
import { respell, respellSet, summary } from "./consumers.mjs";
import { randomSchemas } from "./random-schemas.mjs";

/** Each gives the same verdicts on every draft, to both validators, with nothing to report. */
const EXACT = {
  "a tuple with a rest": {
    schema: { type: "array", prefixItems: [string, number], minItems: 1, items: literal(true) },
    accept: [["a"], ["a", 1, true]],
    reject: [[], [1], ["a", 1, false]],
  },
  "required contents in any order": {
    schema: { ...array(string), contains: literal("a"), allOf: [{ type: "array", contains: literal("b") }] },
    accept: [["b", "c", "a"]],
    reject: [[], ["a"], ["b", "c"]],
  },
  "contents of an array that may be null": {
    schema: { type: ["array", "null"], contains: number },
    accept: [null, ["a", 1]],
    reject: [[], ["a"]],
  },
  "exclusive and inclusive bounds together": {
    schema: { type: "number", minimum: 2, exclusiveMinimum: 1, maximum: 5, exclusiveMaximum: 5 },
    accept: [2, 4.9],
    reject: [1.5, 5],
  },
  "dependent properties": {
    schema: {
      ...object({ "a?": number, "b?": number }),
      dependentRequired: { a: ["b"], b: [] },
      dependentSchemas: { b: { properties: { b: { type: "number", minimum: 1 } } } },
    },
    accept: [{}, { b: 1 }, { a: 1, b: 1 }],
    reject: [{ a: 1 }, { b: 0 }],
  },
  "boolean schemas": {
    schema: { type: "object", properties: { any: true, none: false }, required: [] },
    accept: [{ any: [] }],
    reject: [{ none: 1 }],
  },
  "a constraint beside a reference": {
    schema: { ...ref("Name"), type: "string", minLength: 2, $defs: { Name: { ...string, maxLength: 3 } } },
    accept: ["ab"],
    reject: ["a", "abcd"],
  },
  "a condition": {
    schema: { type: "number", if: { minimum: 0 }, then: { multipleOf: 2 }, else: { multipleOf: 3 } },
    accept: [2, -3],
    reject: [3, -2],
  },
  "a pattern for keys": {
    schema: { type: "object", propertyNames: { type: "string", pattern: "^a" } },
    accept: [{ ab: 1 }],
    reject: [{ b: 1 }],
  },
  "a list of keys": {
    schema: { type: "object", propertyNames: { enum: ["a"] } },
    accept: [{ a: 1 }],
    reject: [{ b: 1 }],
  },
  "a property that a pattern matches": {
    schema: { ...object({ xa: literal("a"), b: number }), patternProperties: { "^x": string } },
    accept: [{ xa: "a", xb: "", b: 1 }],
    reject: [{ xa: "b", b: 1 }, { b: 1 }, { xa: "a", b: 1, c: 1 }],
  },
  "unevaluated properties with nothing to evaluate them": {
    schema: { type: "object", properties: { a: number }, unevaluatedProperties: false },
    accept: [{ a: 1 }],
    reject: [{ b: 1 }],
  },
  "members and data that look like keywords": {
    schema: object({ const: { const: { $ref: "#/$defs/x" } }, $defs: number, prefixItems: string }),
    accept: [{ const: { $ref: "#/$defs/x" }, $defs: 1, prefixItems: "" }],
    reject: [{ const: { $ref: "#/definitions/x" }, $defs: 1, prefixItems: "" }],
    // hyperjump's older drafts take any "$ref" for a reference, even in data.
    ajvOnly: true,
  },
  "pointers into what is renamed": {
    schema: {
      ...object({
        pair: { type: "array", prefixItems: [string], items: number },
        "first?": { $ref: "#/properties/pair/prefixItems/0" },
        "rest?": { $ref: "#/properties/pair/items" },
        "old?": { $ref: "#/definitions/a~1b%25" },
        "inner?": { $ref: "#/$defs/Outer/$defs/Inner" },
      }),
      definitions: { "a/b%": literal(1) },
      $defs: { Outer: { $defs: { Inner: literal(2) } } },
    },
    accept: [{ pair: ["a", 1], first: "a", rest: 1, old: 1, inner: 2 }],
    reject: [{ first: 1 }, { rest: "a" }, { old: 2 }, { inner: 1 }].map((it) => ({ pair: [], ...it })),
  },
};

async function assertOnEveryDraft({ schema, ajvOnly, ...verdicts }, options, ajvOptions) {
  for (const draft of DRAFTS) {
    const result = respell(schema, draft, options);
    assert.equal(result.findings, []);
    assertVerdicts(compile(draft, result.schema, ajvOptions), verdicts, `ajv on ${draft}`);
    if (!ajvOnly)
      assertVerdicts(await compileStrictly(draft, result.schema), verdicts, `hyperjump on ${draft}`);
  }
}

for (const [name, example] of Object.entries(EXACT)) test(name, () => assertOnEveryDraft(example));

for (const [innerId, id] of [
  ["Address", undefined],
  ["Address", "User"],
  ["parts/Address", "User"],
  ["test://other/address", undefined],
  ["test://other/address", "User"],
  ["test://other/address", "test://ours/user"],
]) {
  test(`references resolve within the $id ${innerId} under the root $id ${id}`, () => {
    const schema = {
      ...object({ home: ref("Address"), "born?": { $id: "Born", ...array(ref("Country")) } }),
      $defs: {
        Address: { $id: innerId, ...object({ country: ref("Country"), "previous?": ref("Address") }) },
        Country: object({ code: ref("Code") }),
        Code: string,
      },
    };
    const [country, wrong] = [{ code: "fr" }, { code: 1 }];
    const accept = [{ home: { country, previous: { country } }, born: [country] }];
    const reject = [
      { home: { country, previous: { country: wrong } } },
      { home: { country }, born: [wrong] },
    ];
    return assertOnEveryDraft({ schema, accept, reject }, { id });
  });
}

test("a reference to a root without an address is refused below an $id", () => {
  const schema = object({ child: { $id: "Child", ...object({ "parent?": { $ref: "#" } }) } });
  assert.equal(summary(respell(schema, "draft-07")), ["refused .child.parent"]);
  const verdicts = { accept: [{ child: { parent: { child: {} } } }], reject: [{ child: { parent: {} } }] };
  return assertOnEveryDraft({ schema, ...verdicts }, { id: "Parent" });
});

test("in a finished schema, # below an $id means that subschema", () => {
  const schema = object({ list: { $id: "List", ...array({ $ref: "#" }) } });
  const verdicts = { accept: [{ list: [[[]]] }], reject: [{ list: [{ list: [] }] }] };
  return assertOnEveryDraft({ schema, ...verdicts }, { scopedReferences: true });
});

test("an $id that is written twice is kept once", async () => {
  const twice = object({ a: { $id: "Name", ...string }, b: { $id: "Name", ...string, title: "B" } });
  await assertOnEveryDraft({ schema: twice, accept: [{ a: "", b: "" }], reject: [{ a: "", b: 1 }] });
  const clash = object({ a: { $id: "Name", ...string }, b: { $id: "Name", ...number } });
  assert.equal(summary(respell(clash, "draft-07")), ["widened .b"]);
});

test("anchors can be referred to from outside, at the root too", () => {
  const schema = { $anchor: "whole", ...object({ name: { $anchor: "name", ...string } }) };
  for (const draft of DRAFTS.slice(0, 3)) {
    const ajv = ajvFor(draft).addSchema(respell(schema, draft, { id: "User" }).schema);
    assertVerdicts(ajv.compile({ $ref: "User#name" }), { accept: ["a"], reject: [1] }, draft);
    assertVerdicts(ajv.compile({ $ref: "User#whole" }), { accept: [{ name: "a" }], reject: [{}] }, draft);
  }
  assert.is(respell(schema, "draft-2020-12").schema.properties.name.$anchor, "name");
});

test("an external reference stays as it was written", () => {
  for (const $ref of [
    "Address",
    "#/$defs/Address",
    "#/components/schemas/Address",
    "other.json#/$defs/Address",
  ]) {
    for (const target of ["draft-07", "openapi-3.0"])
      assert.equal(respell(array({ $ref }), target).schema.items, { $ref });
  }
});

test("$schema and the id come first, and $schema can be left out", () => {
  assert.equal(Object.keys(respell(string, "draft-07", { id: "A" }).schema), ["$schema", "$id", "type"]);
  assert.equal(Object.keys(respell(string, "draft-04", { id: "A" }).schema), ["$schema", "id", "type"]);
  assert.equal(respell(string, "draft-2020-12", { schemaKeyword: false }).schema, string);
});

test("what a draft cannot state is reported with its member path", () => {
  const schema = {
    ...object({ lines: array(ref("Line")) }),
    $defs: {
      Line: object({
        tags: { type: "array", contains: string, minContains: 2 },
        "by-name": { type: "object", propertyNames: { format: "uuid" } },
      }),
    },
  };
  assert.equal(summary(respell(schema, "draft-2019-09")), []);
  assert.equal(summary(respell(schema, "draft-07")), ["widened .lines[].tags"]);
  assert.equal(summary(respell(schema, "draft-04")), [
    "widened .lines[].tags",
    'widened .lines[]["by-name"]',
  ]);
  assert.equal(summary(respellSet(schema.$defs, "draft-07")), ["widened Line.tags"]);
});

test("the members of a set refer to each other by id", () => {
  const set = {
    Order: object({ buyer: { ...ref("User"), description: "Who pays" } }),
    User: { $id: "Other", ...object({ "boss?": ref("User"), "last?": union(ref("Order"), string) }) },
  };
  for (const draft of DRAFTS) {
    const check = ajvFor(draft)
      .addSchema(Object.values(respellSet(set, draft).schemas))
      .getSchema("Order");
    assertVerdicts(
      check,
      { accept: [{ buyer: { boss: { last: "" } } }], reject: [{ buyer: { last: {} } }] },
      draft,
    );
  }
  const moved = { ...set, Cart: object({ order: { $id: "test://other/a", ...array(ref("Order")) } }) };
  assert.equal(summary(respellSet(moved, "draft-07")), ["refused Cart.order"]);
});

test("a chain of 10,000 definitions fits on the stack, for every target", () => {
  const link = (at) =>
    at < 9999 ? object({ next: union(ref(`T${at + 1}`), string) }) : object({ end: { not: {} } });
  const $defs = Object.fromEntries(Array.from({ length: 10_000 }, (_, at) => [`T${at}`, link(at)]));
  const schema = { ...object({ next: ref("T0") }), $defs };
  for (const target of ["draft-04", "fastify", "mcp"]) assert.equal(respell(schema, target).findings, []);
  for (const target of ["openai", "anthropic", "gemini"])
    assert.ok(respell(schema, target).findings[0].path.endsWith(".next.next.end"));
  assert.equal(summary(respell(schema, "openapi-3.1")), ["refused"]);
});

test("random schemas keep their verdicts on every draft and in every union style", () => {
  for (const { seed, schema, values } of randomSchemas(45)) {
    const original = compile("draft-2020-12", schema);
    const [draft, unions] = [DRAFTS[seed % 5], UNIONS[seed % 3]];
    const check = compile(draft, respell(schema, draft, { unions }).schema);
    for (const value of values)
      assert.is(check(value), original(value), `seed ${seed}: ${JSON.stringify(value)}`);
  }
});

test.run();
