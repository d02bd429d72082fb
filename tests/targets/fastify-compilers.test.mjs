// Routes under the compilers of `schema-of/fastify`.
import swagger from "@fastify/swagger";
import { validate } from "@readme/openapi-parser";
import Fastify from "fastify";
import { serializerCompiler, swaggerOptions, validatorCompiler } from "schema-of/fastify";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { z } from "zod";
import { built } from "../validate/support.mjs";

// Fastify's own serializer writes a day in the server's time zone.
process.env.TZ = "America/New_York";

const made = built(`interface User {
    name: string;
    /** @writeOnly */
    hash: string;
    /** @format date */
    born: Date;
    scores: Map<string, number>;
    roles: Set<string>;
    /** @asType string */
    cents: bigint;
    boss: User | null;
  }
  interface Query {
    /** @default 20 */
    limit?: number;
    tags?: string[];
  }
  interface Auth { "X-Shop-Id": number }
  type Open = { id: number; inner: Record<string, number> };
  export const replies = {
    read: validatorOf<User, "hash">({ decode: true, context: "read" }),
    decoder: validatorOf<User>({ decode: true }),
    schema: schemaOf<User>(),
    latest: schemaOf<User>({ target: "draft-2020-12" }),
    fastify: schemaOf<User>({ target: "fastify", context: "write" }),
  };
  export const requests = {
    validators: {
      querystring: validatorOf<Query>({ lenient: true, defaults: true, strip: true }),
      params: validatorOf<{ id: number }>({ lenient: true }),
      headers: validatorOf<Auth>({ lenient: true }),
      body: validatorOf<{ count: number }>(),
    },
    schemas: {
      querystring: schemaOf<Query>(),
      params: schemaOf<{ id: number }>(),
      headers: schemaOf<Auth>(),
      body: schemaOf<{ count: number }>(),
    },
  };
  export const plain = validatorOf<{ message: string }>(), optional = validatorOf<{ a: 1 } | undefined>();
  export const open = schemaOf<Open>({ additionalProperties: true });`);

const createApp = () =>
  Fastify().setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);

const json = {
  name: "Ada",
  born: "2024-03-01",
  scores: { a: 1 },
  roles: ["admin"],
  cents: "9007199254740993",
};

class Row {
  hash = "secret";
  token = "secret";
  born = new Date("2024-03-01");
  scores = new Map([["a", 1]]);
  roles = new Set(["admin"]);
  cents = 9007199254740993n;
  constructor(boss) {
    this.boss = boss;
  }
  get name() {
    return "Ada";
  }
}

for (const [name, reply] of Object.entries(made.replies)) {
  test(`a reply by ${name} has its declared members in their JSON form, and no secret`, async () => {
    const schema = { response: { 200: reply } };
    const app = createApp()
      .get("/", { schema }, async () => new Row(new Row(null)))
      .get("/wrong", { schema }, async () => Object.assign(new Row(null), { roles: "secret" }));
    assert.equal((await app.inject("/")).json(), { ...json, boss: { ...json, boss: null } });
    const wrong = await app.inject("/wrong");
    assert.is(wrong.statusCode, 500);
    assert.not.match(wrong.body, "secret");
  });
}

for (const [name, schema] of Object.entries(made.requests)) {
  test(`${name} convert a query, parameters and headers, but not a body`, async () => {
    const app = createApp().post("/:id", { schema }, async ({ query, params, headers, body }) => ({
      ...{ query, params, body },
      headers: [headers["X-Shop-Id"], headers.authorization],
    }));
    const request = { method: "POST", url: "/7?tags=a&utm=1", payload: { count: 1 } };
    const post = async (changes) =>
      (
        await app.inject({ ...request, headers: { "x-shop-id": "3", authorization: "a" }, ...changes })
      ).json();
    assert.equal(await post(), {
      query: { limit: 20, tags: ["a"] },
      params: { id: 7 },
      body: { count: 1 },
      headers: [3, "a"],
    });
    const { statusCode, code, message } = await post({ payload: { count: "1" } });
    assert.equal(
      [statusCode, code, message],
      [400, "FST_ERR_VALIDATION", "body/count must be a number, not a string"],
    );
    assert.is((await post({ headers: {} })).message, 'headers must have the member "X-Shop-Id"');
    assert.match((await post({ url: "/x" })).message, "params/id must be a number");
  });
}

test("a body is decoded, may be left out where its type allows, and keeps what an open schema allows", async () => {
  const app = createApp()
    .post("/user", { schema: { body: made.replies.decoder } }, async ({ body }) => [
      body.born.getTime(),
      body.scores.size,
    ])
    .post("/optional", { schema: { body: made.optional } }, async ({ body }) => [typeof body])
    .post("/open", { schema: { body: made.open } }, async ({ body }) => body);
  const post = async (url, payload) => (await app.inject({ method: "POST", url, payload })).json();
  assert.equal(await post("/user", { ...json, hash: "", boss: null }), [Date.UTC(2024, 2, 1), 1]);
  assert.equal([await post("/optional"), await post("/optional", { a: 1 })], [["undefined"], ["object"]]);
  const open = { id: 1, inner: { a: 1 }, other: true };
  assert.equal(await post("/open", open), open);
});

test("a validator that does not decode strips a reply too, an error and the result of toJSON included", async () => {
  const schema = { response: { 200: made.plain, "4xx": made.plain } };
  const app = createApp()
    .get("/", { schema }, async () => ({ toJSON: () => ({ message: "hi", hash: "secret" }) }))
    .get("/gone", { schema }, async () =>
      Promise.reject(Object.assign(new Error("Gone"), { statusCode: 410 })),
    );
  assert.equal((await app.inject("/")).json(), { message: "hi" });
  const gone = await app.inject("/gone");
  assert.equal([gone.statusCode, gone.json()], [410, { message: "Gone" }]);
});

test("what the compilers cannot serve stops start-up", async () => {
  const failureOf = (schema) =>
    createApp()
      .addSchema({ $id: "User" })
      .post("/", { schema }, () => "")
      .ready()
      .then(() => "", String);
  assert.match(await failureOf({ body: { $ref: "User#" } }), "cannot see addSchema");
  assert.match(await failureOf({ response: { 200: z.object({}) } }), "not a schema of zod");
});

for (const openapi of ["3.0.3", "3.1.0"]) {
  test(`validators are described in OpenAPI ${openapi}`, async () => {
    const app = createApp();
    await app.register(swagger, { openapi: { openapi }, ...swaggerOptions });
    const response = { 200: made.replies.read, 201: made.replies.latest };
    app.post("/:id", { schema: { ...made.requests.validators, response } }, () => "");
    const document = (await app.ready()).swagger();
    const { parameters, responses } = document.paths["/{id}"].post;
    assert.equal(
      parameters.map((it) => `${it.in} ${it.name} ${it.required}`),
      ["query limit false", "query tags false", "path id true", "header X-Shop-Id true"],
    );
    const members = ["name", "born", "scores", "roles", "cents", "boss"];
    for (const user of [responses[200].content["application/json"].schema, document.components.schemas.User])
      assert.equal(Object.keys(user.properties), members);
    const { valid, errors } = await validate(document, { resolve: { external: false } });
    assert.ok(valid, JSON.stringify(errors));
  });
}

test.run();
