import { transformJSONSchema } from "@anthropic-ai/sdk/lib/transform-json-schema";
import { toStrictJsonSchema } from "openai/lib/transform";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { array, literal, nothing, number, object, ref, string, union } from "./consumers.mjs";
import { assertVerdicts, compile, respell, respellSet, summary } from "./consumers.mjs";
import { randomSchemas } from "./random-schemas.mjs";
import { brokenRules, VENDORS } from "./vendor-rules.mjs";

test("for OpenAI an optional member is required and nullable", () => {
  const schema = {
    ...object({
      "a?": string,
      "b?": literal("x"),
      "c?": { ...ref("C"), description: "See" },
      "d?": { not: {} },
    }),
    $defs: { C: object({ "next?": ref("C") }) },
  };
  const result = respell(schema, "openai");
  assert.equal(result.findings, []);
  assert.equal(toStrictJsonSchema(result.schema), result.schema);
  assert.equal(result.schema.properties.c, { description: "See", anyOf: [ref("C"), nothing] });
  assertVerdicts(compile("openai", result.schema), {
    accept: [
      { a: null, b: null, c: null },
      { a: "", b: "x", c: { next: null } },
    ],
    reject: [{}, { a: null, b: "y", c: null }, { a: null, b: null, c: null, d: null }],
  });
});

test("a constraint that a vendor lacks moves into the description", () => {
  const schema = object({
    name: { ...string, description: "The name.", minLength: 2, default: "ab" },
    age: { type: "integer", exclusiveMinimum: 0 },
    site: { ...string, format: "uri" },
  });
  const [openAi, anthropic, gemini] = VENDORS.map((target) => respell(schema, target));
  assert.equal(summary(openAi), ["widened .name", "widened .site"]);
  assert.equal(summary(anthropic), ["widened .name", "widened .age"]);
  assert.equal(summary(gemini), ["widened .name"]);
  const description = 'The name.\n(default: "ab")\nMust satisfy minLength: 2';
  for (const result of [openAi, anthropic, gemini])
    assert.equal(result.schema.properties.name, { ...string, description });
  assert.equal(gemini.schema.properties.age, { type: "integer", minimum: 1 });
});

test("for OpenAI a literal with a quote or a line break moves into the description", () => {
  const sizes = { ...string, enum: ['3.5"', "large"] };
  const result = respell(object({ "size?": sizes, end: literal("\r\n"), unit: literal("it's") }), "openai");
  assert.equal(summary(result), ["widened .size", "widened .end"]);
  assert.equal(brokenRules("openai", result.schema), []);
  assert.equal(result.schema.properties, {
    size: { type: ["string", "null"], description: 'Must be one of ["3.5\\"","large"]' },
    end: { ...string, description: 'Must be one of ["\\r\\n"]' },
    unit: literal("it's"),
  });
});

test("OpenAI's target warns of a member that is optional and nullable, however it is spelled", () => {
  const nullable = { type: ["string", "null"] };
  const patch = object({ "a?": nullable, "b?": ref("B"), c: nullable, "d?": string, e: ref("E") });
  const $defs = { B: union(number, nothing), E: object({ "f?": { enum: ["x", null] } }) };
  assert.equal(summary(respell({ ...patch, $defs }, "openai")), ["lossy .a", "lossy .b", "lossy .e.f"]);
  assert.equal(summary(respell({ ...patch, $defs }, "anthropic")), []);
});

