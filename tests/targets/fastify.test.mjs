import { test } from "uvu";
import * as assert from "uvu/assert";
import { mapSubject, schemaFor, transform } from "../support/schemas.mjs";
import { array, literal, nothing, number, object, ref, string, union } from "./consumers.mjs";
import { assertVerdicts, compile, respell, respellSet, summary } from "./consumers.mjs";
import { addEcho, createApp } from "./fastify-apps.mjs";
import { randomSchemas } from "./random-schemas.mjs";

const forFastify = (schema) => structuredClone(respell(schema, "fastify").schema);

const boolean = { type: "boolean" };
const $defs = {
  Color: { type: "string", enum: ["", "red"] },
  Level: { type: "number", enum: [0, 1] },
  Id: { type: "integer" },
  Point: object({ x: number }),
  Link: object({ next: union(ref("Link"), nothing) }),
  Json: union(string, number, boolean, nothing, array(ref("Json")), {
    type: "object",
    additionalProperties: ref("Json"),
  }),
};

/** A type, then values that must pass through a route untouched. */
const UNCHANGED = {
  "a string or null": [union(string, nothing), null, ""],
  "an enum behind a reference, or null": [union(ref("Color"), nothing), null, ""],
  "a numeric enum, or null": [union(nothing, ref("Level")), null, 0],
  "a string or a number": [union(string, number), 1, "1"],
  "an integer behind a reference, or a string": [union(ref("Id"), string), 1, "1"],
  "a boolean or a string": [union(boolean, string), true, "true"],
  "one string or several": [union(string, array(string)), "a", ["a"]],
  "one object or several": [union(ref("Point"), array(ref("Point"))), { x: 1 }, [{ x: 1 }]],
  "arrays of different items": [union(array(string), array(number)), [1], ["1"]],
  "objects with different keys": [
    union(object({ "a?": string }), object({ "a?": string, b: number })),
    { a: "", b: 1 },
  ],
  "objects with different values": [
    union(object({ v: string }), object({ v: number })),
    { v: 1 },
    { v: "1" },
  ],
  "tags of different types": [
    union(object({ v: literal("1") }), object({ v: literal(1) })),
    { v: 1 },
    { v: "1" },
  ],
  "required contents": [
    { ...array(object({ x: number, "y?": number })), contains: ref("Point") },
    [{ x: 1, y: 2 }, { x: 1 }],
  ],
  "a tuple": [{ type: "array", prefixItems: [string, number], minItems: 1, items: false }, ["a"], ["a", 1]],
  "any object": [{ type: "object" }, { a: { b: 1 } }],
  "a list that ends in null": [union(ref("Link"), nothing), { next: { next: null } }, null],
  "any JSON": [ref("Json"), null, "", 0, false, ["1"], { a: [1, { b: null }] }],
};

for (const [name, [value, ...examples]] of Object.entries(UNCHANGED)) {
  test(`${name}: valid values pass unchanged`, async () => {
    const echo = addEcho(createApp(), "/", forFastify({ ...object({ value }), $defs }));
    for (const value of examples)
      assert.equal(await echo({ value }), { status: 200, received: { value }, sent: { value } });
  });
}

test("defaults apply in tagged unions and beside null, and are reported where they cannot", async () => {
  const size = { ...number, default: 5 };
  const schema = {
    ...object({
      tagged: union(object({ kind: literal("a"), "size?": size }), object({ kind: literal("b") })),
      nullable: union(ref("Box"), nothing),
      untagged: union(object({ a: string, "size?": size }), object({ b: string })),
    }),
    default: {},
    $defs: { Box: { ...object({ "size?": size, "inner?": ref("Box") }), default: {} } },
  };
  assert.equal(summary(respell(schema, "fastify")), ["widened .untagged.size"]);
  const { received } = await addEcho(
    createApp(),
    "/",
    forFastify(schema),
  )({ tagged: { kind: "a" }, nullable: {}, untagged: { a: "" } });
  assert.equal(received, { tagged: { kind: "a", size: 5 }, nullable: { size: 5 }, untagged: { a: "" } });
});

