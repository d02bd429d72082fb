import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { converted, DRAFT_2020, errorOf, number, object, string } from "./support.mjs";

const lenient = { lenient: true };
const defaults = { defaults: true };

test("a wrong option is refused", () => {
  assert.throws(() => validator({}, { failearly: true }), /Unknown option "failearly".*failEarly/);
  assert.throws(() => validator({}, { draft: "7" }), /"draft" takes .*"draft-07".*not "7"/);
  assert.throws(() => validator({}, { lenient: "yes" }), /"lenient" takes boolean/);
  assert.throws(() => validator({}, { formats: { even: "yes" } }), /format "even" must be/);
});

test("lenient reads numbers, null and the booleans of YAML 1.1", () => {
  const yes = "y Y yes Yes YES true True TRUE on On ON".split(" ");
  const no = "n N no No NO false False FALSE off Off OFF".split(" ");
  const flags = converted({ items: { type: "boolean" } }, [...yes, ...no], lenient);
  assert.equal(flags, [...yes.map(() => true), ...no.map(() => false)]);
  assert.equal(converted({ items: number }, ["-1.5", "1e3", "007"], lenient), [-1.5, 1000, 7]);
  assert.equal(converted({ items: string }, [1.5, true], lenient), ["1.5", "true"]);
  assert.is(converted({ type: "null" }, "null", lenient), null);
  assert.is(converted({ enum: [1, 2] }, "2", lenient), 2);

  for (const text of ["", " 1", "0x10", "1e999", "Infinity", "9007199254740993"])
    errorOf(number, text, lenient);
  for (const text of ["yEs", "2", "constructor"]) errorOf({ type: "boolean" }, text, lenient);
});

test("lenient leaves alone what fits, in a union too", () => {
  const either = { anyOf: [number, string] };
  assert.equal(converted(object({ a: either, b: number }), { a: "1", b: "2" }, lenient), { a: "1", b: 2 });
  const shapes = object({ a: { anyOf: [object({ x: number }), object({ x: string })] }, b: number });
  assert.equal(converted(shapes, { a: { x: "1" }, b: "2" }, lenient), { a: { x: "1" }, b: 2 });
});

test("lenient keeps nothing from a branch that failed", () => {
  const schema = { anyOf: [object({ x: number, y: { const: 0 } }), object({ x: string, y: number })] };
  assert.equal(converted(schema, { x: "1", y: "2" }, lenient), { x: "1", y: 2 });
});

test("lenient reaches tuples, patterns, conditions and what is left unevaluated", () => {
  const schema = {
    $schema: DRAFT_2020,
    properties: { pair: { prefixItems: [number], unevaluatedItems: string }, some: { contains: number } },
    patternProperties: { "^n": number },
    if: { required: ["pair"] },
    then: { properties: { flag: { type: "boolean" } } },
    unevaluatedProperties: { type: "null" },
  };
  const value = { pair: ["1", 2], some: ["a", "3"], n1: "4", flag: "on", rest: "null" };
  assert.equal(converted(schema, value, lenient), {
    pair: [1, "2"],
    some: ["a", 3],
    n1: 4,
    flag: true,
    rest: null,
  });
});

test("lenient makes a list of a lone item, where a list is asked for", () => {
  const listOf = (items) => ({ type: "array", items });
  const query = object({
    tags: listOf(string),
    ids: listOf(number),
    size: { anyOf: [listOf(string), number] },
  });
  assert.equal(converted(query, { tags: "a", ids: "1", size: "2" }, lenient), {
    tags: ["a"],
    ids: [1],
    size: 2,
  });
  assert.is(errorOf(listOf(number), "x", lenient).message, "#/0: must be a number, not a string");
  errorOf(listOf(string), null, lenient);
  errorOf(listOf({ $ref: "#" }), "a", lenient);
  errorOf({ minLength: 2 }, "a", lenient);
});

test("lenient blames only what it could not cure", () => {
  const branch = (kind) => object({ kind: { const: kind }, a: number, b: { ...number, minimum: 5 } });
  const error = errorOf({ anyOf: [branch("x"), branch("y")] }, { kind: "y", a: "1", b: "2" }, lenient);
  assert.is(error.message, "#/b: must be at least 5");
});

