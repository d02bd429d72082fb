// This file imports nothing from schema-of: the helpers' parameters ask for the schemas.
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import Fastify from "fastify";
import { post } from "./route.js";
import { serve, tool } from "./tool.js";

interface SignUp {
  /** @format email */
  email: string;
  password: string;
}

interface User {
  id: number;
  email: string;
}

interface Search {
  /** Words to look for. */
  query: string;
  /** @default 10 */
  limit?: number;
}

async function tryRoute(): Promise<void> {
  const app = Fastify();
  post<SignUp, User>(app, "/users", (body) => ({ id: 1, ...body }));

  for (const email of ["ada@example.com", "ada"]) {
    const response = await app.inject({
      method: "POST",
      url: "/users",
      payload: { email, password: "secret" },
    });
    console.log(response.statusCode, response.json().message ?? response.body);
  }
}

async function tryTool(): Promise<void> {
  const search = tool<Search>("search", "Finds books", ({ query, limit }) => `${limit} books on ${query}`);

  const client = new Client({ name: "reader", version: "1.0.0" });
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([client.connect(near), serve("library", [search]).connect(far)]);
  for (const { name, inputSchema } of (await client.listTools()).tools)
    console.log(name, JSON.stringify(inputSchema.properties?.query));
  for (const query of ["bees", 7]) {
    const { content } = await client.callTool({ name: "search", arguments: { query } });
    console.log(JSON.stringify(content));
  }
  await client.close();
}

void tryRoute().then(tryTool);
