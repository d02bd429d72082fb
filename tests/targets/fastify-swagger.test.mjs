import swagger from "@fastify/swagger";
import { validate } from "@readme/openapi-parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { swaggerOptions } from "../../dist/runtime/fastify/index.js";
import { caseNames, openCases } from "../support/cases.mjs";
import {
  array,
  assertVerdicts,
  compile,
  literal,
  number,
  object,
  ref,
  respell,
  respellSet,
  string,
  union,
} from "./consumers.mjs";
import { createApp } from "./fastify-apps.mjs";
import { compileComponent } from "./openapi-documents.mjs";
import { randomSchemas } from "./random-schemas.mjs";

const VERSIONS = { "openapi-3.0": "3.0.3", "openapi-3.1": "3.1.0" };
const forFastify = (schema, options) => structuredClone(respell(schema, "fastify", options).schema);

/** The document of an app that has a route for each schema, after a validator has accepted it. */
async function documentOf(target, routes, { shared = [], options = swaggerOptions } = {}) {
  const app = createApp();
  await app.register(swagger, { openapi: { openapi: VERSIONS[target] }, ...options });
  // Other tests run requests. Compiling these schemas would take most of the time here.
  app.setValidatorCompiler(() => () => true).setSerializerCompiler(() => JSON.stringify);
  for (const schema of shared) app.addSchema(structuredClone(schema));
  routes.forEach((schema, at) => app.post(`/${at}`, { schema }, () => {}));
  await app.ready();
  const document = JSON.parse(JSON.stringify(app.swagger()));
  const result = await validate(structuredClone(document), { resolve: { external: false } });
  assert.ok(result.valid, `${target}: ${JSON.stringify(result.errors)?.slice(0, 2000)}`);
  return document;
}

const bodyOf = (document, at) => document.paths[`/${at}`].post.requestBody.content["application/json"].schema;
const checkerOf = (target, document, at) =>
  compileComponent(target, { ...document.components.schemas, Body: bodyOf(document, at) }, "Body");

const cases = openCases();

for (const target of Object.keys(VERSIONS)) {
  test(`${target}: every case gives a valid document, which accepts what the type does`, async () => {
    // @fastify/swagger throws on a member named `$id` or `$ref`, and loses one named `__proto__`.
    const loaded = caseNames
      .filter((name) => !name.startsWith("property-names"))
      .map((name) => ({ name, ...cases.load(name, { target: "fastify" }) }));
    const document = await documentOf(
      target,
      loaded.map(({ schema }) => ({ body: schema, response: { 200: schema } })),
    );
    loaded.forEach(({ name, accept }, at) =>
      assertVerdicts(checkerOf(target, document, at), { accept }, name),
    );
  });

  test(`${target}: random routes that use the same names keep their own definitions`, async () => {
    const random = [...randomSchemas(40)];
    const document = await documentOf(
      target,
      random.map(({ schema }) => ({ body: forFastify(schema) })),
    );
    random.forEach(({ seed, schema, values }, at) => {
      const [original, check] = [compile("draft-2020-12", schema), checkerOf(target, document, at)];
      const isExact = !(target === "openapi-3.0" ? /prefixItems|patternP/ : /patternP/).test(
        JSON.stringify(schema),
      );
      for (const value of values)
        if (isExact || original(value)) assert.is(check(value), original(value), `seed ${seed}`);
    });
  });
}

const SHAPE = union(
  object({ kind: literal("a"), "size?": number }),
  object({ kind: literal("b"), name: string }),
);

test("a tagged union is listed as its branches, in a shared schema and as parameters", async () => {
  const { schemas } = respellSet({ Shape: SHAPE, Tree: object({ kids: array(ref("Tree")) }) }, "fastify");
  const routes = [{ body: { $ref: "Shape#" }, querystring: forFastify(SHAPE) }];
  const { components, paths } = await documentOf("openapi-3.0", routes, { shared: Object.values(schemas) });
  assert.equal(Object.keys(components.schemas), ["Shape", "Tree"]);
  assert.equal(
    components.schemas.Shape.anyOf.map(({ properties }) => properties.kind.enum),
    [["a"], ["b"]],
  );
  assert.equal(
    paths["/0"].post.parameters.map(({ name, required }) => [name, required]),
    [
      ["kind", true],
      ["size", false],
      ["name", false],
    ],
  );
});

test("a root with an id may refer to itself", async () => {
  const body = forFastify(object({ kids: array({ $ref: "#" }) }), { id: "Tree" });
  const document = await documentOf("openapi-3.0", [{ body }]);
  assertVerdicts(checkerOf("openapi-3.0", document, 0), {
    accept: [{ kids: [{ kids: [] }] }],
    reject: [{ kids: [{}] }],
  });
});

test("a type that is used twice needs no options", async () => {
  const line = {
    ...object({ from: ref("Point"), to: ref("Point") }),
    $defs: { Point: object({ x: number }) },
  };
  const document = await documentOf("openapi-3.0", [{ body: forFastify(line, { refs: "auto" }) }], {
    options: {},
  });
  assert.equal(bodyOf(document, 0).properties.to, line.$defs.Point);
});

test.run();
