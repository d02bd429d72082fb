// `strip`, `lenient` on forms, tidying and messages.
import { deepStrictEqual } from "node:assert";
import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  bothEngines,
  built,
  converted,
  errorOf,
  issuesOf,
  number,
  object,
  string,
  transformed,
} from "./support.mjs";

const { stripped, open, env, form, worded, faults, getters } = built(`
  type Contact = { email: string } | { email: string; phone: { number: string } } | { email: string; fax?: string; phone?: {} };
  interface Customer { id: number; contacts: Contact[]; meta?: { kind: string; [name: string]: unknown }; any?: unknown }
  export const stripped = ${bothEngines("Customer", "strip: true")};
  export const open = ${bothEngines("{ a: { b: 1 } }", "strip: true, additionalProperties: true")};
  interface Env { PORT: number; DEBUG?: boolean; /** A name. @default "app" */ NAME?: string }
  export const env = ${bothEngines("Env", "strip: true, lenient: true, defaults: true")};
  export const getters = ${bothEngines("Env", "defaults: true")};
  interface Form {
    /** @trim @lowercase @format email */
    email: string;
    /** @trim @minLength 1 */
    nick?: string;
    note?: string;
    age?: number;
    born?: Date;
    tags?: Set<string>;
    box?: { width: number };
    /** @default false */
    agreed?: boolean;
    photo?: File;
    scans?: Blob[];
    big?: bigint;
  }
  export const form = ${bothEngines("Form", "decode: true, lenient: true, defaults: true")};

  /**
   * @pattern ^\\d+$
   * @minLength 4
   * @errorMessage Digits only
   */
  type Pin = string;
  /** @errorMessage Not an account */
  interface Account { pin: Pin; spare?: Pin | null; /** A name. @minLength 2 */ name: string; size?: 1 | 2 }
  export const faults: unknown[] = [];
  export const worded = validatorOf<Account>({
    messages: (fault) => (faults.push(fault), fault.keyword === "required" ? "fehlt" : fault.keyword === "minLength" ? "zu kurz" : undefined),
  });`);

const lenient = { lenient: true };
const listOf = (items) => ({ type: "array", items });

test("strip drops what is not declared, at any depth, and keeps what an index signature declares", () => {
  const meta = { kind: "a", more: { deep: 1 } };
  const value = { id: 1, admin: true, contacts: [{ email: "a", admin: true }], meta, any: { x: 1 } };
  for (const { assert: parse, is } of stripped) {
    deepStrictEqual(parse(value), { id: 1, contacts: [{ email: "a" }], meta, any: { x: 1 } });
    assert.ok(is(value) && !is({ ...value, id: "1" }));
  }
  for (const made of open) deepStrictEqual(made.assert({ a: { b: 1, c: 2 }, d: 3 }), { a: { b: 1 } });
});

test("under strip the branch that keeps most wins, and no error blames what would be dropped", () => {
  const contact = { email: "a", phone: { number: "1" } };
  for (const made of stripped) {
    deepStrictEqual(made.assert({ id: 1, contacts: [{ ...contact, x: 1 }] }).contacts, [contact]);
    assert.equal(issuesOf(made, { id: "1", x: 1, contacts: [] }), ["id: must be a number, not a string"]);
  }
});

test("strip knows what the parts of a foreign schema declare together", () => {
  const schema = {
    properties: { kind: string },
    allOf: [{ $ref: "#/definitions/Base" }, { patternProperties: { "^x-": number } }],
    anyOf: [{ properties: { a: number }, required: ["a"] }, { properties: { b: number } }],
    definitions: { Base: { properties: { id: number } } },
  };
  const kept = { kind: "", id: 1, "x-y": 2, b: 3 };
  deepStrictEqual(converted(schema, { ...kept, other: 4 }, { strip: true }), kept);
});

test("the environment gives just the declared keys", () => {
  Object.assign(process.env, { PORT: "80", DEBUG: "0", NAME: "" });
  for (const made of env) deepStrictEqual(made.assert(process.env), { PORT: 80, DEBUG: false, NAME: "" });
});

test("defaults keep the members that are getters", () => {
  const value = new (class {
    get PORT() {
      return 80;
    }
  })();
  for (const made of getters) deepStrictEqual(made.assert(value), { PORT: 80, NAME: "app" });
});

test("a file is described as binary, and takes no constraint", () => {
  const { photo, scans } = form[0]["~standard"].jsonSchema.input({ target: "draft-2020-12" }).properties;
  const binary = { type: "string", format: "binary" };
  assert.equal([photo, scans.items], [binary, binary]);
  const { diagnostics } = transformed(
    "validatorOf<{\n/** @maxLength 3 */\nphoto: File }>({ decode: true });",
  );
  assert.equal(
    diagnostics.map(({ code }) => code),
    ["SO202"],
  );
});

