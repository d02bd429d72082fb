import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffSchemas, InvalidSchemaError } from "../../dist/transformer/diff/index.js";
import { transform } from "../support/schemas.mjs";
import { assertWitnesses } from "./support.mjs";

const [string, number] = [{ type: "string" }, { type: "number" }];
const COMPATIBLE = { ok: true, changes: [], undecided: [] };
const ref = (name) => ({ $ref: `#/definitions/${name}` });

/** A closed object. A name that ends in `?` is optional. */
const object = (members) => ({
  type: "object",
  properties: Object.fromEntries(
    Object.entries(members).map(([name, type]) => [name.replace(/\?$/, ""), type]),
  ),
  required: Object.keys(members).filter((name) => !name.endsWith("?")),
  additionalProperties: false,
});
const variant = (kind, members = {}) => object({ kind: { const: kind }, ...members });

/** The changes as lines, once ajv has confirmed their witnesses. */
function linesOf(old, now, options) {
  const result = diffSchemas(old, now, options);
  assertWitnesses(result, old, now, options);
  assert.equal(result.undecided, []);
  return result.changes.map(({ breaks, pointer, message }) => `${breaks} ${pointer}: ${message}`);
}

test("a break has its place, its cause and a small whole document", () => {
  const order = (minimum) =>
    object({
      id: string,
      "note?": string,
      lines: { type: "array", items: object({ count: { ...number, minimum } }) },
    });
  assert.is(
    JSON.stringify(diffSchemas(order(0), order(1), { name: "Order.json" })),
    JSON.stringify({
      ok: false,
      changes: [
        {
          schema: "Order.json",
          pointer: "#/lines/*/count",
          message: "the minimum rose from 0 to 1",
          breaks: "input",
          witness: { id: "", lines: [{ count: 0 }] },
        },
      ],
      undecided: [],
    }),
  );
  assert.equal(diffSchemas(order(0), order(1), { for: "output" }), COMPATIBLE);
});

// Each edit narrows the schema, so it breaks input. Undone, it breaks output.
for (const [wide, narrow, done, undone] of [
  [
    number,
    { type: "integer" },
    "#: the type changed from number to integer",
    "#: the type changed from integer to number",
  ],
  [
    { type: ["string", "null"] },
    string,
    "#: the type changed from string or null to string",
    "#: the type changed from string to string or null",
  ],
  [
    string,
    { enum: ["a", "b"] },
    '#: the type changed from string to "a" or "b"',
    '#: the type changed from "a" or "b" to string',
  ],
  [
    { enum: ["a", "b", 1] },
    { const: "a" },
    '#: the values 1, "b" were removed',
    '#: the values 1, "b" were added',
  ],
  [
    { ...number, maximum: 5 },
    { ...number, exclusiveMaximum: 5 },
    "#: the maximum changed from 5 to 5 (exclusive)",
    "#: the maximum changed from 5 (exclusive) to 5",
  ],
  [
    { multipleOf: 0.5 },
    { multipleOf: 1.5 },
    "#: the multipleOf changed from 0.5 to 1.5",
    "#: the multipleOf changed from 1.5 to 0.5",
  ],
  [
    string,
    { ...string, maxLength: 255 },
    "#: a maximum length of 255 was added",
    "#: a maximum length of 255 was removed",
  ],
  [string, { ...string, format: "uuid" }, "#: the format uuid was added", "#: the format uuid was removed"],
  [
    { format: "uri-reference" },
    { format: "uri" },
    "#: the format changed from uri-reference to uri",
    "#: the format changed from uri to uri-reference",
  ],
  [
    { pattern: "^\\w+$" },
    { pattern: "^[a-z]+$" },
    "#: the pattern changed from ^\\w+$ to ^[a-z]+$",
    "#: the pattern changed from ^[a-z]+$ to ^\\w+$",
  ],
  [
    { items: string },
    { items: string, uniqueItems: true },
    "#: the items must now be unique",
    "#: the items need no longer be unique",
  ],
  [
    { items: [string, number], additionalItems: false },
    { items: [string], additionalItems: false },
    "#/1: the item 1 was removed",
    "#/1: the item 1 was added",
  ],
  [
    object({ "a?": string }),
    object({ a: string }),
    '#/a: the member "a" is now required',
    '#/a: the member "a" is no longer required',
  ],
  [
    object({ "a/b?": string }),
    object({}),
    '#/a~1b: the member "a/b" was removed',
    '#/a~1b: the member "a/b" was added',
  ],
  [
    object({ "__proto__?": string }),
    object({}),
    '#/__proto__: the member "__proto__" was removed',
    '#/__proto__: the member "__proto__" was added',
  ],
  [
    { type: "object" },
    object({}),
    "#/*: other members are no longer allowed",
    "#/*: other members are now allowed",
  ],
  [
    { patternProperties: { "^x": { maximum: 2 } } },
    { patternProperties: { "^x": { maximum: 1 } } },
    "#/*: the maximum fell from 2 to 1",
    "#/*: the maximum rose from 1 to 2",
  ],
  [
    { anyOf: [variant("a"), variant("b")] },
    variant("a"),
    '#: the union lost an object where kind is "b"',
    '#: the union gained an object where kind is "b"',
  ],
  [
    { anyOf: [object({ a: string }), object({ b: string })] },
    object({ a: string }),
    '#: the union lost an object with "b"',
    '#: the union gained an object with "b"',
  ],
  [
    {},
    { dependencies: { a: ["b"] } },
    "#: a condition rejects values that were accepted",
    "#: a condition no longer rejects all that it did",
  ],
])
  test(done, () => {
    // ajv does not see a member called __proto__.
    const lines = done.includes("__proto__")
      ? (...pair) => diffSchemas(...pair).changes.map((it) => `${it.breaks} ${it.pointer}: ${it.message}`)
      : linesOf;
    assert.equal([lines(wide, narrow), lines(narrow, wide)], [[`input ${done}`], [`output ${undone}`]]);
  });

