import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, issuesOf, problemsOf } from "./support.mjs";

const SETUP = `
  import Decimal from "decimal.js";
  import { DateTime, Duration } from "luxon";
  import { codec } from "schema-of/validate";
  /** @pattern ^\\d+\\.\\d\\d$ */
  type Amount = string;
  /** @format date-time */
  type Stamp = string;
  export const calls: string[] = [];
  const money = codec<Decimal, Amount>({
    decode: (text) => (calls.push("decode " + text), new Decimal(text)),
    encode: (value) => (calls.push("encode " + value), value.toFixed(2)),
  });
  const time = codec<DateTime, Stamp>({
    decode: (text) => DateTime.fromISO(text, { setZone: true }),
    encode: (value) => value.toISO()!,
  });
  const span = codec<Duration, Annotated<number, { minimum: 0 }>>({
    decode(seconds) {
      if (seconds > 3600) throw new Error("is longer than an hour");
      return Duration.fromObject({ seconds });
    },
    encode: (value) => value.as("seconds"),
  });`;
const packages = ["decimal.js", "luxon", "@types/luxon"];

for (const compiler of ["5.9", "7"]) {
  let made;
  const subjects = () =>
    (made ??= built(
      `${SETUP}
      export { Decimal, DateTime, Duration };
      interface Line {
        /** @maxLength 7 */
        price: Decimal;
        tip?: Decimal | null;
        /** @default "0.00" */
        fee?: Decimal;
      }
      interface Order { lines: Line[]; byDay: Map<string, Decimal>; when: DateTime | Duration; placed?: Date }
      const codecs = [time, span, money];
      export const order = validatorOf<Order>({ decode: true, codecs });
      export const form = validatorOf<Line>({ decode: true, lenient: true, defaults: true, strip: true, codecs: [money] });

      import { injected } from "schema-of";
      import type { InjectValidator } from "schema-of/validate";
      const options = { decode: true, codecs: [span, money] } as const;
      const body = <T>(given?: InjectValidator<T, typeof options>) => validatorOf<T>(options, injected(given));
      export const wrapped = body<Annotated<Decimal, { maxLength: 4 }>[]>();

      /** @rule positive */
      class Money { constructor(readonly amount: Decimal, readonly currency: string) {} format() { return this.amount + this.currency; } }
      /** @rule known */
      type Currency = string;
      const cash = codec<Money, { amount: Decimal; currency: Currency }>({
        decode: ({ amount, currency }) => new Money(amount, currency),
        encode: ({ amount, currency }) => ({ amount, currency }),
      });
      type Cents = number & { readonly brand: "Cents" };
      const cents = codec<Cents, Decimal>({ decode: (it) => it.times(100).toNumber() as Cents, encode: (it) => new Decimal(it).div(100) });
      enum Level { Low, High }
      const level = codec<Level, "low" | "high">({ decode: (it) => (it === "low" ? Level.Low : Level.High), encode: (it) => (it ? "high" : "low") });
      const flag = codec<boolean, "Y" | "N">({ decode: (it) => it === "Y", encode: (it) => (it ? "Y" : "N") });
      export const nested = validatorOf<{ total: Money; cents: Cents; count: number; level: Level | null; on: boolean }>({
        decode: true,
        codecs: [cash, money, cents, level, flag],
        rules: {
          positive: (value: Money) => value.amount.gt(0) || "must be above zero",
          known: (name: string, parent: { amount: Decimal }) => (name === "EUR" && parent.amount instanceof Decimal) || "is unknown",
        },
      });`,
      { compiler, packages },
    ));

  const json = {
    lines: [
      { price: "1.10", tip: null },
      { price: "2.20", tip: "0.30" },
    ],
    byDay: { monday: "3.00" },
    when: "2024-03-01T09:00:00.000+01:00",
  };

  test(`${compiler}: codecs decode and encode at any depth, and in unions`, () => {
    const { order, Decimal, DateTime, Duration } = subjects();
    const value = order.assert(json);
    assert.ok(value.lines[1].tip.equals("0.3") && value.byDay.get("monday") instanceof Decimal);
    assert.ok(value.when instanceof DateTime && value.when.offset === 60);
    deepStrictEqual(order.encode(value), json);
    const later = order["~standard"].validate({
      ...json,
      when: 90,
      placed: "2024-03-01T00:00:00.000Z",
    }).value;
    assert.ok(later.when instanceof Duration && later.placed instanceof Date);
    deepStrictEqual(order.encode(later), { ...json, when: 90, placed: "2024-03-01T00:00:00.000Z" });
  });

  test(`${compiler}: a value is checked and described as its wire type, tags included`, () => {
    const { order, calls, Decimal } = subjects();
    calls.length = 0;
    assert.equal(issuesOf(order, { ...json, lines: [{ price: "1.1" }, { price: "12345.00" }], when: -1 }), [
      "lines.0.price: must match the pattern ^\\d+\\.\\d\\d$",
      "lines.1.price: must have at most 7 characters",
      "when: must be at least 0",
    ]);
    assert.equal(calls, []);
    const schema = order["~standard"].jsonSchema.input({ target: "draft-2020-12" });
    const { price } = schema.properties.lines.items.properties;
    assert.equal(price, { type: "string", pattern: "^\\d+\\.\\d\\d$", maxLength: 7 });
    assert.not.match(JSON.stringify(schema), "~");
    assert.throws(
      () => order.encode({ ...order.assert(json), lines: [{ price: new Decimal(-1) }] }),
      /pattern/,
    );
  });

  test(`${compiler}: a wrapper has its codecs' tags too`, () => {
    const { wrapped } = subjects();
    assert.equal([["1.00"], ["1.0"], ["10.00"]].map(wrapped.is), [true, false, false]);
    assert.is(wrapped.assert(["1.50"])[0].toNumber(), 1.5);
  });

  test(`${compiler}: what decode throws is a fault`, () => {
    const { order } = subjects();
    const { keyword, message } = order.check({ ...json, when: 4000 }).error;
    assert.equal([keyword, message], ["decode", "#/when: is longer than an hour"]);
    assert.is(order.is({ ...json, when: 4000 }), false);
  });

  test(`${compiler}: a codec runs once for a value, even where both engines see it`, () => {
    const { order, calls, Decimal } = subjects();
    const value = { ...order.assert(json), lines: [{ price: new Decimal(5) }], byDay: new Map() };
    calls.length = 0;
    assert.throws(() => order.encode({ ...value, placed: new Date(NaN) }), /valid Date/);
    order.assert({ ...json, byDay: {} });
    assert.equal(calls, ["encode 5", "decode 1.10", "decode 2.20", "decode 0.30"]);
  });

  test(`${compiler}: codecs go with the converting options`, () => {
    const { form, Decimal } = subjects();
    const text = (value) => JSON.stringify(form.encode(form.assert(value)));
    assert.is(text(new URLSearchParams("price=1.10&tip=&fee=&other=1")), '{"price":"1.10","fee":"0.00"}');
    assert.is(text({ price: new Decimal(2), tip: 1.25 }), '{"price":"2.00","tip":"1.25","fee":"0.00"}');
    assert.equal(issuesOf(form, { price: "" }), ["price: is required"]);
  });

  test(`${compiler}: a wire type may have codecs and rules of its own, and a value type may be a union`, () => {
    const { nested } = subjects();
    const sent = {
      total: { amount: "1.50", currency: "EUR" },
      cents: "0.25",
      count: 3,
      level: "high",
      on: "N",
    };
    const { total, ...others } = nested.assert(sent);
    assert.equal([total.format(), others], ["1.5EUR", { cents: 25, count: 3, level: 1, on: false }]);
    deepStrictEqual(nested.encode({ total, ...others }), sent);
    assert.equal(issuesOf(nested, { ...sent, total: { amount: "0.00", currency: "XXX" } }), [
      "total.currency: is unknown",
      "total: must be above zero",
    ]);
  });
}

test("codecs that could not work are build errors", () => {
  const problems = problemsOf(
    `${SETUP}
    declare const some: (typeof money)[];
    validatorOf<{ a: Decimal | string }>({ decode: true, codecs: [money] });
    validatorOf<{ a: DateTime }>({ decode: true, codecs: [money] });
    validatorOf<Record<Annotated<string, { trim: true }>, 1>>({ decode: true });
    validatorOf<Decimal>({ decode: true, codecs: some });
    validatorOf<Decimal>({ decode: true, codecs: [money, money] });
    validatorOf<number>({ decode: true, codecs: [codec<number, number>({ decode: (it) => it, encode: (it) => it })] });`,
    { packages },
  );
  const expected = [
    /SO310 .*\.a: .*cannot tell/,
    /SO310 .*\.a: .*a codec/,
    /SO310 .*keys that are tidied/,
    /SO303 .*as const/,
    /only one/,
    /own wire type/,
  ];
  assert.is(problems.length, expected.length, problems.join("\n"));
  for (const [at, pattern] of expected.entries()) assert.match(problems[at], pattern);
});

test.run();