test("defaults are filled in through references, and in the branch that matched", () => {
  const schema = {
    ...object({ port: { $ref: "#/definitions/Port" }, log: { $ref: "#/definitions/Log" } }),
    definitions: {
      Port: { type: "integer", default: 80 },
      Log: {
        anyOf: [
          object({ to: { const: "file" }, path: { default: "out.log" } }, ["path"]),
          object({ to: { const: "console" }, color: { default: true } }),
        ],
      },
    },
  };
  assert.equal(converted(schema, { log: { to: "file" } }, defaults), {
    log: { to: "file", path: "out.log" },
    port: 80,
  });
  assert.equal(converted(schema, { port: 1, log: { to: "console" } }, defaults).log, {
    to: "console",
    color: true,
  });
  errorOf(schema, { log: { to: "file" } });
});

test("each default is a fresh copy with its own defaults, and one that does not fit is passed over", () => {
  const tls = { default: {}, properties: { ciphers: { default: [] } } };
  const { assert: fill } = validator({ properties: { tls, name: { ...string, default: null } } }, defaults);
  fill({}).tls.ciphers.push("changed");
  assert.equal(fill({}), { tls: { ciphers: [] } });
});

test("a default never makes good data bad", () => {
  const limited = { properties: { b: { default: 2 } }, maxProperties: 1 };
  assert.equal(converted({ items: limited }, [{}, { a: 1 }], defaults), [{ b: 2 }, { a: 1 }]);
});

test("a default that calls for itself is filled in once", () => {
  assert.equal(converted({ properties: { next: { $ref: "#", default: {} } } }, {}, defaults), { next: {} });
});

test("nullAsAbsent drops only the nulls that optional members do not allow", () => {
  const item = object({ a: string, b: { type: ["string", "null"] }, c: string }, ["a", "b"]);
  const schema = { items: { anyOf: [number, item] } };
  const options = { nullAsAbsent: true };
  assert.equal(converted(schema, [{ a: null, b: null, c: "" }], options), [{ b: null, c: "" }]);
  assert.is(errorOf(schema, [{ a: null, c: null }], options).message, "#/0/c: must be a string, not null");
  const withDefault = { properties: { a: { ...string, default: "x" } } };
  assert.equal(converted(withDefault, { a: null }, { ...options, ...defaults, ...lenient }), { a: "x" });
});

test("a context rejects the members that have no place in it, and does not require them", () => {
  const schema = {
    ...object({ id: { $ref: "#/definitions/Id" }, secret: { ...string, writeOnly: true } }),
    definitions: { Id: { ...number, readOnly: true } },
  };
  const both = { id: 1, secret: "" };
  assert.ok(validator(schema).is(both));
  assert.ok(validator(schema, { context: "write" }).is({ secret: "" }));
  assert.ok(validator(schema, { context: "read" }).is({ id: 1 }));
  const [write, read] = ["write", "read"].map((context) => errorOf(schema, both, { context }));
  assert.equal(
    [write.keyword, write.pointer, read.keyword, read.pointer],
    ["readOnly", "#/id", "writeOnly", "#/secret"],
  );
});

test("a context holds across allOf, and leaves other uses of a definition alone", () => {
  const base = { $ref: "#/definitions/Base" };
  const schema = {
    properties: { marked: { allOf: [base, { properties: { id: { readOnly: true } } }] }, plain: base },
    definitions: { Base: { required: ["id"] } },
  };
  assert.ok(validator(schema, { context: "write" }).is({ marked: {}, plain: { id: 1 } }));
  assert.is(errorOf(schema, { plain: {} }, { context: "write" }).keyword, "required");
});

test("formats are checked, and can be added, replaced or turned off", () => {
  const rows = [
    ["date-time", "2024-02-29T12:00:00Z", "2023-02-29T12:00:00Z"],
    ["time", "15:59:60-08:00", "22:59:60Z"],
    ["email", '"a b"@example.org', "a..b@example.org"],
    ["idn-email", "zoë@bücher.example", "zoë"],
    ["idn-hostname", "bücher.example", "-bücher.example"],
    ["uri", "https://example.org:80/a?b#c", "https://example.org/ü"],
    ["iri", "https://example.org/ü", "/ü"],
    ["iri-reference", "../ü", "\\ü"],
    ["byte", "YQ==", "!\nYQ=="],
    ["int32", 1, 2 ** 31],
  ];
  for (const [format, good, bad] of rows) {
    assert.ok(validator({ format }).is(good), format);
    assert.is(errorOf({ format }, bad).reason, `must be a valid ${format}`);
    assert.ok(validator({ format }, { formats: false }).is(bad));
    assert.ok(validator({ format }, { formats: { [format]: false } }).is(bad));
  }

  const formats = {
    email: { validate: (text) => text.endsWith("@here"), message: "must be one of ours" },
    hex: /^[\da-f]+$/g,
  };
  assert.is(errorOf({ format: "email" }, "a@example.org", { formats }).message, "#: must be one of ours");
  assert.equal(["ff", "ff", "x", 1].map(validator({ format: "hex" }, { formats }).is), [
    true,
    true,
    false,
    true,
  ]);
  assert.ok(validator({ format: "constructor" }).is("an unknown format passes"));
});

