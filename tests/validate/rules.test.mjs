import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, issuesOf, problemsOf } from "./support.mjs";

const TYPES = `
  interface Stay {
    from: Date;
    /** @rule later */
    to: Date;
  }
  /** @rule even */
  type Even = number;
  /** @rule small */
  type Small = number;
  /** @rule distinct */
  interface Trip {
    stays: Stay[];
    rooms?: Set<Even>;
    code?: Even | Small | null;
    /**
     * @rule even
     * @errorMessage Pairs only
     */
    guests?: number;
    /** @format slug */
    name?: string;
  }
  export const calls: string[] = [];
  const rules = {
    later: (to: Date, stay: Stay) => (calls.push("later"), to > stay.from || "must be after the start"),
    even: (value: number) => (calls.push("even " + value), value % 2 === 0 || "must be even"),
    small: (value: number) => value < 10,
    distinct: (trip: Trip, parent: undefined) => (parent === undefined && trip.stays.length < 3) || "has too many stays",
  };
  const formats = { slug: (text: string) => (calls.push("slug"), /^\\w+$/.test(text)) };`;

const stay = (from, to) => ({ from: `2024-03-0${from}T00:00:00Z`, to: `2024-03-0${to}T00:00:00Z` });

for (const compiler of ["4.9", "7"]) {
  let made;
  const subjects = () =>
    (made ??= built(
      `${TYPES}
      import { injected } from "schema-of";
      import type { InjectValidator } from "schema-of/validate";
      export const trip = validatorOf<Trip>({ decode: true, rules, formats });
      export const first = validatorOf<Trip>({ decode: true, failEarly: true, lenient: true, rules, formats });
      export const plain = validatorOf<Pick<Trip, "guests">[]>({ rules });
      /** @rule short */
      type Key = string;
      export const keyed = validatorOf<{ a: Record<Key, 1>; b: Map<Key, 1> }>({ decode: true, rules: { short: (key: string) => key.length < 2 } });
      export const waiting = validatorOf<Even>({ rules: { even: (async () => true) as any } });

      const options = { decode: true, strip: true, rules } as const;
      const body = <T>(value: unknown, given?: InjectValidator<T, typeof options>) =>
        validatorOf<T>(options, injected(given)).assert(value);
      const forward = <T>(value: unknown, given?: InjectValidator<T, typeof options>) => body<T>(value, given);
      export const stayOf = (value: unknown) => forward<Stay>(value);
      const bare = <T>(given?: InjectValidator<T>) => validatorOf<T>({ context: "write" }, injected(given));
      export const forgotten = () => bare<Even>();
      const old = <T>(schema?: InjectSchema<T>) => validatorOf<T>({}, injected(schema));
      export const lost = () => old<Even>();
      const shown = <T>(schema?: InjectSchema<T>) => schema;
      export const schema = shown<Even>();`,
      { compiler },
    ));

  test(`${compiler}: a rule gets the decoded value and its parent, at any depth`, () => {
    const { trip, plain } = subjects();
    assert.ok(trip.assert({ stays: [stay(1, 2)], rooms: [2, 4] }).rooms.has(4));
    const bad = { stays: [stay(1, 2), stay(3, 2), stay(1, 2)], rooms: [2, 3], guests: 1 };
    assert.equal(issuesOf(trip, bad), [
      "stays.1.to: must be after the start",
      "rooms.1: must be even",
      "guests: Pairs only",
      ": has too many stays",
    ]);
    assert.is(trip.is(bad), false);
    const { keyword, pointer } = plain.check([{}, { guests: 3 }]).error;
    assert.equal([keyword, pointer], ["rule", "#/1/guests"]);
  });

  test(`${compiler}: a rule on a key's type is run on each key`, () => {
    const issues = issuesOf(subjects().keyed, { a: { x: 1, xx: 1 }, b: { yy: 1 } });
    assert.equal(issues, ['a.xx: must meet the rule "short"', 'b.yy: must meet the rule "short"']);
  });

  test(`${compiler}: a union needs one branch that meets its rules`, () => {
    const { trip } = subjects();
    const verdicts = [3, 12, null, 13].map((code) => trip.is({ stays: [], code }));
    assert.equal(verdicts, [true, true, true, false]);
  });

  test(`${compiler}: rules wait for the schema, and they and formats run once for a value`, () => {
    const { trip, first, calls } = subjects();
    const callsFor = (check, value) => ((calls.length = 0), check(value), [...calls]);
    assert.equal(callsFor(trip.check, { stays: [stay(1, 2)], name: "a", other: 1 }), ["slug"]);
    assert.equal(callsFor(trip.check, { stays: [stay(2, 1)], name: "a" }), ["slug", "later"]);
    assert.equal(callsFor(first.check, { stays: JSON.stringify([stay(2, 1)]), name: "a", guests: "2" }), [
      "slug",
      "later",
    ]);
  });

  test(`${compiler}: a rule that gives a promise is refused`, () => {
    assert.throws(() => subjects().waiting.is(2), /"even" gave a promise/);
  });

  test(`${compiler}: a wrapper decodes and runs rules through InjectValidator, and cannot forget one`, () => {
    const { stayOf, forgotten, lost, schema } = subjects();
    assert.equal(stayOf({ ...stay(1, 2), other: 1 }), {
      from: new Date("2024-03-01"),
      to: new Date("2024-03-02"),
    });
    assert.throws(() => stayOf(stay(2, 1)), /after the start/);
    assert.throws(forgotten, /@rule even, but the option "rules"/);
    assert.throws(lost, /rule "even".*InjectValidator/);
    assert.not.match(JSON.stringify(schema), "even");
  });

  test(`${compiler}: a rule that is missing, or cannot take its arguments, stops the build`, () => {
    const rows = [
      ["validatorOf<Stay>({ decode: true })", /SO313 Stay\.to: @rule later has no function/],
      ["validatorOf<Even[]>({ rules: { odd: () => true } })", /SO313 .*@rule even has no function/],
      ["guardOf<Partial<Stay>>()", /SO313 .*@rule later .*guardOf cannot/],
      ["validatorOf<Stay>({ rules })", /SO313 Stay\.to: .*takes a value of type Date, but gets string/],
      [
        "validatorOf<Set<Even>>({ decode: true, rules: { even: (it: string) => !it } })",
        /value of type string/,
      ],
      ["validatorOf<Omit<Stay, 'from'>>({ decode: true, rules })", /takes a parent of type Stay/],
      ["validatorOf<Even>({ rules: { even: (_: number, parent: Stay) => !parent } })", /but gets undefined/],
      [
        "validatorOf<{ by: 1; n: Even } | { by: 2; n: string }>({ rules: { even: (it: string) => !it } })",
        /but gets number/,
      ],
      ["<T>(given?: InjectSchema<T>) => validatorOf<T>({ decode: true }, given)", /SO310 .*InjectValidator/],
    ];
    const fine = [
      "validatorOf<Even | string | null>({ rules })",
      "validatorOf<[string, Even]>({ rules: { even: (it, parent: [string, number]) => it < parent.length } })",
      "validatorOf<Record<string, Even>>({ rules: { even: <T>(it: T) => Boolean(it) } })",
      "validatorOf<Even>({ rules: {} as Record<string, () => true> })",
    ];
    const calls = [...rows.map(([call]) => call), ...fine];
    const problems = problemsOf(`${TYPES}\n${calls.map((it) => `void (${it});`).join("\n")}`, { compiler });
    assert.is(problems.length, rows.length, problems.join("\n"));
    for (const [at, [, pattern]] of rows.entries()) assert.match(problems[at], pattern);
  });
}

test.run();