test("a form is read with its repeated fields, its blanks and its files", () => {
  const [photo, scan] = [new File(["a"], "a.png"), new File(["b"], "b.png")];
  const fields = {
    email: " Ada@Example.org ",
    nick: "  ",
    note: "",
    age: "",
    box: '{"width":"2"}',
    photo,
    scans: scan,
  };
  const data = new FormData();
  for (const entry of [...Object.entries(fields), ["tags", "a"], ["tags", "b"]]) data.append(...entry);
  const expected = {
    email: "ada@example.org",
    note: "",
    tags: new Set(["a", "b"]),
    box: { width: 2 },
    agreed: false,
  };
  for (const made of form) {
    const { photo: file, scans, ...others } = made.assert(data);
    deepStrictEqual(others, expected);
    assert.equal([file.name, scans.map(({ name }) => name)], ["a.png", ["b.png"]]);
    const empty = { email: "a@example.org", photo: new File([], ""), scans: new File([], "") };
    deepStrictEqual(made.assert(empty), { email: "a@example.org", agreed: false });
    assert.equal(issuesOf(made, new URLSearchParams("email=&photo=a.png&age=1&age=2&__proto__=1")), [
      "email: is required",
      "age: must be a number, not an array",
      "photo: must be a file",
      "__proto__: is not allowed",
    ]);
  }
});

test("lenient takes a value that is already decoded", () => {
  const value = { email: "a@example.org", born: new Date(0), tags: new Set(["a"]), agreed: true, big: 7n };
  for (const made of form) {
    deepStrictEqual(made.assert(value), value);
    assert.is(made.is({ ...value, born: new Date(NaN) }), false);
  }
});

test("lenient reads JSON text where a list or an object is wanted", () => {
  assert.equal(converted(listOf(string), '["a","b"]', lenient), ["a", "b"]);
  assert.equal(converted(listOf(string), "[draft] a title", lenient), ["[draft] a title"]);
  assert.equal(converted(listOf(object({ a: number })), '{"a":1}', lenient), [{ a: 1 }]);
  assert.is(converted({ anyOf: [listOf(string), string] }, '["a"]', lenient), '["a"]');
  for (const text of ['["a","b"', '["a",{}]', "[12345678901234567890]", ""])
    errorOf(listOf(string), text, lenient);
  errorOf(object({ id: number }), '{"note":"\\"1","id":9007199254740993}', lenient);
});

test("lenient never rounds, and never makes text of null", () => {
  const inexact = ["9007199254740993.0", "9007199254740993e0", "0.1234567890123456789", "1e-400"];
  for (const text of inexact) errorOf(number, text, lenient);
  for (const value of [null, 2 ** 53, 1e21, JSON.parse("0.12345678901234567891")])
    errorOf(string, value, lenient);
  const exact = ["9007199254740991.00", "0.30000000000000004", "1e300", "+.50"];
  assert.equal(converted(listOf(number), exact, lenient), exact.map(Number));
  assert.equal(converted(listOf({ type: "boolean" }), ["1", "0"], lenient), [true, false]);
  assert.equal(converted({ anyOf: [{ type: "boolean" }, number] }, "1", lenient), 1);
});

test("@errorMessage speaks for every fault of its value, and wins over messages", () => {
  assert.equal(issuesOf(worded, { pin: "a", spare: 1, name: "a" }), [
    "pin: Digits only",
    "spare: Digits only",
    "name: zu kurz",
  ]);
  assert.equal(issuesOf(worded, {}), ["pin: Digits only", "name: fehlt"]);
  assert.is(worded.check(1).error.message, "#: Not an account");
});

test("messages gets the keyword, its value, the path and the member", () => {
  faults.length = 0;
  assert.throws(() => worded.assert({ pin: "1234", size: 3, more: 1 }), /#\/size: must be 1 or 2/);
  assert.equal(faults, [
    {
      keyword: "required",
      expected: ["pin", "name"],
      path: [],
      member: "name",
      reason: 'must have the member "name"',
    },
    { keyword: "enum", expected: [1, 2], path: ["size"], reason: "must be 1 or 2" },
    {
      keyword: "additionalProperties",
      expected: false,
      path: ["more"],
      member: "more",
      reason: "is not allowed",
    },
  ]);
  const { check } = validator({ minimum: 3 }, { messages: ({ expected }) => `mindestens ${expected}` });
  assert.is(check(1).error.reason, "mindestens 3");
});

test.run();