test("independent breaks are listed apart, and one that many paths reach is listed once", () => {
  const version = (minimum) => {
    const levels = Array.from({ length: 40 }, (_, at) => [
      `L${at}`,
      object({ "a?": ref(`L${at + 1}`), "b?": ref(`L${at + 1}`) }),
    ]);
    return {
      ...object({
        x: { minimum },
        y: { minimum },
        "far?": ref("L0"),
        "maybe?": { anyOf: [ref("L40"), { type: "null" }] },
      }),
      definitions: {
        ...Object.fromEntries(levels),
        L40: object({ count: { minimum }, "self?": ref("L40") }),
      },
    };
  };
  assert.equal(
    linesOf(version(0), version(1)),
    ["x", "y", "maybe/count"].map((path) => `input #/${path}: the minimum rose from 0 to 1`),
  );
});

test("the same edit in two branches names their tags", () => {
  const version = (minimum) => ({ anyOf: ["a", "b"].map((kind) => variant(kind, { size: { minimum } })) });
  assert.equal(
    linesOf(version(0), version(1)),
    ["a", "b"].map((kind) => `input #/size: the minimum rose from 0 to 1, where kind is "${kind}"`),
  );
});

test("a break that another branch makes up for is listed where it does show", () => {
  const version = (minimum) => ({
    ...object({
      "a?": {
        anyOf: [object({ n: ref("N"), "m?": ref("N") }), object({ n: number, "m?": number, "z?": string })],
      },
      "b?": object({ c: object({ n: ref("N") }) }),
    }),
    definitions: { N: { ...number, minimum } },
  });
  assert.equal(linesOf(version(0), version(1)), ["input #/b/c/n: the minimum rose from 0 to 1"]);
});