test("a response drops undeclared keys and writes dates", async () => {
  const date = { type: "string", format: "date-time" };
  const schema = {
    ...object({
      point: union(ref("Point"), nothing),
      event: union(object({ kind: literal("a"), at: date }), object({ kind: literal("b") })),
      when: union(object({ day: number }), date),
    }),
    $defs: { Point: object({ x: number }) },
  };
  const at = new Date(0);
  const app = createApp().get("/", { schema: { response: { 200: forFastify(schema) } } }, async () => ({
    point: { x: 1, secret: 1 },
    event: { kind: "a", at, secret: 1 },
    when: at,
  }));
  const expected = { point: { x: 1 }, event: { kind: "a", at: at.toJSON() }, when: at.toJSON() };
  assert.equal((await app.inject("/")).json(), expected);
});

test("query strings are still converted", async () => {
  const paged = object({
    paged: literal(true),
    level: union(ref("Level"), nothing),
    limit: union(literal("all"), number),
  });
  const querystring = forFastify({ ...union(object({ paged: literal(false) }), paged), $defs });
  const app = createApp().get("/", { schema: { querystring } }, async (request) => request.query);
  assert.equal((await app.inject("/?paged=true&level=1&limit=20")).json(), {
    paged: true,
    level: 1,
    limit: 20,
  });
  assert.is((await app.inject("/?paged=true&level=7&limit=20")).statusCode, 400);
});

test("a query string is converted for any union of scalars, where a body keeps its strings", async () => {
  const pixels = { ...string, pattern: "^\\d+px$" };
  const schema = forFastify(
    object({
      "flag?": union(boolean, literal("auto")),
      "level?": { enum: [1, 2, "all", "2"] },
      "either?": union(boolean, number),
      "width?": union(number, pixels),
      "flags?": array(union(literal("auto"), boolean)),
    }),
  );
  const app = createApp().get("/", { schema: { querystring: schema } }, async (request) => request.query);
  const echo = addEcho(app, "/", schema);
  assert.equal((await app.inject("/?flag=true&level=1&either=false&width=5&flags=auto&flags=true")).json(), {
    flag: true,
    level: 1,
    either: false,
    width: 5,
    flags: ["auto", true],
  });
  for (const query of ["flag=yes", "level=3", "width=5em"])
    assert.is((await app.inject(`/?${query}`)).statusCode, 400);
  const body = { flag: "auto", level: "2", either: 1, width: "5px" };
  assert.equal(await echo(body), { status: 200, received: body, sent: body });
});

test("a call under headers keeps the others, and elsewhere warns if it looks like headers", async () => {
  const { diagnostics, load } = transform(
    `interface Auth { "x-api-key": string }
    export const route = { headers: schemaOf<Auth>(), body: schemaOf<{ authorization: string; amount: number }>() };
    export const open = schemaOf<Auth>({ additionalProperties: true });
    export const closed = schemaOf<Auth>();`,
    { options: { target: "fastify" } },
  );
  assert.equal(
    diagnostics.map(({ place }) => place.text.slice(place.start - 9, place.start)),
    ["closed = "],
  );
  const { headers } = load().route;
  const app = createApp().get("/", { schema: { headers } }, async (request) => request.headers.authorization);
  assert.is((await app.inject({ url: "/", headers: { "x-api-key": "k", authorization: "a" } })).body, "a");
});

test("a bigint may be null in a reply, and what Fastify cannot send is reported", async () => {
  const options = { target: "fastify" };
  const sendable = schemaFor("type Subject = { plain: bigint; nullable: (bigint | null)[] }", { options });
  const reply = { plain: 1n, nullable: [2n ** 64n, null] };
  const app = createApp().get("/", { schema: { response: { 200: sendable } } }, async () => reply);
  assert.is((await app.inject("/")).body, '{"plain":1,"nullable":[18446744073709551616,null]}');

  const unsendable = `interface Subject {
    map: Map<string, number> | null; set: ReadonlySet<string>;
    id: bigint | string; pair: [bigint]; either: { a: bigint } | { b: string };
    at: Date; day: Annotated<Date, { format: "date" }> | null; dayText: Annotated<string, { format: "date" }>;
    code: { toJSON(): string }; price: { toJSON(): string; toString(): string };
  }`;
  const uses = `export const undecided = schemaOf<Subject>();
    const reply = schemaOf<Subject>(), request = schemaOf<Subject>();
    export const route = { body: request, response: { 200: reply } };`;
  const paths = [".map", ".set", ".id", ".pair[0]", ".either.a", ".day", ".code"];
  assert.equal(
    transform(unsendable + uses, { options }).diagnostics.map(
      (it) => `${it.severity} ${it.message.split(":")[0]}`,
    ),
    ["warning", "error"].flatMap((severity) => paths.map((path) => `${severity} Subject${path}`)),
  );
  assert.equal(mapSubject(unsendable, { options: { ...options, context: "write" } }).diagnostics, []);
});