test("a format's message may depend on the value", () => {
  const even = { validate: (text) => text.length % 2 === 0, message: (text) => `has ${text.length} letters` };
  assert.is(errorOf({ format: "even" }, "abc", { formats: { even } }).reason, "has 3 letters");
});

test("a function brings another engine for patterns", () => {
  const regex = (pattern) => ({ test: (text) => text.startsWith(pattern) });
  const schema = { patternProperties: { "(": { pattern: "[" } } };
  assert.ok(validator(schema, { regex }).is({ "(a": "[b" }));
  assert.is(errorOf(schema, { "(a": "b" }, { regex }).keyword, "pattern");
  assert.equal(["a", "a"].map(validator({ pattern: "a" }, { regex: (it) => new RegExp(it, "g") }).is), [
    true,
    true,
  ]);
  assert.throws(() => validator({ pattern: "a" }, { regex: () => true }), /#\/pattern.*test method/);
});

test("re2 runs a pattern that would otherwise never finish, and tells patterns apart", () => {
  const schema = {
    properties: { a: { pattern: "^(a+)+$" } },
    patternProperties: { "^(b+)+$": { pattern: "^c$" } },
  };
  const { is } = validator(schema, { regex: "re2" });
  assert.not(is({ a: `${"a".repeat(200)}!` }));
  assert.ok(is({ a: "aa", bb: "c", [`${"b".repeat(200)}!`]: "" }));
  assert.not(is({ bb: "aa" }));
});

test("re2 refuses by name what it cannot run", () => {
  for (const pattern of ["(?=a)", "(a)\\1", "(?<x>a)\\k<x>", "a{1001}"]) {
    const isNamed = ({ message }) => message.includes(pattern) && message.includes("#/items/pattern");
    assert.throws(() => validator({ items: { pattern } }, { regex: "re2" }), isNamed);
  }
});

test("re2 and the native engine agree", () => {
  const patterns = String.raw`^.$ ^\s$ ^\S$ ^[\s]$ ^[^\S]$ ^[.]$ ^[^]$ [] ^[[:a]$ ^\p{Script=Greek}$ ^\p{Lu}$
    ^\ud83d\ude00$ ^\u{1F600}$ ^\u00e9$ a$ ^\\.$ ^\-$ ^[\w-.]$ ^(?<name>a)$ ^[\b]$ ^\/$`.split(/\s+/);
  const texts = [..."a.[:-/Aαé😀 \r\n\v\b\u00a0\u2028\ufeff", "a\n", "\\a", ""];
  for (const pattern of patterns) {
    const [native, re2] = ["native", "re2"].map((regex) =>
      texts.filter(validator({ pattern }, { regex }).is),
    );
    assert.equal(re2, native, pattern);
  }
});

test("a listener hears of each reference and branch once", () => {
  const schema = {
    items: {
      allOf: [{ $ref: "#/definitions/A" }],
      oneOf: [string, number],
      if: number,
      then: { minimum: 2 },
    },
    definitions: { A: { anyOf: [string, number] } },
  };
  const heard = [];
  const { check } = validator(schema, { listener: (event) => heard.push(event) });
  assert.is(check([1]).error.keyword, "minimum");
  assert.ok(heard.every(({ pointer, value }) => pointer === "#/0" && value === 1));
  assert.equal(
    heard.map(({ type, keyword, schemaPointer }) => `${type} ${keyword} ${schemaPointer}`),
    [
      "reference $ref #/definitions/A",
      "mismatch anyOf #/definitions/A/anyOf/0",
      "match anyOf #/definitions/A/anyOf/1",
      "match allOf #/items/allOf/0",
      "mismatch oneOf #/items/oneOf/0",
      "match oneOf #/items/oneOf/1",
      "match if #/items/if",
      "mismatch then #/items/then",
    ],
  );
});

test.run();