test("Anthropic's target warns of a key that its tools refuse", () => {
  const long = "k".repeat(65);
  const query = object({
    $top: number,
    "a.b-c_1": string,
    filter: object({ größe: number, [long]: string }),
  });
  assert.equal(
    respell(query, "anthropic").findings.map(({ path }) => path.replace(/[.["\]]/g, "")),
    ["$top", "filtergröße", `filter${long}`],
  );
  assert.equal(summary(respell(query, "openai")), []);
});

test("constraints under allOf join the schema that they refine", () => {
  const schema = {
    ...object({ code: { ...string, allOf: [ref("Code"), { pattern: "z$" }] } }),
    $defs: { Code: { ...string, pattern: "^a" } },
  };
  assert.equal(
    respell(schema, "openai").schema,
    object({ code: { ...string, pattern: "^a", description: 'Must satisfy allOf: [{"pattern":"z$"}]' } }),
  );
});

const REFUSED = {
  "an array at the root": [array(string), "", ["mcp", "openai", "anthropic"]],
  "a nullable root": [{ ...object({}), type: ["object", "null"] }, "", ["mcp", "openai", "anthropic"]],
  "a union at the root": [union(object({ a: string }), object({ b: string })), "", ["openai", "anthropic"]],
  "a record": [
    object({ by: array({ type: "object", additionalProperties: number }) }),
    ".by[]",
    ["openai", "anthropic"],
  ],
  "a value of any type": [object({ data: {} }), ".data", ["openai", "anthropic"]],
  "a required never": [object({ data: { not: {} } }), ".data", ["openai", "anthropic"]],
  "optional recursion": [object({ "next?": { $ref: "#" } }), ".next", ["anthropic"]],
  "required recursion": [
    {
      ...object({ tree: ref("Tree") }),
      $defs: { Tree: object({ kids: { ...array(ref("Tree")), minItems: 1 } }) },
    },
    ".tree.kids[]",
    ["anthropic", "gemini"],
  ],
  "an external reference": [object({ home: { $ref: "Address" } }), ".home", VENDORS],
};

for (const [name, [schema, path, targets]] of Object.entries(REFUSED)) {
  test(`${name} is refused by ${targets.join(", ")} alone`, () => {
    for (const target of ["mcp", ...VENDORS]) {
      const refusals = respell(schema, target).findings.filter((it) => it.kind === "refused");
      assert.equal(
        refusals.map((it) => it.path),
        targets.includes(target) ? [path] : [],
        target,
      );
    }
  });
}

test("a tool without arguments is a closed object", () => {
  for (const target of ["openai", "anthropic"]) {
    const { schema, findings } = respell({ type: "object" }, target);
    assert.equal(findings, []);
    assertVerdicts(compile(target, schema), { accept: [{}], reject: [{ a: 1 }] });
  }
});

test("an object that tolerates other keys is closed, with a warning", () => {
  const result = respell(object({ open: { type: "object", properties: { a: string } } }), "anthropic");
  assert.equal(summary(result), ["widened .open"]);
  assert.is(result.schema.properties.open.additionalProperties, false);
});

test("published size limits give a warning", () => {
  const keys = (count, suffix, value) =>
    object(Object.fromEntries(Array.from({ length: count }, (_, at) => [`k${at}${suffix}`, value])));
  const nested = (levels) => (levels === 0 ? string : object({ inner: nested(levels - 1) }));
  const choice = (count, width) =>
    object({ a: { ...string, enum: Array.from({ length: count }, (_, at) => `${at}`.padEnd(width, "x")) } });
  for (const [target, within, beyond] of [
    ["openai", keys(5000, "", string), keys(5001, "", string)],
    ["openai", nested(10), nested(11)],
    ["openai", choice(1000, 5), choice(1001, 5)],
    ["openai", choice(250, 61), choice(251, 61)],
    ["openai", choice(100, 1199), choice(100, 1200)],
    ["anthropic", keys(24, "?", string), keys(25, "?", string)],
    ["anthropic", keys(16, "", union(string, number)), keys(17, "", union(string, number))],
  ]) {
    assert.equal([summary(respell(within, target)), summary(respell(beyond, target))], [[], ["oversized"]]);
  }
});

test("each member of a set holds what it refers to", () => {
  const set = {
    Search: object({ filter: ref("Filter") }),
    Filter: union(object({ a: string }), object({ b: ref("Filter") })),
  };
  const { schemas, findings } = respellSet(set, "openai");
  assert.equal(findings, []);
  assertVerdicts(compile("openai", schemas.Search), {
    accept: [{ filter: { b: { a: "" } } }],
    reject: [{ filter: {} }],
  });
  assert.equal(summary(respellSet({ List: array(string) }, "openai")), ["refused List"]);
});

test("random schemas keep a vendor's rules, and survive its SDK", () => {
  const taken = { openai: 0, anthropic: 0, gemini: 0 };
  for (const { seed, schema, values } of randomSchemas(120)) {
    const original = compile("draft-2020-12", schema);
    for (const target of VENDORS) {
      const result = respell(schema, target);
      if (result.findings.some((it) => it.kind === "refused")) continue;
      taken[target]++;
      const label = `${target}, seed ${seed}`;
      assert.equal(brokenRules(target, result.schema), [], label);
      if (target === "openai") {
        assert.equal(toStrictJsonSchema(result.schema), result.schema, label);
        continue;
      }
      const check = compile(
        target,
        target === "anthropic" ? transformJSONSchema(result.schema) : result.schema,
      );
      for (const value of values) {
        if (original(value) || result.findings.length === 0) assert.is(check(value), original(value), label);
      }
    }
  }
  assert.ok(Math.min(...Object.values(taken)) > 20, JSON.stringify(taken));
});

test.run();