test("a reply leaves out a writeOnly member, which a request keeps", async () => {
  const { diagnostics, load } = transform(
    `/** @writeOnly */
    type Secret = string;
    interface User { name: string; login: { hash: Secret } }
    export const schema = { body: schemaOf<User>(), response: { 200: schemaOf<User[]>() } };
    const body = { content: { "text/json": { schema: schemaOf<User & { roles: Set<1> }>() } } };
    const read = schemaOf<User>({ context: "read" });
    export const undecided = () => schemaOf<User>();
    export const open = () => schemaOf<{ hash: Secret; [name: string]: string }>({ context: "read" });`,
    { options: { target: "fastify" } },
  );
  assert.is(diagnostics.length, 2);
  assert.match(diagnostics[0].message, /^User\.login\.hash: .*context: "read"/);
  assert.match(diagnostics[1].message, /\.hash: .*Close the object/);
  const app = createApp().post("/", { schema: load().schema }, async ({ body }) => [body]);
  const post = (login) => app.inject({ method: "POST", url: "/", payload: { name: "Ada", login } });
  assert.equal((await post({ hash: "x" })).json(), [{ name: "Ada", login: {} }]);
  assert.is((await post({})).statusCode, 400);
});

test("keywords and formats that ajv lacks do not stop start-up", async () => {
  const schema = object({
    mail: { ...string, format: "idn-email", "x-order": 1, $anchor: "mail", $id: "Mail" },
  });
  assert.equal(summary(respell(schema, "fastify")), ["widened .mail"]);
  assert.is((await addEcho(createApp(), "/", forFastify(schema))({ mail: "" })).status, 200);
});

test("a set works with addSchema", async () => {
  const app = createApp();
  const set = { ...$defs, List: object({ head: union(ref("Link"), nothing), data: ref("Json") }) };
  for (const schema of Object.values(respellSet(set, "fastify").schemas))
    app.addSchema(structuredClone(schema));
  const echo = addEcho(app, "/", { $ref: "List#" });
  const list = { head: { next: { next: null } }, data: [{ a: "1" }] };
  assert.equal(await echo(list), { status: 200, received: list, sent: list });
  assert.is((await echo({ head: { next: {} }, data: 1 })).status, 400);
});

test("external branches are reported, unless only null stands beside one", () => {
  const [cat, dog] = [{ $ref: "Cat" }, { $ref: "Dog" }];
  const result = respell(object({ pet: union(cat, dog), cat: union(cat, nothing) }), "fastify");
  assert.equal(summary(result), ["widened .pet", "widened .pet"]);
});

test("an untagged union too large to examine is reported", () => {
  const branches = Array.from({ length: 2100 }, (_, at) => object({ [`key${at}`]: string }));
  assert.equal(summary(respell(object({ big: { anyOf: branches } }), "fastify")), ["widened .big"]);
});

test("random schemas keep their verdicts under plain ajv, and their valid values under Fastify", async () => {
  const app = createApp();
  const routes = [...randomSchemas(50)].map(({ seed, schema, values }) => {
    const original = compile("draft-2020-12", schema);
    const accept = values.filter((value) => original(value));
    const reject = values.filter((value) => !original(value));
    assertVerdicts(compile("fastify", forFastify(schema)), { accept, reject }, `seed ${seed}`);
    return { seed, accept, echo: addEcho(app, `/${seed}`, forFastify(schema)) };
  });
  for (const { seed, accept, echo } of routes) {
    for (const value of accept)
      assert.equal(await echo(value), { status: 200, received: value, sent: value }, `seed ${seed}`);
  }
});

test.run();
