// Random schemas of every keyword, over so few names and scalars that a pool of values finds most breaks.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { validator } from "../../dist/runtime/validate/index.js";
import { diffSchemas } from "../../dist/transformer/diff/index.js";
import { randomOf, seeds, Tally } from "./support.mjs";

const SCALARS = [null, true, false, -1, 0, 0.5, 1, 1.5, 2, 3, 6, "", "a", "b", "ab", "ba", "abc", "c"];
const NAMES = ["a", "b", "ab", "c"];
const PATTERNS = ["^a", "b$", "^.$", "^[ab]*$"];
const TYPES = ["null", "boolean", "integer", "number", "string", "array", "object"];

function valueOf(random, depth) {
  const { below, pick, some } = random;
  const inner = () => valueOf(random, depth - 1);
  if (depth === 0 || below(4) === 0) return pick(below(2) ? SCALARS : [0, 1, "a", null]);
  return below(2)
    ? some(0, 4, inner)
    : Object.fromEntries(some(0, 4, () => [pick([...NAMES, "", "cc", "aa"]), inner()]));
}

function schemaMaker(random) {
  const { below, pick, some } = random;
  const count = () => below(4);
  const bound = () => pick([-1, 0, 0.5, 1, 2, 3]);
  const names = () => [...new Set(some(1, 2, () => pick(NAMES)))];

  /** Each family has keywords that bear on each other. Only a member or an item may refer to the root. */
  function families(depth) {
    const same = () => schema(depth - 1);
    const part = () => (below(8) === 0 ? { $ref: "#" } : schema(depth - 1, pick(FAMILIES)));
    const named = (keys, make) => Object.fromEntries(keys.map((key) => [key, make()]));
    const list = () => some(1, 3, same);
    const shared = {
      type: () =>
        below(3)
          ? family === "number"
            ? pick(["number", "integer"])
            : family
          : [...new Set(some(1, 3, () => pick(TYPES)))],
      ...(below(3) === 0 && {
        enum: () =>
          [
            ...new Map(
              some(1, 3, () => valueOf(random, below(2))).map((it) => [JSON.stringify(it), it]),
            ).values(),
          ].slice(-2),
      }),
      ...(depth > 0 && {
        allOf: list,
        anyOf: list,
        oneOf: list,
        not: same,
        if: same,
        then: same,
        else: same,
      }),
    };
    return {
      number: {
        ...shared,
        minimum: bound,
        maximum: bound,
        exclusiveMinimum: bound,
        exclusiveMaximum: bound,
        multipleOf: () => pick([0.5, 1.5, 2, 3]),
      },
      string: {
        ...shared,
        minLength: count,
        maxLength: count,
        pattern: () => pick(PATTERNS),
        const: () => pick(NAMES),
      },
      array: {
        ...shared,
        minItems: count,
        maxItems: count,
        uniqueItems: () => below(4) > 0,
        ...(depth > 0 && {
          items: part,
          prefixItems: () => some(1, 2, part),
          contains: part,
          minContains: count,
          maxContains: count,
          unevaluatedItems: part,
        }),
      },
      object: {
        ...shared,
        required: names,
        minProperties: count,
        maxProperties: count,
        dependentRequired: () => named(names(), names),
        ...(depth > 0 && {
          properties: () => named(names(), part),
          patternProperties: () =>
            named(
              some(1, 2, () => pick(PATTERNS)),
              part,
            ),
          additionalProperties: part,
          unevaluatedProperties: part,
          propertyNames: () => schema(depth - 1, "string"),
          dependentSchemas: () => named(names(), same),
        }),
      },
    }[family];
  }

  let family = pick([...FAMILIES, "array", "object", "object"]);
  function schema(depth, own = family) {
    if (below(10) === 0) return below(3) === 0;
    const outer = family;
    family = own;
    const makers = Object.entries(families(depth));
    const made = Object.fromEntries(
      some(1, depth > 1 ? 5 : 3, () => pick(makers)).map(([keyword, make]) => [keyword, make()]),
    );
    family = outer;
    return made;
  }

  return () => {
    const old = { ...schema(2), $schema: "https://json-schema.org/draft/2020-12/schema" };
    const edited = { ...old, ...schema(below(3)) };
    if (below(2)) delete edited[pick(Object.keys(old).slice(0, -1))];
    return [old, edited];
  };
}

const FAMILIES = ["number", "string", "array", "object"];

test("the validator confirms each witness, and no value refutes a proof", () => {
  const random = randomOf(1);
  const values = [...SCALARS, ...Array.from({ length: 1500 }, (_, at) => valueOf(random, 1 + (at % 2)))];
  const tally = new Tally();
  for (const seed of seeds(400)) {
    const schemas = schemaMaker(randomOf(seed))();
    const judges = schemas.map((schema) => validator(schema).is);
    tally.add(diffSchemas(...schemas), judges, values, () => `seed ${seed}\n${JSON.stringify(schemas)}`);
  }
  tally.assertDecided(0.95);
});

test("a schema that names no draft means the same to diff and to the validator", () => {
  const text = { type: "string" };
  const makers = {
    "a constraint beside $ref": (most) => ({
      properties: { a: text, b: { $ref: "#/properties/a", maxLength: most } },
    }),
    "the same, with $defs too": (most) => ({
      definitions: { a: text },
      $defs: {},
      properties: { b: { $ref: "#/definitions/a", maxLength: most } },
    }),
    prefixItems: (most) => ({ prefixItems: [{ maxLength: most }] }),
  };
  for (const [name, make] of Object.entries(makers)) {
    const schemas = [make(3), make(1)];
    const { changes } = diffSchemas(...schemas);
    const verdicts = changes.map(({ witness }) => schemas.map((schema) => validator(schema).is(witness)));
    assert.equal(verdicts, [[true, false]], name);
  }
});

test.run();
