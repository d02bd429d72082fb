import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { schemaFor, transform } from "../support/schemas.mjs";

const verdictsUnder = (options, source, verdicts) => assertVerdicts(schemaFor(source, { options }), verdicts);

test("additionalProperties opens every object, but a key of type never stays out", () => {
  verdictsUnder({ additionalProperties: true }, "interface Subject { inner: { a: 1 }; b?: never }", {
    accept: [{ inner: { a: 1, more: 1 }, more: 1 }],
    reject: [{ inner: { a: 1 }, b: 1 }, { inner: {} }],
  });
});

test("dateFormat", () => {
  verdictsUnder({ dateFormat: "date" }, "type Subject = Date;", {
    accept: ["2026-01-05"],
    reject: ["2026-01-05T00:00:00Z"],
  });
});

test("context drops the members that travel the other way", () => {
  const source = `interface Account { /** @readOnly */ id: string; /** @writeOnly */ secret: string }
type Subject = Account[];`;
  const [read, written, both] = [[{ id: "" }], [{ secret: "" }], [{ id: "", secret: "" }]];
  verdictsUnder({ context: "read" }, source, { accept: [read], reject: [written, both] });
  verdictsUnder({ context: "write" }, source, { accept: [written], reject: [read, both] });
  verdictsUnder({}, source, { accept: [both], reject: [read, written] });
});

test("nullableByDefault is about members, not elements", () => {
  const source = 'interface Subject { name: string; kind: "a"; list: number[]; self?: Subject }';
  const nulls = { name: null, kind: null, list: null, self: null };
  verdictsUnder({ nullableByDefault: true }, source, {
    accept: [nulls],
    reject: [{ ...nulls, list: [null] }, {}, null],
  });
});

test("singleValueAsArray lets one bare item stand for a list", () => {
  const source = "type Names = string[];\ninterface Subject { names: Names; pair?: [1, 2] }";
  verdictsUnder({ singleValueAsArray: true }, source, {
    accept: [{ names: "a" }, { names: ["a"] }],
    reject: [{ names: 1 }, { names: [], pair: 1 }],
  });
});

test("a call's options win over the project's, for that call alone", () => {
  const { open, closed } = transform(
    `interface Box { a?: 1 }
export const closed = schemaOf<Box>({ additionalProperties: false });
export const open = schemaOf<Box>();`,
    { options: { additionalProperties: true } },
  ).load();
  assertVerdicts(open, { accept: [{ b: 1 }] });
  assertVerdicts(closed, { reject: [{ b: 1 }] });
});

test("hoist builds a literal once for each call site", () => {
  const { fresh, hoisted } = transform(`export const fresh = () => schemaOf<string>();
export const hoisted = () => schemaOf<string>({ hoist: true });`).load();
  assert.is.not(fresh(), fresh());
  assert.is(hoisted(), hoisted());
  assert.equal(hoisted(), fresh());
});

test.run();
