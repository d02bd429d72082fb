import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { ValidationError, validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, deepFreeze, transformed } from "./support.mjs";

const TYPES = `
  type Id = bigint & { readonly brand: "Id" };
  class Point { x = 0; at = new Date() }
  type Event =
    | { kind: "at"; value: Date | null }
    | { kind: "text"; value: string }
    | { kind: "small"; value: Id }
    | {
        kind: "large";
        /** @asType string */
        value: bigint;
      };
  interface Tree {
    home?: URL;
    filter: RegExp;
    events: Event[];
    pair: [Date, ReadonlySet<bigint>];
    byNumber: Map<number, Set<string>>;
    byName: Record<string, Point>;
    children: Map<string, Tree>;
  }`;

const { tree, one, loose } = built(`${TYPES}
  export const tree = validatorOf<Tree>({ decode: true });
  export const one = {
    date: validatorOf<Date | "never" | undefined>({ decode: true }),
    event: validatorOf<Event>({ decode: true }),
    pattern: validatorOf<RegExp>({ decode: true }),
    day: validatorOf<Annotated<Date, { format: "date" }>>({ decode: true }),
    keys: validatorOf<Map<bigint, 1>>({ decode: true }),
  };
  interface Query {
    /** @default "2020-01-01T00:00:00Z" */
    since: Date;
    until?: Date;
    ids: Set<bigint>;
  }
  export const loose = validatorOf<Query>({ decode: true, lenient: true, defaults: true, nullAsAbsent: true });`);

