import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolverOf } from "../../dist/runtime/targets/references.js";
import { tagFinder } from "../../dist/runtime/schema/union-tags.js";
import { array, literal, nothing, number, object, ref, string, union } from "./consumers.mjs";
import { assertVerdicts, compile, compileStrictly, DRAFTS, respell, UNIONS } from "./consumers.mjs";

const shape = (kind, members = {}) =>
  object({ ...members, kind: typeof kind === "object" ? kind : literal(kind) });
const tagOf = (schema) => tagFinder(resolverOf(schema))(schema);

const TAGGED = {
  "null and other types beside the objects": {
    schema: union(shape("a", { x: number }), nothing, shape("b"), array(string)),
    accept: [{ kind: "a", x: 1 }, { kind: "b" }, null, ["a"]],
    reject: [{ kind: "a" }, { kind: "b", x: 1 }, { kind: "c" }, {}, 1, [1]],
  },
  "a nullable union behind a reference": {
    schema: { ...union(ref("Inner"), shape("c")), $defs: { Inner: union(shape("a"), shape("b"), nothing) } },
    accept: [{ kind: "a" }, { kind: "b" }, { kind: "c" }, null],
    reject: [{ kind: "d" }, "a"],
  },
  "a branch that is nullable itself": {
    schema: union({ ...shape("a"), type: ["object", "null"] }, shape("b")),
    accept: [{ kind: "a" }, { kind: "b" }, null],
    reject: [{ kind: "c" }, 1],
  },
  "tags with several values, behind references, and empty": {
    schema: {
      ...union(shape({ type: "string", enum: ["a", "b"] }), shape(ref("C"), { x: number }), shape("")),
      $defs: { C: literal("c") },
    },
    accept: [{ kind: "b" }, { kind: "c", x: 1 }, { kind: "" }],
    reject: [{ kind: "c" }, { kind: "a", x: 1 }, null, 1],
  },
  "branches that share a value": {
    schema: union(shape("a", { x: number }), shape({ enum: ["a", "b"] }, { "x?": number }), shape("c")),
    accept: [{ kind: "a", x: 1 }, { kind: "a" }, { kind: "b", x: 1 }, { kind: "c" }],
    reject: [
      { kind: "c", x: 1 },
      { kind: "a", x: "" },
    ],
  },
};

for (const [name, { schema, ...verdicts }] of Object.entries(TAGGED)) {
  test(name, async () => {
    for (const unions of UNIONS) {
      for (const draft of DRAFTS) {
        const respelled = respell(schema, draft, { unions }).schema;
        assertVerdicts(compile(draft, respelled), verdicts, `${draft} ${unions}`);
        assertVerdicts(await compileStrictly(draft, respelled), verdicts, `${draft} ${unions}`);
        const isOffered = unions !== "if" || !["draft-04", "draft-06"].includes(draft);
        assert.is(JSON.stringify(respelled).includes(`"${unions}":`), isOffered, `${draft} ${unions}`);
      }
    }
  });
}

test("tags that ajv's discriminator cannot take leave an anyOf", () => {
  for (const tags of [
    [1, 2],
    [true, false],
    ["constructor", "a"],
  ]) {
    const { schema } = respell(union(...tags.map((it) => shape(it))), "draft-07", {
      unions: "discriminator",
    });
    assert.is(schema.anyOf.length, 2);
    assertVerdicts(compile("draft-07", schema), {
      accept: tags.map((kind) => ({ kind })),
      reject: [{ kind: "z" }],
    });
  }
});

test("the tag that tells most branches apart wins, unless one is named", () => {
  const event = (group, name) => object({ group: literal(group), name: literal(name) });
  const schema = union(event("x", "a"), event("x", "b"), event("y", "c"));
  assert.is(tagOf(schema).name, "name");
  const hinted = { ...schema, discriminator: { propertyName: "group" } };
  assert.equal(
    tagOf(hinted).groups.map((it) => it.values),
    [["x"], ["y"]],
  );
  assert.is(respell(hinted, "draft-07").schema.discriminator, undefined);
  const { discriminator } = respell(hinted, "draft-07", { unions: "discriminator" }).schema;
  assert.equal(discriminator, { propertyName: "group" });
});

test("a tag must be required and fixed in every object", () => {
  for (const other of [
    object({ "kind?": literal("c") }),
    object({ kind: string }),
    {},
    { $ref: "Elsewhere" },
  ])
    assert.is(tagOf(union(shape("a"), shape("b"), other)), undefined);
});

test("the tag comes first, in definitions too", () => {
  const schema = { ...union(shape("a", { x: number }), ref("B")), $defs: { B: shape("b", { y: number }) } };
  const { anyOf, definitions } = respell(schema, "draft-07").schema;
  assert.equal(Object.keys(anyOf[0].properties), ["kind", "x"]);
  assert.equal(Object.keys(definitions.B.properties), ["kind", "y"]);
});

test("an unknown tag is answered with the known ones", () => {
  const check = compile(
    "draft-07",
    respell(union(shape("a"), shape("b")), "draft-07", { unions: "if" }).schema,
  );
  assert.not.ok(check({ kind: "c" }));
  assert.equal(check.errors[0].params, { allowedValues: ["a", "b"] });
});

test("a union of 10,000 branches is dispatched in few levels", () => {
  const branches = Array.from({ length: 10_000 }, (_, at) => shape(`k${at}`));
  const { schema } = respell({ anyOf: branches }, "draft-07", { unions: "if" });
  for (const kind of ["k0", "k4999", "k5000", "k9999"]) {
    let [current, tests] = [schema, 0];
    for (; current.if; tests++) {
      const tag = current.if.properties.kind;
      current = (tag.enum ?? [tag.const]).includes(kind) ? current.then : current.else;
    }
    assert.is(current.properties.kind.const, kind);
    assert.ok(tests <= 16, `${tests} tests`);
  }
});

test.run();
