// Starts the server as an assistant would, and calls its tools.
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

async function main(): Promise<void> {
  const client = new Client({ name: "assistant", version: "1.0.0" });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [join(__dirname, "server.js")] }),
  );
  for (const { name, description } of (await client.listTools()).tools)
    console.log(`${name}: ${description}`);

  const stay = { guest: "ada@example.com", from: "2030-05-01T14:00:00Z" };
  for (const [name, args] of [
    ["book", { ...stay, nights: 0 }],
    ["book", stay],
    ["find", { guest: stay.guest }],
  ] as const) {
    const { content, structuredContent, isError } = await client.callTool({ name, arguments: args });
    console.log(JSON.stringify({ isError, result: structuredContent ?? content }));
  }
  await client.close();
}

void main();
