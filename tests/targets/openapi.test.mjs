import { test } from "uvu";
import * as assert from "uvu/assert";
import { array, literal, nothing, number, object, ref, string, union } from "./consumers.mjs";
import { assertVerdicts, compile, respell, respellSet, summary, UNIONS } from "./consumers.mjs";
import { assertValidDocument, compileComponent, OPENAPI } from "./openapi-documents.mjs";
import { randomSchemas } from "./random-schemas.mjs";

test("null, bounds, contents and dependencies keep their meaning", async () => {
  const set = {
    Point: object({ x: { ...number, exclusiveMinimum: 0 } }),
    Subject: {
      ...object({
        "point?": union({ ...ref("Point"), description: "Where" }, nothing),
        "color?": { type: ["string", "null"], enum: ["red", null] },
        "either?": { type: ["string", "number", "null"], minLength: 1, minimum: 1 },
        "list?": { type: "array", contains: literal("a") },
        "absent?": false,
      }),
      dependentRequired: { list: ["color"] },
    },
  };
  const accept = [
    { point: null, color: null, either: null },
    { point: { x: 1 }, either: 1, list: [1, "a"], color: "red" },
  ];
  const reject = [
    ...[{ point: { x: 0 } }, { point: {} }, { color: "blue" }, { either: "" }, { either: 0 }, { absent: 1 }],
    ...[{ list: ["a"] }, { list: ["b"], color: null }],
  ];
  for (const target of OPENAPI) {
    const { schemas, findings } = respellSet(set, target);
    assert.equal(findings, []);
    await assertValidDocument(target, schemas);
    assertVerdicts(compileComponent(target, schemas, "Subject"), { accept, reject }, target);
  }
});

test("3.0 widens tuples and key patterns, and says so", async () => {
  const tuple = (...prefixItems) => ({ type: "array", prefixItems, minItems: 2, items: false });
  const schema = object({
    "same?": tuple(number, number),
    "mixed?": tuple(string, number),
    "keyed?": { type: "object", patternProperties: { "^x": number }, additionalProperties: false },
  });
  const result = respell(schema, "openapi-3.0");
  assert.equal(summary(result), ["widened .mixed", "widened .keyed"]);
  await assertValidDocument("openapi-3.0", { Subject: result.schema });
  assertVerdicts(compile("openapi-3.0", result.schema), {
    accept: [{ same: [1, 2], mixed: ["a", 1], keyed: { x: 1 } }],
    reject: [{ same: [1] }, { same: [1, 2, 3] }, { mixed: ["a", true] }, { keyed: { x: "" } }],
  });
  assert.equal(respell(schema, "openapi-3.1"), { schema, findings: [] });
});

test("annotations are spelled for each version", () => {
  const set = {
    A: { ...string, examples: ["a", "b"], $comment: "c", "x-order": 1 },
    B: array({ ...ref("A"), title: "T" }),
  };
  const $ref = "#/components/schemas/A";
  assert.equal(respellSet(set, "openapi-3.0").schemas, {
    A: { ...string, example: "a", "x-order": 1 },
    B: array({ allOf: [{ $ref }], title: "T" }),
  });
  assert.equal(respellSet(set, "openapi-3.1").schemas, { A: set.A, B: array({ $ref, title: "T" }) });
});

test("a discriminator maps every tag to a component", async () => {
  const set = {
    Shape: union(ref("Round"), object({ kind: literal("square") }), nothing),
    Round: object({ kind: { type: "string", enum: ["circle", "disc"] } }),
  };
  const [round, square] = ["Round", "Shape_square"].map((name) => `#/components/schemas/${name}`);
  for (const target of OPENAPI) {
    const { schemas } = respellSet(set, target, { unions: "discriminator" });
    assert.equal(schemas.Shape.anyOf[0], {
      type: "object",
      oneOf: [{ $ref: round }, { $ref: square }],
      discriminator: { propertyName: "kind", mapping: { circle: round, disc: round, square } },
    });
    await assertValidDocument(target, schemas);
    const verdicts = { accept: [null, { kind: "disc" }, { kind: "square" }], reject: [{ kind: "x" }, 1] };
    assertVerdicts(compileComponent(target, schemas, "Shape"), verdicts, target);
  }
});

test("a lone schema has no discriminator, which would be ignored, unless its branches are external", () => {
  const shape = union(object({ kind: literal("a") }), object({ kind: literal("b") }));
  const external = {
    oneOf: [{ $ref: "a.json" }, { $ref: "b.json" }],
    discriminator: { propertyName: "kind" },
  };
  for (const target of OPENAPI) {
    const result = respell(shape, target, { unions: "discriminator" });
    assert.equal([Object.keys(result.schema), summary(result)], [["type", "oneOf"], ["widened"]]);
    assert.equal(respell(external, target), { schema: external, findings: [] });
  }
});

test("labels do not make a tuple's elements differ", () => {
  const point = {
    type: "array",
    prefixItems: ["x", "y"].map((title) => ({ title, ...number })),
    items: false,
  };
  assert.equal(respell(point, "openapi-3.0"), {
    schema: { type: "array", items: number, maxItems: 2 },
    findings: [],
  });
});

test("a lone schema is written out, unless it is recursive", () => {
  for (const target of OPENAPI) {
    assert.equal(respell({ ...array(ref("A")), $defs: { A: string } }, target).schema, array(string));
    const result = respell(object({ children: array({ $ref: "#" }) }), target);
    assert.equal(summary(result), ["refused .children[]"]);
    assert.match(result.findings[0].message, "schemasOf");
  }
});

test("names and ids that would break a document are reported", () => {
  assert.equal(summary(respellSet({ "Page<User>": string }, "openapi-3.0")), ["refused Page<User>"]);
  const result = respellSet(
    { A: { $id: "A", ...array(ref("B")) }, B: { $id: "B", ...string } },
    "openapi-3.1",
  );
  assert.equal(summary(result), ["widened A"]);
  assert.equal([result.schemas.A.$id, result.schemas.B.$id], [undefined, "B"]);
});

test("random sets are valid documents, and exact unless they say otherwise", async () => {
  for (const { seed, schema, values } of randomSchemas(24)) {
    const { $defs, ...Root } = schema;
    const target = OPENAPI[seed % 2];
    const { schemas, findings } = respellSet({ Root, ...$defs }, target, { unions: UNIONS[seed % 3] });
    await assertValidDocument(target, schemas);
    const [original, check] = [compile("draft-2020-12", schema), compileComponent(target, schemas, "Root")];
    for (const value of values) {
      if (original(value) || findings.length === 0) assert.is(check(value), original(value), `seed ${seed}`);
    }
  }
});

test.run();
