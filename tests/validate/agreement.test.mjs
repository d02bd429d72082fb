// Random schemas and values, judged by generated code, by the interpreter, and by independent validators.
import { registerSchema, unregisterSchema, validate } from "@hyperjump/json-schema/draft-2020-12";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deepFreeze, DRAFT_2020, guardFor, leavesOf } from "./support.mjs";

const name = fc.constantFrom("a", "b", "kind");
const scalar = fc.constantFrom(null, true, 0, 1, 2.5, "", "a", "1", "no");
const small = fc.nat(2);
const byName = (member) => fc.dictionary(name, member, { maxKeys: 3, noNullPrototype: true });
const names = fc.uniqueArray(name, { maxLength: 2 });

function valueOf(depth) {
  if (depth === 0) return scalar;
  return fc.oneof(scalar, fc.array(valueOf(depth - 1), { maxLength: 3 }), byName(valueOf(depth - 1)));
}

function schemaOf(depth) {
  const type = fc.constantFrom("null", "boolean", "integer", "number", "string", "array", "object");
  const keywords = {
    ...{
      type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1 })),
      const: valueOf(1),
      default: valueOf(1),
    },
    ...{ enum: fc.array(valueOf(1), { maxLength: 3 }), minimum: small, multipleOf: fc.constantFrom(0.5, 2) },
    ...{ minLength: small, pattern: fc.constant("^a"), maxItems: small, uniqueItems: fc.boolean() },
    ...{ required: names, dependentRequired: byName(names), minProperties: small, maxContains: small },
  };
  const groups = Object.entries(keywords).map(([keyword, value]) => fc.record({ [keyword]: value }));
  if (depth > 0) {
    const one = schemaOf(depth - 1);
    const inner = fc.oneof({ weight: 5, arbitrary: one }, fc.constant({ $ref: "#" }));
    const list = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
    const tagged = fc.record({
      type: fc.constantFrom("object", "object", ["object", "null"]),
      required: fc.constant(["kind"]),
      properties: fc.record({
        kind: fc.record({ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 4 }) }),
        a: inner,
      }),
    });
    const applicators = [
      ...["items", "contains", "additionalProperties", "unevaluatedItems", "unevaluatedProperties"].map(
        (it) => ({ [it]: inner }),
      ),
      ...["allOf", "anyOf", "oneOf"].map((keyword) => ({ [keyword]: list(one) })),
      ...[{ prefixItems: list(inner) }, { properties: byName(inner) }, { dependentSchemas: byName(one) }],
      ...[{ not: one }, { propertyNames: one }, { if: one, then: one, else: one }, { if: one, then: one }],
      ...["anyOf", "oneOf"].map((keyword) => ({
        [keyword]: fc.array(fc.oneof(tagged, tagged, one), { minLength: 2, maxLength: 4 }),
      })),
      { patternProperties: fc.record({ "^[ak]": inner }) },
    ].map((shape) => fc.record(shape));
    groups.push(...applicators, ...applicators);
  }
  const merged = fc.array(fc.oneof(...groups), { maxLength: 3 }).map((parts) => Object.assign({}, ...parts));
  return fc.oneof({ weight: 8, arbitrary: merged }, fc.boolean());
}

const numRuns = Number(process.env.RUNS ?? 400);
const samples = fc.sample(fc.tuple(schemaOf(3), fc.array(valueOf(3), { minLength: 15, maxLength: 15 })), {
  seed: 7,
  numRuns,
});
const cases = JSON.parse(JSON.stringify(samples)).map(([schema, values]) => ({
  schema: deepFreeze({
    $schema: DRAFT_2020,
    ...(typeof schema === "boolean" ? { allOf: [schema] } : schema),
  }),
  values: deepFreeze(values),
}));

test("all ways of judging agree, and every failure can be told", async () => {
  for (const { schema, values } of cases) {
    registerSchema(structuredClone(schema), "urn:test:random");
    const independent = await validate("urn:test:random");
    unregisterSchema("urn:test:random");
    const ways = [{}, { failEarly: true }, { listener() {} }].map((options) => validator(schema, options));
    ways.push(validator(ways[0]["~standard"].jsonSchema.output({ target: "draft-2020-12" })));
    const guard = guardFor(schema);
    for (const value of values) {
      const { valid } = independent(value);
      const about = JSON.stringify({ schema, value });
      assert.is(guard(value), valid, about);
      for (const { is, check } of ways) {
        const { ok, error } = check(value);
        assert.equal([is(value), ok], [valid, valid], about);
        if (!ok) for (const leaf of leavesOf(error)) assert.not.match(leaf.message, /undefined/, about);
      }
    }
  }
});

test("ajv agrees", () => {
  const ajv = new Ajv2020({ strict: false, validateSchema: false });
  // ajv miscounts what was evaluated or contained, and refuses an empty enum.
  ajv.opts.unevaluated = false;
  const within = cases.filter(
    ({ schema }) => !/unevaluated|"contains"|"enum":\[\]/.test(JSON.stringify(schema)),
  );
  assert.ok(within.length > cases.length / 3);
  for (const { schema, values } of within) {
    const ways = [guardFor(schema), validator(schema).is, validator(schema, { listener() {} }).is];
    const judge = ajv.compile(schema);
    for (const value of values)
      for (const is of ways) assert.is(is(value), judge(value), JSON.stringify({ schema, value }));
  }
});

test("a conversion gives a value that fits, and keeps one that did", () => {
  for (const { schema, values } of cases) {
    const { is } = validator(schema);
    for (const options of [{ lenient: true, nullAsAbsent: true }, { defaults: true }]) {
      const { check } = validator(schema, options);
      for (const value of values) {
        const result = check(value);
        const about = JSON.stringify({ schema, value, options });
        if (result.ok) assert.ok(is(result.value), about);
        if (is(value)) assert.ok(options.defaults ? result.ok : result.value === value, about);
      }
    }
  }
});

test.run();
