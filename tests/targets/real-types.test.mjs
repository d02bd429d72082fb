// Large published types, from their declarations to the consumers of each target.
import { parse } from "acorn";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, transformFile } from "../support/schemas.mjs";
import { ajvFor, compile } from "./consumers.mjs";
import { addEcho, createApp } from "./fastify-apps.mjs";
import { assertValidDocument, compileComponent, OPENAPI } from "./openapi-documents.mjs";

const require = createRequire(import.meta.url);

const project = openProject(
  {
    "src/webhooks.ts": `
      import type { WebhookEvent, IssuesEvent } from "@octokit/webhooks-types";
      import { schemasOf } from "schema-of";
      export const result = schemasOf<{ WebhookEvent: WebhookEvent; IssuesEvent: IssuesEvent }>();`,
    "src/estree.ts": `
      import type { Program } from "estree";
      import { schemaOf } from "schema-of";
      export const result = schemaOf<Program>();`,
  },
  { packages: ["@octokit/webhooks-types", "@types/estree"] },
);

function generate(file, options) {
  const { diagnostics, load } = transformFile(project, `src/${file}.ts`, options);
  assert.equal(
    diagnostics.filter(({ severity }) => severity === "error"),
    [],
  );
  return load().result;
}

const events = require("@octokit/webhooks-examples").find(({ name }) => name === "issues").examples;
const verdictsOf = (check) => events.map((event) => check(event));

let expected;

test("the webhook types work as a set with addSchema", () => {
  const ajv = ajvFor("draft-07", { inlineRefs: false }).addSchema(Object.values(generate("webhooks", {})));
  expected = verdictsOf(ajv.getSchema("IssuesEvent"));
  // Some of the published examples do not fit the published types.
  assert.ok(expected.includes(true) && expected.includes(false));
});

for (const target of OPENAPI) {
  for (const unions of ["anyOf", "discriminator"]) {
    test(`the webhook types are a valid ${target} document with ${unions}`, async () => {
      const schemas = generate("webhooks", { target, unions });
      await assertValidDocument(target, schemas);
      assert.equal(verdictsOf(compileComponent(target, schemas, "IssuesEvent")), expected);
      if (unions === "discriminator")
        assert.is(schemas.IssuesEvent.discriminator.mapping.opened, "#/components/schemas/IssuesOpenedEvent");
    });
  }
}

test("webhook events pass through a Fastify route unchanged", async () => {
  const app = createApp();
  for (const schema of Object.values(generate("webhooks", { target: "fastify" }))) app.addSchema(schema);
  const echo = addEcho(app, "/", { $ref: "IssuesEvent#" });
  for (const event of events.filter((_, at) => expected[at]))
    assert.equal(await echo(event), { status: 200, received: event, sent: event });
});

test("every union style takes a real syntax tree, and finds a fault deep in it", () => {
  const source = readFileSync(new URL("random-schemas.mjs", import.meta.url), "utf8");
  const text = JSON.stringify(parse(source, { ecmaVersion: "latest", sourceType: "module" }));
  for (const unions of ["anyOf", "if", "discriminator"]) {
    const check = compile("draft-07", generate("estree", { unions, additionalProperties: true }));
    assert.ok(check(JSON.parse(text)), unions);
    assert.not.ok(check(JSON.parse(text.replace('"operator":">>>"', '"operator":"?"'))), unions);
  }
});

test.run();
