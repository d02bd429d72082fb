// Every case, from TypeScript source to a validator's verdicts.
import { transformJSONSchema } from "@anthropic-ai/sdk/lib/transform-json-schema";
import { toStrictJsonSchema } from "openai/lib/transform";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { TARGET_NAMES } from "../../dist/runtime/targets/index.js";
import { validator } from "../../dist/runtime/validate/index.js";
import { caseNames, openCases } from "../support/cases.mjs";
import { assertVerdicts, compile, compileStrictly, DRAFTS, UNIONS } from "./consumers.mjs";
import { addEcho, createApp } from "./fastify-apps.mjs";
import { assertValidDocument, OPENAPI } from "./openapi-documents.mjs";

const cases = openCases();

/** Many settings give the same schema, which is judged once. */
function distinctResults(name, target, allUnions = UNIONS) {
  const results = new Map();
  for (const refs of ["auto", "all", "inline"]) {
    for (const unions of allUnions) {
      const result = cases.load(name, { target, refs, unions });
      const label = `${target}, refs ${refs}, unions ${unions}`;
      const isOfNativeType = ({ message }) =>
        target === "fastify" && / a (Map|Set|bigint)\b|calls toJSON/.test(message);
      assert.equal(
        result.diagnostics.filter((it) => !isOfNativeType(it)),
        [],
        label,
      );
      results.set(JSON.stringify(result.schema), { ...result, label });
    }
  }
  return results.values();
}

/** Fastify refuses this key, OpenAI's SDK loses it, and ajv sees it only through a pattern. */
const lacksProtoKey = (value) => !JSON.stringify(value).includes('"__proto__"');

for (const name of caseNames) {
  test(`${name} on every draft`, async () => {
    for (const draft of DRAFTS) {
      for (const { schema, label, ...verdicts } of distinctResults(name, draft)) {
        assertVerdicts(compile(draft, schema), verdicts, `ajv, ${label}:`);
        // To hyperjump, a format is only an annotation.
        const butForFormats = compile(draft, schema, { validateFormats: false });
        const reject = verdicts.reject.filter((value) => !butForFormats(value));
        assertVerdicts(await compileStrictly(draft, schema), { ...verdicts, reject }, `hyperjump, ${label}:`);
      }
    }
  });

  test(`${name} means the same to our validator under every target, with RE2 too`, () => {
    // The openai target changes the values: it wants a null for each optional member.
    for (const target of TARGET_NAMES.filter((it) => it !== "openai")) {
      const { schema, accept, reject, diagnostics } = cases.load(name, { target, schemaKeyword: false });
      if (diagnostics.length > 0) continue;
      const check = validator(schema, { regex: /04|2020/.test(target) ? "re2" : "native" });
      assertVerdicts((value) => check.is(value), { accept, reject }, `${target}:`);
    }
  });

  test(`${name} in Fastify`, async () => {
    for (const { schema, label, accept, reject } of distinctResults(name, "fastify", ["anyOf"])) {
      assertVerdicts(compile("fastify", schema), { accept, reject }, `${label}:`);
      const echo = addEcho(createApp(), "/", schema);
      for (const value of accept.filter(lacksProtoKey))
        assert.equal(await echo(value), { status: 200, received: value, sent: value }, label);
    }
  });

  test(`${name} for OpenAPI and the LLM APIs`, async () => {
    for (const target of [...OPENAPI, "mcp", "anthropic", "gemini", "openai"]) {
      const { schema, accept, reject, diagnostics } = cases.load(name, { target });
      if (!schema) {
        for (const { message } of diagnostics) assert.match(message, /target|schemasOf/);
        continue;
      }
      if (target === "openai") {
        if (lacksProtoKey(schema)) assert.equal(toStrictJsonSchema(schema), schema);
        continue;
      }
      if (OPENAPI.includes(target)) await assertValidDocument(target, { Subject: schema });
      const sent = target === "anthropic" ? transformJSONSchema(schema) : schema;
      const isExact = diagnostics.length === 0;
      const narrows = diagnostics.some(({ message }) => message.includes("only closed objects"));
      const verdicts = {
        accept: narrows ? [] : accept.filter(lacksProtoKey),
        reject: isExact ? reject.filter(lacksProtoKey) : [],
      };
      assertVerdicts(compile(target, sent, { strict: false }), verdicts, `${target}:`);
    }
  });
}

test.run();
