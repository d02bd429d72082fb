import { sValidator } from "@hono/standard-validator";
import { initTRPC } from "@trpc/server";
import Ajv from "ajv";
import { Hono } from "hono";
import { standardResponseFormat } from "openai/helpers/standard-schema";
import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deepFreeze, DRAFT_2020, number, object, string } from "./support.mjs";

const user = object({ name: string, age: { type: "integer", minimum: 0 } });
const written = (schema, target, options) =>
  validator(schema, options)["~standard"].jsonSchema.input({ target });

test("a Hono route", async () => {
  const app = new Hono()
    .post("/", sValidator("json", validator(user)), (c) => c.json(c.req.valid("json")))
    .get("/", sValidator("query", validator(user, { lenient: true })), (c) => c.json(c.req.valid("query")));
  const post = (body) =>
    app.request("/", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body),
    });

  assert.equal(await (await post({ name: "Ada", age: 36 })).json(), { name: "Ada", age: 36 });
  assert.equal(await (await app.request("/?name=Ada&age=36")).json(), { name: "Ada", age: 36 });
  const refusal = await post({ age: -1 });
  assert.is(refusal.status, 400);
  assert.equal((await refusal.json()).error, [
    { message: "is required", path: ["name"] },
    { message: "must be at least 0", path: ["age"] },
  ]);
});

test("a tRPC procedure", async () => {
  const t = initTRPC.create();
  const greet = t.procedure.input(validator(user, { lenient: true })).query(({ input }) => input.age + 1);
  const caller = t.router({ greet }).createCaller({});
  assert.is(await caller.greet({ name: "Ada", age: "36" }), 37);
  const error = await caller.greet({ name: "Ada", age: -1 }).catch((thrown) => thrown);
  assert.is(error.code, "BAD_REQUEST");
  assert.match(error.message, "must be at least 0");
});

test("OpenAI's helper", () => {
  const format = standardResponseFormat(validator(user), "user");
  assert.equal(format.json_schema.schema.required, ["name", "age"]);
  assert.equal(format.$parseRaw('{ "name": "Ada", "age": 36 }'), { name: "Ada", age: 36 });
  assert.throws(() => format.$parseRaw('{ "name": 1, "age": 36 }'), /must be a string/);
});

test("issues have numbers for positions", () => {
  const { issues } = validator({ items: user })["~standard"].validate([{ name: 1, age: 1 }]);
  assert.equal(issues, [{ message: "must be a string, not a number", path: [0, "name"] }]);
});

const old = deepFreeze({
  $schema: "http://json-schema.org/draft-04/schema#",
  $ref: "#/definitions/Pair",
  definitions: {
    Pair: {
      type: "array",
      items: [{ $ref: "#/definitions/Size" }, { $ref: "urn:x:Name" }],
      additionalItems: false,
    },
    Size: { ...number, minimum: 0, exclusiveMinimum: true, description: "In metres" },
  },
});
const schemas = { "urn:x:Name": { ...string, enum: ["a", "b"] } };

test("an older schema is lifted to 2020-12, with what it refers to", () => {
  assert.equal(written(old, "draft-2020-12", { schemas }), {
    $schema: DRAFT_2020,
    type: "array",
    prefixItems: [{ $ref: "#/$defs/Size" }, { $ref: "#/$defs/urn_x_Name" }],
    items: false,
    $defs: {
      Size: { ...number, exclusiveMinimum: 0, description: "In metres" },
      urn_x_Name: schemas["urn:x:Name"],
    },
  });
});

test("draft-07 means the same to plain ajv", () => {
  const validate = new Ajv({ strictTuples: false }).compile(written(old, "draft-07", { schemas }));
  assert.equal(
    [[1, "a"], [0], [1, "c"], [1, "a", 1]].map((value) => validate(value)),
    [true, false, false, false],
  );
});

test("OpenAPI 3.0 gets its references inlined", () => {
  const schema = {
    ...object({ a: { $ref: "#/definitions/A" } }),
    definitions: { A: { type: ["string", "null"] } },
  };
  assert.equal(written(schema, "openapi-3.0"), object({ a: { ...string, nullable: true } }));
  assert.throws(() => written({ items: { $ref: "#" } }, "openapi-3.0"), /recursive/);
});

test("each answer is a fresh copy, and an unknown target is an error", () => {
  const { input, output } = validator(deepFreeze({ enum: [[1], [2]] }))["~standard"].jsonSchema;
  input({ target: "draft-07" }).enum[0].push(3);
  assert.equal(output({ target: "draft-07" }).enum, [[1], [2]]);
  assert.throws(() => input({ target: "draft-03" }), /"draft-03"/);
});

test("a member that defaults fills is required of the output alone", () => {
  const schema = object({ port: { ...number, default: 80 }, host: { ...string, default: 1 } });
  const { input, output } = validator(schema, { defaults: true })["~standard"].jsonSchema;
  assert.equal(
    [input, output].map((write) => write({ target: "draft-07" }).required),
    [["host"], ["port", "host"]],
  );
  assert.equal(written(schema, "draft-07").required, ["port", "host"]);
});

test("a context shows in the schema", () => {
  const schema = object({ id: { ...number, readOnly: true }, name: string });
  const { $schema, ...rest } = written(schema, "draft-07", { context: "write" });
  assert.equal(rest, object({ name: string }));
});

test.run();
