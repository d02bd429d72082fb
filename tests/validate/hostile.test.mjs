import { spawnSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import { fullFormats } from "ajv-formats/dist/formats.js";
import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { STANDARD_FORMATS } from "../../dist/runtime/validate/strings/standard-formats.js";
import { repository } from "../support/project.mjs";
import { errorOf, leavesOf, nested, number, object, string } from "./support.mjs";

const EVERY_WAY = [
  {},
  { failEarly: true },
  { lenient: true, defaults: true },
  { strip: true },
  { listener() {} },
];
const tree = { anyOf: [{ type: "null" }, { type: "array", items: { $ref: "#" } }] };

function runAlone(flag, script) {
  const source = `const { validator } = require("schema-of/validate"); ${script}`;
  const { stdout, stderr } = spawnSync(process.execPath, [flag, "-e", source], {
    cwd: repository,
    encoding: "utf8",
  });
  return (stdout + stderr).trim();
}

test("nesting is accepted up to the limit, and refused past it", () => {
  for (const options of EVERY_WAY) {
    assert.ok(validator(tree, options).check(nested(256, null)).ok);
    assert.is(errorOf(tree, nested(256, 1), options).pointer, `#${"/0".repeat(256)}`);
    for (const levels of [257, 100_000])
      assert.match(errorOf(tree, nested(levels, null), options).message, /nested too deeply.*256 levels/);
  }
});

test("depth cannot slip through not or uniqueItems, nor trip const", () => {
  const deep = nested(100_000, null);
  const list = { type: "array", items: { $ref: "#/not" } };
  assert.is(errorOf({ not: list }, deep).keyword, "depth");
  assert.is(errorOf({ uniqueItems: true }, [deep, deep]).keyword, "depth");
  assert.is(errorOf({ const: [[1]] }, deep).keyword, "const");
});

test("a cycle is named, and a shared value is no cycle", () => {
  const cycle = [null, []];
  cycle[1].push(cycle, cycle);
  for (const options of EVERY_WAY)
    assert.match(errorOf(tree, cycle, options).message, /^#\/1\/0: is circular/);
  const shared = [1];
  assert.equal(
    leavesOf(errorOf(tree, [shared, shared])).map(({ pointer }) => pointer),
    ["#/0/0", "#/1/0"],
  );
});

test("unions that both recurse do not take exponential time", () => {
  const link = (last) => ({ type: "object", properties: { next: { $ref: "#" }, last } });
  const schema = { anyOf: [link(string), link(number)] };
  for (const options of EVERY_WAY) {
    assert.ok(validator(schema, options).is(nested(100, {}, (next) => ({ next, last: 1 }))));
    assert.ok(
      leavesOf(
        errorOf(
          schema,
          nested(100, [], (next) => ({ next })),
          options,
        ),
      ).length <= 100,
    );
  }
});

test("nor does JSON text within JSON text", () => {
  const link = (kind) => object({ kind: { const: kind }, next: { $ref: "#" } });
  const { is } = validator({ anyOf: [link("a"), link("b")] }, { lenient: true });
  const escaped = (text) => text.replace(/["\\]/g, (char) => (char === '"' ? "\\u0022" : "\\u005c"));
  assert.not(is(nested(50, "{}", (inner) => `{"kind":"a","next":"${escaped(inner)}"}`)));
});

test("the number of faults is capped", () => {
  const error = errorOf({ items: string }, Array(200_000).fill(0));
  assert.equal([error.causes.length, error.reason], [100, "100 faults, and more that are not listed"]);
  assert.is(errorOf({ items: string }, Array(100).fill(0)).reason, "100 faults");
});

test("a long list of unique objects, and a long string, get a verdict", () => {
  assert.ok(validator({ uniqueItems: true }).is(Array.from({ length: 100_000 }, (_, id) => ({ id }))));
  const long = `http://${"a.".repeat(2_000_000)}\0`;
  for (const format of ["uri", "iri-reference", "url", "email", "idn-hostname", "uri-template"])
    errorOf({ format }, long);
});

test("no format goes back over a long run", () => {
  const texts = ["1", "a:", "a@a/", "/~0", "%41"].flatMap((run) =>
    ["", "http://", "P"].map((start) => `${start}${run.repeat(100_000)} ~[`),
  );
  for (const [format, { type }] of STANDARD_FORMATS) {
    const { is } = validator({ type, format });
    assert.not(texts.some(is), format);
  }
});

test("url takes what ajv-formats takes, and local hosts", () => {
  const { is } = validator({ format: "url" });
  const theirs = (text) => fullFormats.url.test(text);
  const taken = ["/?a[]=1", "/{a}|b^", "/100%", "/#a#b", ":8080/é\\"].map((it) => `https://example.org${it}`);
  for (const text of [...taken, "FTP://a/b:c@d@bücher.example", "http://8.8.8.8"])
    assert.equal([is(text), theirs(text)], [true, true], text);
  for (const text of ["http://a.org/ b", "http://", "http://a@", "http://a.org:x", "mailto:a@b.org", "a.org"])
    assert.equal([is(text), theirs(text)], [false, false], text);
  assert.ok(["http://localhost:3000?a", "http://[::1]/", "http://10.0.0.1"].every(is));
});

test("long strings of one length are told apart without comparing each pair", () => {
  const texts = Array.from({ length: 6000 }, (_, at) => String(at).padStart(17_000, "a"));
  const { is } = validator({ uniqueItems: true });
  assert.ok(is(texts) && is(texts.map((text) => ({ [text.slice(-9)]: [text] }))));
  assert.match(errorOf({ uniqueItems: true }, [...texts, texts[5]]).message, "items 5 and 6000 are equal");
});

test("a built-in object is no JSON object, but an instance of one's own class is", () => {
  const schema = { type: "object", additionalProperties: number };
  for (const value of [
    Promise.resolve(1),
    new Map([["a", "b"]]),
    new Set(),
    new Date(),
    /a/,
    new Uint8Array(1),
  ])
    for (const options of EVERY_WAY) assert.is(errorOf(schema, value, options).keyword, "type");
  for (const value of [
    new (class {
      a = 1;
    })(),
    Object.create(null),
    runInNewContext("({ a: 1 })"),
    { constructor: 1 },
  ])
    for (const options of EVERY_WAY) assert.ok(validator(schema, options).is(value));
  assert.match(errorOf(string, new Date()).reason, /^must be a string, not a Date \(.*JSON/);
  assert.match(errorOf(schema, Promise.resolve()).reason, "not a Promise (await it first)");
  errorOf({ const: {} }, new Map());
});

test("an error that is thrown has a stack, and checks leave other errors theirs", () => {
  const { assert: demand, check } = validator(string);
  assert.throws(
    () => demand(1),
    ({ stack }) => stack.includes("hostile.test.mjs"),
  );
  check(1);
  assert.match(new Error().stack, "hostile.test.mjs");
  const script = `console.log(validator(false).check(1).error.message)`;
  assert.match(runAlone("--frozen-intrinsics", script), "#: is not allowed");
});

test("members named as Object.prototype's are members like any other", () => {
  for (const name of ["__proto__", "constructor", "toString", "valueOf", "hasOwnProperty"]) {
    const having = (value) => JSON.parse(`{ "${name}": ${value} }`);
    assert.ok(validator(object({ [name]: number })).is(having(1)));
    assert.ok(validator(object({ [name]: number }, [name])).is({}));
    assert.is(errorOf(object({ [name]: number }), having("true")).pointer, `#/${name}`);
    assert.is(errorOf(object({ [name]: number }), {}).keyword, "required");
    assert.is(errorOf(object({ a: number }, ["a"]), having(1)).keyword, "additionalProperties");
    assert.is(errorOf({ enum: [{ a: 1 }] }, having(1)).keyword, "enum");
    assert.is(errorOf({ uniqueItems: true }, [having(1), having(1)]).keyword, "uniqueItems");
  }
});

test("conversions pollute no prototype", () => {
  const inner = { properties: { admin: { type: "boolean", default: true } }, default: {} };
  const { assert: convert } = validator(
    { properties: { ["__proto__"]: inner } },
    { lenient: true, defaults: true },
  );
  for (const text of ["{}", '{ "__proto__": {} }', '{ "__proto__": { "admin": "yes" } }']) {
    const result = convert(JSON.parse(text));
    assert.is(JSON.stringify(result), '{"__proto__":{"admin":true}}');
    assert.equal([result.admin, {}.admin], [undefined, undefined]);
  }
});

test("a member's name cannot forge or flood the lines of a message", () => {
  assert.is(errorOf(object({}), { "a\n\x1b": 1 }).message, "#/a\\u000a\\u001b: is not allowed");
  assert.ok(errorOf(object({}), { ["a".repeat(10_000)]: 1 }).message.length < 300);
});

test("an object of thousands of members is checked", () => {
  const entries = (value) => Object.fromEntries(Array.from({ length: 3000 }, (_, at) => [`m${at}`, value]));
  const { is } = validator(object(entries(number)));
  assert.equal([is(entries(1)), is({ ...entries(1), m2999: "" })], [true, false]);
});

test("validators that are dropped are collected", () => {
  const script = `const refs = Array.from({ length: 50 }, (_, at) => {
      const schema = { $id: "urn:same", properties: { a: { $ref: "#" }, b: { enum: [at], pattern: "^" + at } } };
      validator(schema).check({ a: { b: "" } });
      return new WeakRef(schema);
    });
    setTimeout(() => { gc(); console.log(refs.filter((ref) => ref.deref()).length < 5); });`;
  assert.is(runAlone("--expose-gc", script), "true");
});

test("it works where code may not be generated", () => {
  const script = `console.log([1, ""].map(validator({ type: "number" }).is).join())`;
  assert.is(runAlone("--disallow-code-generation-from-strings", script), "true,false");
});

test.run();