const date = fc.date({ min: new Date("0000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
const safe = fc.maxSafeInteger().map(BigInt);
const plain = { noNullPrototype: true };
const name = fc.oneof(fc.string(), fc.constantFrom("__proto__", "constructor"));
const mapOf = (key, value) => fc.array(fc.tuple(key, value), { maxLength: 2 }).map((it) => new Map(it));
const setOf = (item) => fc.array(item, { maxLength: 3 }).map((it) => new Set(it));
const events = Object.entries({
  at: fc.option(date),
  text: date.map((it) => it.toJSON()),
  small: safe,
  large: fc.bigInt(),
});

const treeOf = (depth) =>
  fc.record(
    {
      home: fc.webUrl({ withQueryParameters: true }).map((it) => new URL(it)),
      filter: fc.constantFrom(/^a+\/$/, /\p{L}/u, new RegExp("")),
      events: fc.array(
        fc.oneof(...events.map(([kind, value]) => fc.record({ kind: fc.constant(kind), value }, plain))),
      ),
      pair: fc.tuple(date, setOf(safe)),
      byNumber: mapOf(fc.double(), setOf(fc.string())),
      byName: fc.dictionary(name, fc.record({ x: fc.integer(), at: date }, plain), { maxKeys: 2, ...plain }),
      children: depth > 0 ? mapOf(name, treeOf(depth - 1)) : fc.constant(new Map()),
    },
    { ...plain, requiredKeys: ["filter", "events", "pair", "byNumber", "byName", "children"] },
  );

test("a value comes back from its JSON as it was", () => {
  const { input } = tree["~standard"].jsonSchema;
  const fitsSchema = validator(input({ target: "draft-07" })).is;
  assert.not.match(JSON.stringify(input({ target: "draft-2020-12" })), "native");
  for (const value of fc.sample(treeOf(2), { seed: 3, numRuns: 150 })) {
    const json = deepFreeze(JSON.parse(JSON.stringify(tree.encode(value))));
    assert.ok(tree.is(json) && fitsSchema(json));
    deepStrictEqual(tree.assert(json), value);
    deepStrictEqual(tree["~standard"].validate(json), { value });
  }
});

test("the root is revived too, and a literal beside a Date stays text", () => {
  deepStrictEqual(["2020-01-02t03:04:05z", "never", undefined].map(one.date.assert), [
    new Date("2020-01-02T03:04:05Z"),
    "never",
    undefined,
  ]);
  assert.is(one.day.encode(one.day.assert("2020-02-29")), "2020-02-29");
  deepStrictEqual(one.keys.assert({ "9007199254740993": 1 }), new Map([[9007199254740993n, 1]]));
});

test("what would be rounded, or come out invalid, is a fault", () => {
  const rows = [
    [one.event, { kind: "small", value: 2 ** 53 }, /^#\/value: must be within ±9007199254740991/],
    [one.event, { kind: "large", value: "0x10" }, /^#\/value: must be an integer in decimal digits$/],
    [one.event, { kind: "large", value: "" }, /decimal digits/],
    [one.event, { kind: "at", value: "1998-12-31T23:59:60Z" }, /must be a time that a Date can hold$/],
    [one.event, { kind: "at", value: "today" }, /^#\/value: must be a valid date-time$/],
  ];
  for (const [{ is, check }, value, message] of rows) {
    assert.is(is(value), false, JSON.stringify(value));
    assert.match(check(value).error.message, message, check(value).error.message);
  }
  assert.is(one.event.assert({ kind: "large", value: "9007199254740993" }).value, 9007199254740993n);
});

test("encode refuses what JSON would change", () => {
  const rows = [
    [one.event, { kind: "small", value: 2n ** 53n + 1n }, /^#\/value: must be within/],
    [one.event, { kind: "at", value: new Date(NaN) }, /^#\/value: must be a valid Date/],
    [one.pattern, /a/i, /flags/],
    [one.day, new Date("2020-01-01T12:00:00Z"), /must be a valid date$/],
  ];
  for (const [{ encode }, value, message] of rows)
    assert.throws(
      () => encode(value),
      (error) => error instanceof ValidationError && message.test(error.message),
      String(message),
    );
});

test("it combines with the converting options", () => {
  deepStrictEqual(loose.assert(deepFreeze({ until: null, ids: "7" })), {
    ids: new Set([7n]),
    since: new Date("2020-01-01T00:00:00Z"),
  });
  assert.not(loose.is({ ids: ["9007199254740993"] }));
});

for (const compiler of ["4.9", "7"]) {
  test(`${compiler}: a type that cannot be revived is a build error that names the member`, () => {
    const refused = {
      Money: /Subject\.member: .*the method "format"/,
      "{ toJSON(): string }": /Subject\.member: .*toJSON/,
      "{ run: () => void }[]": /Subject\.member\[\]: .*the method "run"/,
      Secret: /the member "key", which its JSON form lacks/,
      Registry: /adds the member "label"/,
      "Date | string": /Subject\.member: .*cannot tell a Date from a string/,
      "bigint | number": /cannot tell a bigint from a number/,
      "Set<1> | 2[]": /cannot tell a Set from an array/,
      "{ at: Date } | { at: string; b?: 1 }": /Subject\.member\.at: .*cannot tell/,
      "Map<string | number, 1>": /keys of several types/,
      Stamp: /written as another type/,
      Count: /written as another type/,
    };
    const accepted = [
      "Date | URL | number",
      "{ a: Date } | { b: string }",
      "{ a: Date; x?: 1 } | { a: Date; y?: 2 }",
      "{ on?(): void }",
      "Kind",
      "Map<Kind, object>",
    ];
    const calls = [...Object.keys(refused), ...accepted].map(
      (type) => `{ interface Subject { member: ${type} } validatorOf<Subject>({ decode: true }); }`,
    );
    const { diagnostics } = transformed(
      `class Money { cents = 0; format() { return ""; } }
      class Secret { private key = ""; name = "" }
      class Registry extends Map<string, number> { label = "" }
      enum Kind { A, B }
      /** @asType number */ type Stamp = Date;
      /** @asType string */ type Count = number;
      ${calls.join("\n")}`,
      { compiler },
    );
    const found = diagnostics.map(({ severity, code, message }) => `${severity} ${code} ${message}`);
    assert.is(found.length, Object.keys(refused).length, found.join("\n"));
    for (const [at, message] of Object.values(refused).entries()) {
      assert.match(found[at], /^error SO310/);
      assert.match(found[at], message);
    }
  });
}

test.run();
