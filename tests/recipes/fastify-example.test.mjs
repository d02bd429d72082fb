import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { validate } from "@readme/openapi-parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, createProject, repository } from "../support/project.mjs";

const example = join(repository, "examples/fastify");
const paths = ["tsconfig.json", ...readdirSync(join(example, "src")).map((name) => `src/${name}`)];

/** Compiles only if the routes are typed. */
const MISUSE = `import Fastify from "fastify";
import { schemaOf } from "schema-of";
import type { SchemaOfTypeProvider } from "schema-of/fastify";
import { validatorOf } from "schema-of/validate";
import type { Order, Problem } from "./types.js";

const schema = { body: schemaOf<Order>(), querystring: schemaOf<{ tags: string[] }>(), response: { 200: schemaOf<Problem>() } };
Fastify().withTypeProvider<SchemaOfTypeProvider>().post("/", { schema }, ({ body, query }, reply) => {
  const texts: string[] = [body.placedAt, ...query.tags];
  // @ts-expect-error
  body.missing;
  // @ts-expect-error
  reply.code(200).send({ message: texts });
});

const order = validatorOf<Order>({ decode: true });
Fastify().withTypeProvider<SchemaOfTypeProvider>().put("/", { schema: { body: order, response: { 200: order } } }, ({ body }, reply) => {
  // @ts-expect-error
  reply.code(200).send({ ...body, placedAt: body.placedAt.toISOString() });
  reply.code(200).send(body);
});`;

const project = createProject(
  {
    ...Object.fromEntries(paths.map((path) => [path, readFileSync(join(example, path))])),
    "src/misuse.ts": MISUSE,
  },
  { compiler: "7", packages: ["fastify", "@fastify/swagger", "@types/node"] },
);
const build = project.node([COMMAND, "build"]);
const createApp = (...args) =>
  createRequire(project.path("package.json"))("./dist/app.js").createApp(...args);

test("it builds without a warning", () => assert.equal([build.status, build.output], [0, ""]));

test("its routes check headers, bodies, queries and parameters", async () => {
  const app = await createApp();
  const payload = {
    items: [{ sku: "kit", parts: [{ sku: "screw", count: 4 }] }],
    shipTo: { city: "Oslo", country: "NO" },
    billTo: null,
    payment: { method: "transfer", iban: "NO93" },
  };
  const headers = { "x-shop-id": "north", authorization: "Bearer token" };
  const post = (changes) => app.inject({ method: "POST", url: "/orders", headers, payload, ...changes });

  const { placedAt, ...order } = (await post()).json();
  assert.equal(order, { ...payload, id: 1, items: [{ ...payload.items[0], count: 1 }] });
  assert.match(placedAt, /^\d{4}-.*Z$/);
  await post();
  assert.is((await post({ headers: { "x-shop-id": "north" } })).statusCode, 401);
  assert.is((await post({ headers: { authorization: "Bearer token" } })).statusCode, 400);
  assert.is((await post({ payload: { ...payload, payment: { method: "card" } } })).statusCode, 400);

  const idsAt = async (url) => [(await app.inject(url)).json()].flat().map(({ id }) => id);
  assert.equal(await idsAt("/orders?newestFirst=false"), [1, 2]);
  assert.equal(await idsAt("/orders?newestFirst=auto&limit=1"), [2]);
  assert.equal(await idsAt("/orders/2"), [2]);
  assert.is((await app.inject("/orders/3")).statusCode, 404);
});

test("its OpenAPI document is valid in both versions", async () => {
  const latest = await (await createApp("3.1.0")).ready();
  for (const document of [JSON.parse(project.node(["dist/main.js"]).stdout), latest.swagger()]) {
    assert.equal(Object.keys(document.components.schemas).sort(), ["Address", "Item"]);
    const { valid, errors } = await validate(document, { resolve: { external: false } });
    assert.ok(valid, JSON.stringify(errors));
  }
});

test.run();
