import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { literal, number, object, ref, string, union } from "./consumers.mjs";
import { assertVerdicts, compileStrictly, respell } from "./consumers.mjs";

/** Serves one tool that returns its arguments, and tells whether the client takes them as its result. */
async function withEchoTool(schema, use) {
  const server = new Server({ name: "server", version: "1" }, { capabilities: { tools: {} } });
  const tools = [{ name: "echo", inputSchema: schema, outputSchema: schema }];
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools }));
  server.setRequestHandler(CallToolRequestSchema, ({ params }) => ({
    content: [],
    structuredContent: params.arguments,
  }));
  const client = new Client({ name: "client", version: "1" });
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(far), client.connect(near)]);
  try {
    assert.equal((await client.listTools()).tools, tools);
    await use((value) =>
      client.callTool({ name: "echo", arguments: value }).then(
        () => true,
        () => false,
      ),
    );
  } finally {
    await client.close();
  }
}

const tuple = (items) => ({ type: "array", prefixItems: [string], minItems: 1, items });

const TOOLS = {
  "tuples and boolean schemas": {
    schema: object({
      one: tuple(false),
      row: tuple(number),
      "some?": { ...tuple(number), contains: literal(1) },
      "any?": true,
    }),
    accept: [{ one: ["a"], row: ["a", 1], some: ["a", 1], any: null }],
    reject: [{ one: ["a", "b"], row: ["a"] }, { one: ["a"] }],
    rejectedBy2020: [
      { one: ["a"], row: ["a", "b"] },
      { one: ["a"], row: ["a"], some: ["a", 1, "b"] },
    ],
  },
  "a union at the root": {
    schema: union(object({ kind: literal("a") }), object({ kind: literal("b"), size: number })),
    accept: [{ kind: "a" }, { kind: "b", size: 1 }],
    reject: [{ kind: "b" }],
  },
  "a reference at the root": {
    schema: { ...ref("Link"), $defs: { Link: object({ "next?": ref("Link") }) } },
    accept: [{ next: { next: {} } }],
    reject: [{ next: 1 }],
  },
};

for (const [name, { schema, accept, reject, rejectedBy2020 = [] }] of Object.entries(TOOLS)) {
  test(`a client and a server agree on ${name}`, async () => {
    const result = respell(schema, "mcp");
    assert.equal(result.findings, []);
    await withEchoTool(result.schema, async (isTaken) => {
      for (const value of accept) assert.ok(await isTaken(value), JSON.stringify(value));
      for (const value of reject) assert.not.ok(await isTaken(value), JSON.stringify(value));
    });
    const declared = { $schema: "https://json-schema.org/draft/2020-12/schema", ...result.schema };
    assertVerdicts(await compileStrictly("draft-2020-12", declared), {
      accept,
      reject: [...reject, ...rejectedBy2020],
    });
  });
}

test.run();
