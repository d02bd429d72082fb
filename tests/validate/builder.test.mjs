// Generated code may give up on a value, but may never disagree with the interpreter.
import { deepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { modesOf, nameOf } from "../../dist/runtime/validate/convert/mode.js";
import { generateProgram } from "../../dist/runtime/validate/generate/generate.js";
import { ALL_PARTS } from "../../dist/runtime/validate/all-parts.js";
import { createValidator } from "../../dist/runtime/validate/create.js";
import { prepare } from "../../dist/runtime/validate/load/prepare.js";
import { NATIVE } from "../../dist/runtime/validate/marks.js";
import { VERSION } from "../../dist/runtime/validate/version.js";
import { revivalErrors } from "../../dist/transformer/emit/validators/revivable.js";
import { DRAFT_2020 } from "./support.mjs";

const SEED = Number(process.env.SEED ?? 11);
const RUNS = Number(process.env.RUNS ?? 320);
const STAMP = "2024-03-01T09:00:00.000Z";

class Wrapped {
  constructor(text) {
    this.text = text;
  }
}
const codecs = [{ decode: (text) => new Wrapped(text), encode: ({ text }) => text }];
const ownerships = [(value) => value instanceof Wrapped];

/** Each leaf's schema, and some values that are near it. */
const LEAVES = [
  [{ type: "string" }, "a", "", 1, true],
  [{ type: "string", minLength: 1, "~tidy": ["trim", "lowercase"] }, " A ", " ", "a"],
  [{ type: "string", default: "filled" }, "a", undefined],
  [{ type: ["string", "null"] }, null, "null"],
  [{ type: "number", minimum: 0 }, 1.5, "2", "", "-1"],
  [{ type: "integer", default: 7 }, 1, "1", undefined, null],
  [{ type: "boolean" }, true, "0", "yes"],
  [{ enum: ["a", 1] }, "a", "1"],
  [{ type: "string", readOnly: true }, "a", undefined],
  [{ type: "string", format: "date-time", [NATIVE]: "Date" }, STAMP, new Date(STAMP), ""],
  [{ type: ["integer", "null"], [NATIVE]: "bigint" }, 1, "2", 3n, null],
  [{ type: "string", "~codecs": [0] }, "a", "", new Wrapped("b")],
  [{ "~binary": "File" }, new File(["a"], "a"), new File([], "")],
  [{}, 1, { a: [] }],
];
const STRAYS = [null, undefined, "", "1", 1, true, [], {}, "[1]", '{"a":1}', () => {}];

/** Gives a random schema with a function that makes values near it. */
function shapeOf(random, depth, isInPlace = true) {
  const pick = (choices) => choices[random(choices.length)];
  const some = (most, make) => Array.from({ length: random(most + 1) }, (_, at) => make(at));
  const near = (schema, make) => ({ schema, make: () => (random(25) === 0 ? pick(STRAYS) : make()) });
  const child = () => shapeOf(random, depth - 1, false);

  function object(tag) {
    const members = ["a", "b", "c"].filter(() => random(3) > 0).map((name) => [name, child()]);
    if (tag) members.unshift(["kind", { schema: { const: tag }, make: () => tag }]);
    const required = members.map(([name]) => name).filter((name) => name === "kind" || random(2));
    const rest = pick([{ schema: false }, { schema: false }, { schema: undefined }, child()]);
    const properties = Object.fromEntries(members.map(([name, { schema }]) => [name, schema]));
    return near(
      {
        type: pick(["object", "object", ["object", "null"]]),
        properties,
        required,
        additionalProperties: rest.schema,
      },
      () =>
        Object.fromEntries([
          ...members
            .filter(([name]) => required.includes(name) || random(2))
            .map(([name, { make }]) => [name, make()]),
          ...(random(4) === 0 ? [["extra", rest.make?.() ?? 1]] : []),
        ]),
    );
  }
  const union = (branches, keyword = "anyOf") => ({
    schema: { [keyword]: branches.map(({ schema }) => schema) },
    make: () => pick(branches).make(),
  });

  switch (depth > 0 ? random(11) : -1) {
    case 0:
    case 1:
    case 2:
      return object();
    case 3: {
      const [item, isSet] = [child(), random(3) === 0];
      const schema = {
        type: "array",
        items: item.schema,
        maxItems: 2,
        ...(isSet && { uniqueItems: true, [NATIVE]: "Set" }),
      };
      return near(schema, () =>
        pick([some(2, item.make), some(2, item.make), item.make(), new Set(some(2, item.make))]),
      );
    }
    case 4: {
      const [first, second] = [child(), child()];
      return near(
        { type: "array", prefixItems: [first.schema, second.schema], items: false, minItems: 1 },
        () => [first.make(), ...some(1, second.make)],
      );
    }
    case 5: {
      const value = child();
      const schema = {
        type: "object",
        additionalProperties: value.schema,
        [NATIVE]: pick(["Map", undefined]),
      };
      return near(schema, () => pick([{ a: value.make() }, new Map([["a", value.make()]])]));
    }
    case 6:
      return union(
        [object("x"), object("y"), ...some(1, () => shapeOf(random, 0))],
        pick(["anyOf", "oneOf"]),
      );
    case 7:
      return union([object(), object()]);
    case 8:
      return union([shapeOf(random, depth - 1), shapeOf(random, depth - 1)]);
    case 9:
      if (!isInPlace) return { schema: { $ref: "#" }, make: () => pick([undefined, {}, []]) };
  }
  const [schema, ...values] = pick(LEAVES);
  return near(schema, () => pick(values));
}

/** The two engines for a schema. `built` counts the values that the generated code did not give up on. */
function enginesFor(schema, options, tally) {
  const hasCodec = JSON.stringify(schema).includes("~codecs");
  const { parse, encode } = modesOf(options, hasCodec);
  const make = new Function(
    "$",
    generateProgram(prepare(schema, { context: options.context }).bundle, [parse, encode]),
  );
  const counting = (links) => {
    const program = make(links);
    for (const name of [parse, encode].map(nameOf).filter(Boolean)) {
      const build = program.builders[name];
      program.builders[name] = (value) => {
        const result = build(value);
        if (result !== undefined) tally.built++;
        return result;
      };
    }
    return program;
  };
  const tests = { [options.context ?? "none"]: counting };
  const compiled = {
    version: VERSION,
    decode: options.decode,
    tidies: true,
    tests,
    ownerships: hasCodec ? ownerships : [],
  };
  const given = { ...options, codecs: hasCodec ? codecs : undefined };
  return [given, { ...given, listener() {} }].map((it) =>
    createValidator({ ...schema, "~compiled": compiled }, it, ALL_PARTS),
  );
}

function outcomeOf(run, value) {
  try {
    const result = run(value);
    // The order of members shows only in the text.
    return { result, text: inspect(result, { depth: 9 }) };
  } catch (error) {
    if (error.name !== "ValidationError") throw error;
    return { error: error.toString() };
  }
}

test("both engines give the same values and the same errors under every mix of options", () => {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 1 });
  let state = numbers[0] % 0x7ffffffe || 1;
  const random = (below) => (state = (state * 48271) % 0x7fffffff) % below;
  const tally = { built: 0, accepted: 0 };
  const flags = ["lenient", "defaults", "nullAsAbsent", "strip", "decode"];

  for (let run = 0; run < RUNS; run++) {
    const shape = shapeOf(random, 3);
    const options = Object.fromEntries(flags.map((name, at) => [name, Boolean((run >> at) & 1)]));
    if (random(4) === 0) options.context = "write";
    const withMarks = (key, value) =>
      options.decode || ![NATIVE, "~codecs", "~binary"].includes(key) ? value : undefined;
    const schema = { $schema: DRAFT_2020, ...JSON.parse(JSON.stringify(shape.schema, withMarks)) };
    if (revivalErrors(prepare(schema), "Subject").length > 0) continue;
    const [generated, interpreted] = enginesFor(schema, options, tally);

    for (let count = 0; count < 12; count++) {
      const value = shape.make();
      const compare = (method, given) => {
        const [actual, expected] = [generated, interpreted].map((it) => outcomeOf(it[method], given));
        const about = () => inspect({ method, schema, options, given, actual, expected }, { depth: 12 });
        try {
          deepStrictEqual(actual, expected);
        } catch {
          assert.unreachable(about());
        }
        if (!expected.error) tally.accepted++;
        return expected;
      };
      const { result, error } = compare("assert", value);
      assert.is(generated.is(value), !error);
      if (options.decode) for (const given of error ? [value] : [value, result]) compare("encode", given);
    }
  }
  assert.ok(tally.accepted > RUNS * 4 && tally.built > tally.accepted / 2, JSON.stringify(tally));
});

test.run();
