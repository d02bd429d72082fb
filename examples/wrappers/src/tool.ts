import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ListToolsRequestSchema, type Tool } from "@modelcontextprotocol/sdk/types.js";
import { injected, type InjectSchema, type Json } from "schema-of";
import { validator } from "schema-of/validate";

type RunnableTool = { definition: Tool; call(input: unknown): Promise<string> };

/** Defines a tool, whose `run` gets only arguments that fit `Input`. */
export function tool<Input extends object>(
  name: string,
  description: string,
  run: (input: Json<Input>) => string | Promise<string>,
  schema?: InjectSchema<Input, { target: "mcp" }>,
): RunnableTool {
  const inputSchema = injected(schema);
  const { assert } = validator<Input>(inputSchema, { draft: "draft-2020-12", defaults: true });
  return {
    definition: { name, description, inputSchema: { ...inputSchema, type: "object" } },
    call: async (input) => run(assert(input)),
  };
}

/** A server for some tools. A failure goes back as the result, so that the model can mend its call. */
export function serve(name: string, tools: RunnableTool[]): Server {
  const server = new Server({ name, version: "1.0.0" }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: tools.map((it) => it.definition) }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }) => {
    const called = tools.find((it) => it.definition.name === params.name);
    if (!called) throw new Error(`There is no tool "${params.name}".`);
    return called.call(params.arguments ?? {}).then(
      (text) => ({ content: [{ type: "text", text }] }),
      (error) => ({ content: [{ type: "text", text: String(error) }], isError: true }),
    );
  });
  return server;
}
