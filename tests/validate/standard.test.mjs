import { sValidator } from "@hono/standard-validator";
import { Controller, Get, Module } from "@nestjs/common";
import { ApplicationConfig, NestFactory } from "@nestjs/core";
import { ApiOkResponse, DocumentBuilder, SwaggerModule } from "@nestjs/swagger";
import { validate as validateOpenApi } from "@readme/openapi-parser";
import { initTRPC } from "@trpc/server";
import { Output } from "ai-7";
import Ajv from "ajv";
import { Hono } from "hono";
import { describeRoute, generateSpecs, validator as honoValidator } from "hono-openapi";
import { standardResponseFormat } from "openai/helpers/standard-schema";
import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, deepFreeze, DRAFT_2020, number, object, string } from "./support.mjs";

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
});

const { tree, folder, named, everywhere } = built(`interface Tree { value: number | null; children: Tree[] }
  type Folder = { name: string; parent?: Folder };
  /** @id https://example.org/named */
  interface Named { next?: Named; owner: Owner }
  /** @id https://example.org/owner */
  interface Owner { name: string }
  export const tree = validatorOf<Tree>(), folder = validatorOf<Folder>(), named = validatorOf<Named>();
  export const everywhere = validatorOf<Tree>({ jsonSchema: "all" });`);
const leaf = { value: null, children: [] };

test("a recursive root is a definition under its own name, and keeps its id", () => {
  const { $defs, ...root } = tree["~standard"].jsonSchema.input({ target: "draft-2020-12" });
  assert.equal(root, { $schema: DRAFT_2020, ...$defs.Tree });
  assert.equal(root.properties.children.items, { $ref: "#/$defs/Tree" });

  const schema = named["~standard"].jsonSchema.input({ target: "draft-07" });
  assert.equal([schema.$id, Object.keys(schema.definitions)[0]], ["https://example.org/named", "Named"]);
  assert.match(JSON.stringify(schema), '"$id":"https://example.org/owner"');
  const validate = new Ajv().compile(schema);
  const chain = (name) => ({ owner: { name: "" }, next: { owner: { name } } });
  assert.equal([validate(chain("")), validate(chain(1))], [true, false]);
});

test("two recursive schemas without a name get different ones", () => {
  const names = [{ type: "array" }, { type: "array", maxItems: 1 }].flatMap((list) =>
    Object.keys(written({ ...list, items: { $ref: "#" } }, "openapi-3.0").definitions),
  );
  assert.is(new Set(names).size, 2);
});

test("the AI SDK's Output.array", async () => {
  const { schema } = await Output.array({ element: tree }).responseFormat;
  const validate = new Ajv().compile(schema);
  const verdicts = [leaf, { elements: [] }].map((child) =>
    validate({ elements: [{ value: 1, children: [child] }] }),
  );
  assert.equal(verdicts, [true, false]);
});

async function assertComponents(document) {
  const { Tree, Folder } = document.components.schemas;
  assert.equal(
    [Tree.properties.children.items, Folder.properties.parent],
    [{ $ref: "#/components/schemas/Tree" }, { $ref: "#/components/schemas/Folder" }],
  );
  const { valid, errors } = await validateOpenApi(JSON.parse(JSON.stringify(document)));
  assert.ok(valid, JSON.stringify(errors));
}

test("hono-openapi", async () => {
  const app = new Hono();
  for (const [path, body] of Object.entries({ "/trees": tree, "/folders": folder }))
    app.post(path, describeRoute({ responses: { 204: { description: "" } } }), honoValidator("json", body));
  await assertComponents(await generateSpecs(app));
});

test("@nestjs/swagger", async () => {
  class Routes {
    trees() {}
    folders() {}
  }
  for (const [name, standardSchema] of Object.entries({ trees: tree, folders: folder })) {
    const decorators = [Get(name), ApiOkResponse({ description: "", standardSchema })];
    Reflect.decorate(
      decorators,
      Routes.prototype,
      name,
      Object.getOwnPropertyDescriptor(Routes.prototype, name),
    );
  }
  class App {}
  Controller()(Routes);
  Module({ controllers: [Routes] })(App);
  const context = await NestFactory.createApplicationContext(App, { logger: false });
  const app = {
    container: context.container,
    config: new ApplicationConfig(),
    getHttpAdapter: () => ({ getType: () => "express" }),
  };
  await assertComponents(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
});

test("the targets beyond the drafts and OpenAPI come with an option", () => {
  assert.throws(() => tree["~standard"].jsonSchema.input({ target: "openai" }), /jsonSchema: "all"/);
  const { input } = everywhere["~standard"].jsonSchema;
  assert.equal(input({ target: "openai" }).$defs.Tree.required, ["value", "children"]);
  assert.throws(() => input({ target: "anthropic" }), /recursive/);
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

test("strip leaves the input open, and the output closed", () => {
  const { input, output } = validator(user, { strip: true })["~standard"].jsonSchema;
  assert.equal(
    [input, output].map((write) => write({ target: "draft-07" }).additionalProperties),
    [undefined, false],
  );
});

test("a type with rare keywords is spelled as its plain schema is", () => {
  const { made, schema } = built(`interface Rare { pair: [1, string]; keys: Record<\`x-\${string}\`, 1> }
    export const made = validatorOf<Rare>(), schema = schemaOf<Rare>({ target: "draft-04" });`);
  assert.equal(made["~standard"].jsonSchema.input({ target: "draft-04" }), schema);
});

test("a file is described as binary", () => {
  const { form } = built("export const form = validatorOf<{ files: File[] }>({ decode: true });");
  const { properties } = form["~standard"].jsonSchema.input({ target: "openapi-3.0" });
  assert.equal(properties.files.items, { type: "string", format: "binary" });
});

test("a context shows in the schema", () => {
  const schema = object({ id: { ...number, readOnly: true }, name: string });
  const { $schema, ...rest } = written(schema, "draft-07", { context: "write" });
  assert.equal(rest, object({ name: string }));
});

test.run();
