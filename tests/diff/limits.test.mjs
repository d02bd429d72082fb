import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffSchemas } from "../../dist/transformer/diff/index.js";
import { verdictOf } from "./support.mjs";

const range = (length) => Array.from({ length }, (_, at) => at);
const verdicts = (...args) => {
  const result = diffSchemas(...args);
  return ["input", "output"].map((direction) => verdictOf(result, direction));
};

function assertUndecided(old, now, pointer, reason, options) {
  const { ok, changes, undecided } = diffSchemas(old, now, { for: "input", ...options });
  assert.equal(
    [ok, changes, undecided.map((entry) => [entry.pointer, entry.breaks])],
    [false, [], [[pointer, "input"]]],
  );
  assert.match(undecided[0].message, reason);
}

/** More pigeons than holes, with no two in one hole. No object fits, and no short proof says so. */
function pigeonholes(holes) {
  const pigeons = range(holes + 1);
  const pairs = pigeons.flatMap((a) => range(a).map((b) => [a, b]));
  return {
    type: "object",
    allOf: [
      ...pigeons.map((pigeon) => ({
        anyOf: range(holes).map((hole) => ({ required: [`${pigeon} in ${hole}`] })),
      })),
      ...range(holes).flatMap((hole) =>
        pairs.map((pair) => ({ not: { required: pair.map((pigeon) => `${pigeon} in ${hole}`) } })),
      ),
    ],
  };
}

test("past the limit of work the answer is undecided, and other breaks are still found", () => {
  assert.equal(verdicts(pigeonholes(3), false), ["compatible", "compatible"]);
  const options = { maxSteps: 100_000 };
  assertUndecided(pigeonholes(12), false, "#", /limit of 100000 steps/, options);
  assert.ok(diffSchemas(pigeonholes(12), false, { ...options, allowUndecided: true }).ok);

  const old = { properties: { hard: pigeonholes(12), easy: { minimum: 0 } } };
  const now = { properties: { hard: false, easy: { minimum: 1 } } };
  const { changes, undecided } = diffSchemas(old, now, options);
  assert.equal(
    [changes, undecided].map((entries) => entries.map(({ pointer }) => pointer)),
    [["#/easy"], ["#/hard"]],
  );
});

test("what no automaton can say is undecided, at its place", () => {
  const version = (pattern) => ({ properties: { code: { pattern } } });
  assertUndecided(version("^(a+)b\\1$"), version("^(a+)b\\1+$"), "#/code", /no string was found that fits/);
  assert.equal(verdicts(version("^(a+)b\\1$"), { ...version("^(a+)b\\1$"), required: ["code"] }), [
    "breaks",
    "compatible",
  ]);
});

test("a pattern that backtracks for ever is stopped", () => {
  assertUndecided({ pattern: "^a{60}!$" }, { pattern: "^(a+)+$" }, "#", /backtracks for too long/);
});

test("a witness that would be huge is not made", () => {
  assertUndecided({ type: "string" }, { maxLength: 2 ** 31 }, "#", /a witness would hold over/);
  assertUndecided({ type: "array" }, { maxItems: 2 ** 31 }, "#", /a witness would hold over/);
  const twice = (at) => ({ $ref: `#/definitions/${at + 1}` });
  const levels = range(60).map((at) => ({ type: "array", items: [twice(at), twice(at)], minItems: 2 }));
  assertUndecided(
    { ...twice(-1), definitions: { ...levels, 60: {} } },
    false,
    "#",
    /a witness would hold over/,
  );
});

test("long chains, wide unions and wide objects are decided", () => {
  const chain = (minimum, length) => {
    const links = range(length).map((at) => ({ properties: { next: { $ref: `#/definitions/${at + 1}` } } }));
    return { $ref: "#/definitions/0", definitions: { ...links, [length]: { minimum } } };
  };
  assert.equal(verdicts(chain(0, 100), chain(1, 100)), ["breaks", "compatible"]);
  // No validator here takes a document as deep as this witness would be.
  assert.equal(verdicts(chain(0, 1200), chain(1, 1200)), ["undecided", "compatible"]);

  const branch = (kind, minimum) => ({
    type: "object",
    properties: { kind: { const: kind }, size: { minimum } },
    required: ["kind"],
  });
  const union = (minimum) => ({
    anyOf: range(1000).map((kind) => branch(kind, kind === 700 ? minimum : 0)),
  });
  const wide = (minimum) => ({
    properties: Object.fromEntries(
      range(1000).map((at) => [`m${at}`, { minimum: at === 700 ? minimum : 0 }]),
    ),
    required: range(1000).map((at) => `m${at}`),
    additionalProperties: false,
  });
  for (const [version, pointer] of [
    [union, "#/size"],
    [wide, "#/m700"],
  ]) {
    const { changes, undecided } = diffSchemas(version(0), version(1));
    assert.equal([changes.map((change) => change.pointer), undecided], [[pointer], []]);
  }
});

test.run();
