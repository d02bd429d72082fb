import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject, repository } from "../support/project.mjs";

function assertCompiles(source, settings) {
  const project = createProject({ "src/main.ts": source }, settings);
  const { status, output } = project.node(["node_modules/typescript/bin/tsc", "--noEmit"]);
  assert.equal({ status, output }, { status: 0, output: "" });
}

const MEANINGS = `import { type Annotated, type Json, type Schema, schemaOf, schemasOf } from "schema-of";
import { defineConfig } from "schema-of/config";
import { validatorOf } from "schema-of/validate";
type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? true : false) : false;
const same = <A, B>(_: Same<A, B>) => {};

interface Tree { at: Date; children: Tree[] }
interface StoredTree { at: string; children: StoredTree[] }
same<Json<Tree>, StoredTree>(true);
same<Json<[bigint, Set<RegExp>]>, [number, string[]]>(true);
same<Json<Map<string, { toJSON(): 1 }>>, Record<string, 1>>(true);
same<Json<{ toJSON(): 1; toJSON(options: { exact: true }): 2 }>, 1>(true);
same<Json<{ toJSON(): 1; toJSON(key: string): 2; toJSON(digits: number): 3 }>, 2>(true);
same<Json<{ toJSON(digits: number): 1 }>, 1>(true);
same<Json<{ a?: string; run(): void }>, { a?: string }>(true);

export const email: Annotated<string, { format: "email" }> = "plain text is fine";
export const text: string = email;

const typeOf = <T>(schema: Schema<T>) => schema as unknown as T;
const kept = typeOf(schemaOf<Tree>({ refs: "all" }));
const changed = typeOf(schemaOf<Tree>({ nullableByDefault: true }));
const named = typeOf(schemasOf<{ Tree: Tree }>().Tree);
same<typeof kept, Tree>(true);
same<typeof changed, unknown>(true);
same<typeof named, Tree>(true);

// Declaration files must be able to name these.
export default defineConfig({});
export const standard = validatorOf<Tree>()["~standard"];

// @ts-expect-error
export const other: Schema<string> = schemaOf<Tree>();
// @ts-expect-error
schemaOf<Tree>({ target: "draft-08" });
`;

for (const compiler of ["4.9", "5.9", "7"]) {
  test(`Json, Schema and Annotated mean what they say on ${compiler}`, () => {
    assertCompiles(MEANINGS, { compiler, compilerOptions: { declaration: true } });
  });
}

const STRICTEST = {
  skipLibCheck: false,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noFallthroughCasesInSwitch: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  isolatedModules: true,
};

for (const compiler of ["4.9", "7"]) {
  test(`the declarations of every entry compile under every strict flag on ${compiler}`, () => {
    const { exports } = JSON.parse(readFileSync(`${repository}/package.json`, "utf8"));
    const entries = Object.keys(exports).filter((entry) => !/\*|\.json$/.test(entry));
    const source = entries.map(
      (entry, at) => `export type Entry${at} = typeof import("schema-of${entry.slice(1)}");`,
    );
    assertCompiles(source.join("\n"), { compiler, compilerOptions: STRICTEST });
  });
}

test("ajv, Fastify and the SDKs take a schema without a cast", () => {
  const source = `import type Anthropic from "@anthropic-ai/sdk";
import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { Ajv } from "ajv";
import { fastify } from "fastify";
import type OpenAI from "openai";
import { schemaOf } from "schema-of";

interface Query { text: string }
new Ajv().compile(schemaOf<Query>());
new Ajv().compile<Query[]>(schemaOf<Query[]>());
fastify().post("/", { schema: { body: schemaOf<Query>({ target: "fastify" }) } }, () => "");
export const mcp: Tool = { name: "find", inputSchema: schemaOf<Query>({ target: "mcp" }) };
export const claude: Anthropic.Tool = { name: "find", input_schema: schemaOf<Query>({ target: "anthropic" }) };
export const gpt: OpenAI.FunctionDefinition = { name: "find", parameters: schemaOf<Query>({ target: "openai" }) };
`;
  const packages = [
    "@anthropic-ai/sdk",
    "@modelcontextprotocol/sdk",
    "ajv",
    "fastify",
    "openai",
    "@types/node",
  ];
  assertCompiles(source, { compiler: "7", packages, compilerOptions: { types: ["node"] } });
});

test.run();
