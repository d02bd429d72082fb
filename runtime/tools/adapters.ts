// A list of tools in the shape that each SDK wants. The shapes are spelled out, so that we depend on no SDK.
/* eslint-disable @typescript-eslint/no-explicit-any -- each SDK has types of its own for schemas */
import { ValidationError } from "../validate/validation-error.js";
import type { CallOptions, ObjectSchema, Signal, Tool } from "./types.js";

type Tools = readonly Tool[];

/** Lists are often joined, and an SDK would keep only the last tool of a name. */
function distinct(tools: Tools): Tools {
  const names = new Set<string>();
  for (const { name } of tools) {
    if (names.has(name)) throw new TypeError(`Two tools are named "${name}". Rename one, or leave it out.`);
    names.add(name);
  }
  return tools;
}

function asText(result: unknown): string {
  return typeof result === "string" ? result : JSON.stringify(result);
}

/** A refusal of the arguments, in words that a model can act on. */
class WrongArguments extends Error {
  constructor({ name }: Tool, cause: ValidationError) {
    super(`Wrong arguments for ${name}. Correct them, and call it again.\n${cause.message}`, { cause });
  }
}

/** For the SDKs that show the model the message of whatever a tool throws. */
async function run(tool: Tool, args: unknown, options: CallOptions): Promise<unknown> {
  try {
    return await tool.call(args, options);
  } catch (error) {
    throw error instanceof ValidationError ? new WrongArguments(tool, error) : error;
  }
}

/** For OpenAI's, where a throw ends the conversation. The function's own errors still do. */
async function answer(tool: Tool, args: unknown, options: CallOptions): Promise<string> {
  try {
    return asText(await run(tool, args, options));
  } catch (error) {
    if (error instanceof WrongArguments) return error.message;
    throw error;
  }
}

/** A Standard Schema that lists `schema` and passes every value on, since `call` does the checking. */
function listing(schema: ObjectSchema): object {
  const give = () => schema;
  const validate = (value: unknown) => ({ value });
  return {
    "~standard": { version: 1, vendor: "schema-of", validate, jsonSchema: { input: give, output: give } },
  };
}

export interface McpServerLike {
  registerTool(name: string, config: any, handler: (...args: any[]) => any): unknown;
}

/** Registers tools on an `McpServer` of `@modelcontextprotocol/server`, and gives the server back. */
export function addToMcp<Server extends McpServerLike>(server: Server, tools: Tools): Server {
  for (const tool of distinct(tools)) {
    const { name, description, inputSchema } = tool;
    const outputSchema = tool.outputSchema?.type === "object" ? listing(tool.outputSchema) : undefined;
    const handle = async (args: unknown, { mcpReq }: { mcpReq: { signal: Signal } }) => {
      const result = await run(tool, args, { signal: mcpReq.signal });
      const content = [{ type: "text", text: asText(result) }];
      return outputSchema ? { content, structuredContent: result } : { content };
    };
    server.registerTool(name, { description, inputSchema: listing(inputSchema), outputSchema }, handle);
  }
  return server;
}

export interface AiTool {
  description: string;
  inputSchema: any;
  strict?: boolean;
  execute(args: unknown, options: { abortSignal?: Signal | undefined }): Promise<unknown>;
}

/** The mark of what `jsonSchema()` of `ai` gives. From a Standard Schema it would close every open object. */
const AI_SCHEMA = Symbol.for("vercel.ai.schema");

/** For `tools` in `generateText` and `streamText` of the `ai` package. */
export function forAi(tools: Tools): Record<string, AiTool> {
  const convert = (tool: Tool): AiTool => ({
    description: tool.description,
    inputSchema: { [AI_SCHEMA]: true, jsonSchema: tool.inputSchema, validate: undefined },
    ...((tool.target === "openai" || tool.target === "anthropic") && { strict: true }),
    execute: (args, { abortSignal }) => run(tool, args, { signal: abortSignal }),
  });
  return Object.fromEntries(distinct(tools).map((tool) => [tool.name, convert(tool)]));
}

export interface OpenAiFunction {
  name: string;
  description: string;
  parameters: any;
  strict: boolean;
}

function openAiFunction({ name, description, inputSchema, target }: Tool): OpenAiFunction {
  return { name, description, parameters: inputSchema, strict: target === "openai" };
}

export interface RunnableTool {
  type: "function";
  function: OpenAiFunction & {
    function(args: string, runner: { controller: { signal: Signal } }): Promise<string>;
  };
}

/** For `tools` in OpenAI's `chat.completions.runTools`. */
export function forRunTools(tools: Tools): RunnableTool[] {
  return distinct(tools).map((tool) => ({
    type: "function",
    function: {
      ...openAiFunction(tool),
      function: (args, { controller }) => answer(tool, args, { signal: controller.signal }),
    },
  }));
}

/** For `tools` in OpenAI's `responses.create`. `answerCalls` runs what the model then asks for. */
export function forResponses(tools: Tools): (OpenAiFunction & { type: "function" })[] {
  return distinct(tools).map((tool) => ({ type: "function", ...openAiFunction(tool) }));
}

interface FunctionCall {
  type: "function_call";
  call_id: string;
  name: string;
  arguments: string;
}

export interface FunctionCallOutput {
  type: "function_call_output";
  call_id: string;
  output: string;
}

/** Runs the function calls in a response's `output`, in order, and gives the `input` of the next request. */
export async function answerCalls(
  tools: Tools,
  output: readonly { type?: string | null | undefined }[],
  options: CallOptions = {},
): Promise<FunctionCallOutput[]> {
  const calls = output.filter((item): item is FunctionCall => item.type === "function_call");
  const byName = new Map(distinct(tools).map((tool) => [tool.name, tool]));
  const answers: FunctionCallOutput[] = [];
  for (const { call_id, name, arguments: args } of calls) {
    const tool = byName.get(name);
    const text = tool
      ? await answer(tool, args, options)
      : `There is no tool ${JSON.stringify(name)}. Call one of ${[...byName.keys()].join(", ")}.`;
    answers.push({ type: "function_call_output", call_id, output: text });
  }
  return answers;
}

export interface AnthropicTool {
  type: "custom";
  name: string;
  description: string;
  input_schema: ObjectSchema;
  strict?: boolean;
  parse(args: unknown): unknown;
  run(args: unknown, context?: CallOptions): Promise<string>;
}

/** For `tools` in Anthropic's `beta.messages.toolRunner`. */
export function forAnthropic(tools: Tools): AnthropicTool[] {
  return distinct(tools).map((tool) => ({
    type: "custom",
    name: tool.name,
    description: tool.description,
    input_schema: tool.inputSchema,
    ...(tool.target === "anthropic" && { strict: true }),
    parse: (args) => args,
    run: async (args, context) => asText(await run(tool, args, { signal: context?.signal })),
  }));
}