test("other ways to say the same are no change", () => {
  const list = { ...object({ "next?": { $ref: "#" } }), title: "List" };
  const unrolled = { ...ref("A"), definitions: { A: object({ "next?": object({ "next?": ref("A") }) }) } };
  for (const pair of [
    [list, unrolled],
    [
      object({ a: { type: ["string", "number"] } }),
      { anyOf: [object({ a: number }), object({ a: string })] },
    ],
    [{ type: "boolean" }, { enum: [true, false] }],
    [{ type: "integer", exclusiveMinimum: 0, maximum: 3 }, { enum: [3, 2, 1] }],
    [{ ...string, pattern: "^(?:a|b)$" }, { enum: ["a", "b"] }],
    [{ pattern: "^\\d{2,}$" }, { pattern: "^[0-9]+$", minLength: 2 }],
    [{ format: "uuid" }, { format: "uuid", minLength: 36, maxLength: 36 }],
    [
      { ...number, format: "int32" },
      { type: "integer", minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
    ],
    [
      { items: { enum: [1, 2] }, uniqueItems: true },
      { items: { enum: [1, 2] }, uniqueItems: true, maxItems: 2 },
    ],
    [object({ endless: { $ref: "#" } }), false],
    [
      object({ a: string }),
      {
        type: "object",
        allOf: [{ properties: { a: string } }],
        required: ["a"],
        unevaluatedProperties: false,
      },
    ],
    [{ type: "string", nullable: true }, { type: ["null", "string"] }],
    [{ minimum: 0, exclusiveMinimum: true }, { exclusiveMinimum: 0 }],
  ])
    assert.equal(diffSchemas(...pair), COMPATIBLE, JSON.stringify(pair));
});

test("a type means the same under every target that can state it, with or without $schema", () => {
  const targets = [
    "draft-04",
    "draft-06",
    "draft-07",
    "draft-2019-09",
    "draft-2020-12",
    "openapi-3.1",
    "fastify",
    "mcp",
    "gemini",
  ];
  const calls = (type) =>
    targets.flatMap((target) =>
      ["anyOf", "if", "discriminator"].map(
        (unions) => `schemaOf<${type}>(${JSON.stringify({ target, unions })})`,
      ),
    );
  const { same, edited } = transform(`
    interface Point { at: [x: number, y: number]; label: string | null }
    type Shape<Size> = { kind: "dot"; p: Point } | { kind: "line"; p: Point; q?: Point } | { kind: "box"; size: [string, Size] } | null;
    export const same = [${calls("{ shape: Shape<number> }")}];
    export const edited = [${calls("{ shape: Shape<number | null> }")}];`).load();
  for (const [at, schema] of same.entries()) {
    assert.equal(diffSchemas(same[0], schema), COMPATIBLE, JSON.stringify(schema));
    const { changes } = diffSchemas(schema, edited.at(-1 - at));
    assert.equal(
      changes.map(({ breaks, pointer }) => [breaks, pointer]),
      [["output", "#/shape/size/1"]],
      JSON.stringify(schema),
    );
  }
});

test("a bundle is compared definition by definition, under any keyword", () => {
  const old = {
    definitions: { Order: object({ by: ref("User") }), User: object({ age: number }), Gone: string },
  };
  const user = object({ age: { ...number, minimum: 0 } });
  const schemas = {
    Order: object({ by: { $ref: "#/components/schemas/User" } }),
    User: user,
    "New %41": number,
  };
  const { changes } = diffSchemas(old, { openapi: "3.1.0", paths: {}, components: { schemas } });
  assert.equal(
    changes.map(({ pointer, definition, message, witness }) => [pointer, definition, message, witness]),
    [
      ["#/definitions/Gone", "#/definitions/Gone", 'the definition "Gone" was removed', ""],
      ["#/components/schemas/User/age", "#/components/schemas/User", "a minimum of 0 was added", { age: -1 }],
    ],
  );
  const one = { ...ref("A"), definitions: { A: string } };
  assert.equal(diffSchemas(one, { definitions: { A: string, B: number } }), COMPATIBLE);
});

test("schemas that are not compared are not passed as fine", () => {
  const api = (schema) => ({ openapi: "3.1.0", paths: { "/": { parameters: [{ schema }] } } });
  for (const [version, pointer] of [
    [api, "#/paths"],
    [(User) => ({ User }), "#/User"],
  ]) {
    assert.equal(diffSchemas(version(string), version(string)), COMPATIBLE);
    const { ok, undecided } = diffSchemas(version(string), version(number), { for: "input" });
    assert.equal([ok, undecided.map((entry) => entry.pointer)], [false, [pointer]]);
  }
});

test("each side has its own references, and formats can be turned off", () => {
  const schema = object({ id: { $ref: "id.json" } });
  const sides = {
    old: { schemas: { "id.json": string } },
    new: { load: () => ({ ...string, format: "uuid" }) },
  };
  assert.equal(
    diffSchemas(schema, schema, sides).changes.map(({ witness }) => witness),
    [{ id: "" }],
  );
  assert.equal(diffSchemas(schema, schema, { ...sides, formats: false }), COMPATIBLE);
});

test("a bad schema or option is an error that names it", () => {
  assert.throws(
    () => diffSchemas(string, { type: "text" }),
    (error) => error instanceof InvalidSchemaError && error.side === "new" && /#\/type/.test(error.message),
  );
  assert.throws(() => diffSchemas(ref("Lost"), string), /The old schema.*cannot resolve/);
  assert.throws(() => diffSchemas(string, string, { for: "both" }), /"for" takes "input" or "output"/);
  assert.throws(() => diffSchemas(string, string, { format: false }), /Did you mean "formats"/);
});

test.run();
