import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, bothEngines } from "./support.mjs";

const { user, open, either, failure, dates, pattern } = built(`
  interface User {
    id: number;
    name: string;
    /** @writeOnly */
    password?: string;
    friends?: User[];
    byRole?: Record<string, { id: number }>;
  }
  export const user = ${bothEngines("User", `decode: true, context: "read"`)};
  export const open = ${bothEngines("{ id: number }", "decode: true, additionalProperties: true")};
  type Short = { id: number };
  export const either = ${bothEngines("Short | { id: number; at: Date } | null", "decode: true")};
  export const failure = ${bothEngines("{ error: { message: string }; extra?: { a?: 1 } }", "decode: true")};
  export const dates = {
    strict: validatorOf<Date>({ decode: true }),
    iso: validatorOf<Annotated<Date, { format: "iso-date-time" }>>({ decode: true }),
    unchecked: validatorOf<Date>({ decode: true, formats: false }),
  };
  export const pattern = validatorOf<RegExp>({ decode: true });`);

class Entity {
  #name = "Ada";
  id = 1;
  password = "secret";
  hash = "secret";
  get name() {
    return this.#name;
  }
  toJSON() {
    return { ...this };
  }
}

test("encode builds plain data from the declared members, at any depth", () => {
  const value = Object.assign(new Entity(), { friends: [new Entity()], byRole: { owner: new Entity() } });
  const plain = { id: 1, name: "Ada" };
  for (const { encode } of user)
    deepStrictEqual(encode(value), { ...plain, friends: [plain], byRole: { owner: { id: 1 } } });
});

test("an open object keeps its other members, but no function that would speak for it", () => {
  for (const { encode } of open)
    deepStrictEqual(encode({ id: 1, more: 2, gone: undefined, toJSON: () => "secret" }), { id: 1, more: 2 });
});

test("in a union, encode keeps as much as any branch declares", () => {
  for (const { encode } of either) {
    deepStrictEqual(encode({ id: 1, at: new Date(0), hash: "" }), { id: 1, at: "1970-01-01T00:00:00.000Z" });
    deepStrictEqual([new Entity(), null].map(encode), [{ id: 1 }, null]);
  }
});

test("an open branch does not send what another withholds, unless it names that member", () => {
  const read = (type) => bothEngines(type, `decode: true, context: "read"`);
  const { flat, deep, lists, twice, named } = built(`
    interface User { id: number; /** @minLength 1 */ name: string; /** @writeOnly */ password?: string }
    type Bag = Record<string, unknown>;
    export const flat = ${read("Bag | User")};
    export const deep = ${read("{ owner: User } | Bag")};
    export const lists = ${read("User[] | unknown[]")};
    export const twice = ${read("{ owner: User | Bag } | Bag")};
    export const named = ${read("User | { id: number; name: string; password: string; hint: string }")};`);
  const ada = { id: 1, name: "Ada" };
  const row = { ...ada, password: "secret", hint: "h" };
  const sent = { ...ada, hint: "h" };
  for (const { encode } of flat) {
    deepStrictEqual(encode(row), sent);
    deepStrictEqual(encode({ ...row, name: "" }), { ...sent, name: "" });
    deepStrictEqual(encode({ password: "no user's" }), { password: "no user's" });
  }
  for (const { encode } of [...deep, ...twice]) {
    deepStrictEqual(encode({ owner: row, more: 1 }), { owner: sent, more: 1 });
    assert.not.ok("password" in JSON.parse(JSON.stringify(encode({ owner: new Entity(), more: 1 }))).owner);
  }
  for (const { encode } of lists) deepStrictEqual(encode([row, row]), [sent, sent]);
  for (const { encode } of named) deepStrictEqual(encode(row), row);
  assert.is(row.password, "secret");
});

test("@writeOnly holds at the end of a sentence that has no full stop", () => {
  const { user } = built(`
    interface User { id: number; /** The password's hash @writeOnly */ hash?: string }
    export const user = validatorOf<User>({ decode: true, context: "read" });`);
  deepStrictEqual(user.encode({ id: 1, hash: "x" }), { id: 1 });
});

test("an Error keeps its stack to itself, unless the type requires one", () => {
  const { usual, asked } = built(`
    export const usual = ${bothEngines("Error", "decode: true")};
    export const asked = ${bothEngines("{ stack: string }", "decode: true")};`);
  const error = new RangeError("no");
  for (const { encode } of usual) deepStrictEqual(encode(error), { name: "RangeError", message: "no" });
  for (const { encode } of asked) deepStrictEqual(encode(error), { stack: error.stack });
});

test("an Error gives its declared members, and a Promise is no empty object", () => {
  for (const { encode } of failure) {
    deepStrictEqual(encode({ error: new Error("no") }), { error: { message: "no" } });
    assert.throws(() => encode({ error: { message: "" }, extra: Promise.resolve({}) }), /await it first/);
  }
});

test("a date is read by its digits, in UTC where it has no offset", () => {
  const rows = [
    ["strict", "2024-03-01T09:00:00.0500000000Z", "2024-03-01T09:00:00.050Z"],
    ["strict", "0000-02-29T23:59:59.9999-00:30", "0000-03-01T00:29:59.999Z"],
    ["iso", "0001-01-01 00:00:00Z", "0001-01-01T00:00:00.000Z"],
    ["iso", "2024-03-01T09:00:00+01", "2024-03-01T08:00:00.000Z"],
    ["iso", "2024-03-01T09:00:00", "2024-03-01T09:00:00.000Z"],
    ["unchecked", "2024-03-01T09:00", "2024-03-01T09:00:00.000Z"],
    ["unchecked", "0099-12-31", "0099-12-31T00:00:00.000Z"],
  ];
  for (const [name, text, expected] of rows) assert.is(dates[name].assert(text).toISOString(), expected);
  for (const text of ["hello 1", "1", "2023-02-29", "2024-13-01", "2024-04-31", "2024-01-01T24:00:00Z", ""])
    assert.is(dates.unchecked.check(text).error?.keyword, "decode", text);
});

test("a date is written as toISOString writes it", () => {
  const range = { min: new Date("0000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true };
  for (const date of fc.sample(fc.date(range), { seed: 1, numRuns: 2000 })) {
    assert.is(dates.strict.encode(date), date.toISOString());
    deepStrictEqual(dates.strict.assert(date.toISOString()), date);
  }
});

test("a RegExp comes back with its meaning, or is not encoded", () => {
  const texts = ["😀", "a", "1-2", "p{L}", "\ud83d", "a.b"];
  for (const given of [new RegExp("\\d\\-\\d"), /^.$/, /^\p{L}$/u, /^a\.b$/u, /^😀$/u]) {
    const back = pattern.assert(pattern.encode(given));
    assert.equal(
      texts.filter((it) => back.test(it)),
      texts.filter((it) => given.test(it)),
      String(given),
    );
  }
  for (const given of [/^.$/u, /^[^a]$/u, /^\S$/u, /\\.$/u, new RegExp("\\p{L}"), /a/i])
    assert.throws(() => pattern.encode(given), /flag/, String(given));
});

test.run();
