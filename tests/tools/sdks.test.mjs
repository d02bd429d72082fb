// Whole conversations on the real SDKs. Each mock model makes a wrong call, mends it, and then answers.
import { createRequire } from "node:module";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, createProject, repository } from "../support/project.mjs";
import { rejection } from "./support.mjs";

const example = join(repository, "examples/mcp");
const paths = ["tsconfig.json", ...readdirSync(join(example, "src")).map((name) => `src/${name}`)];

/** It compiles only if each SDK's types take what the adapters give. */
const CONVERSATIONS = `
import Anthropic from "@anthropic-ai/sdk";
import { generateText, stepCountIs } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import OpenAI from "openai";
import { answerCalls, forAi, forAnthropic, forResponses, forRunTools, toolOf, toolsOf } from "schema-of/tools";
import { Desk } from "./desk.js";

type Fetch = typeof fetch;
const messages = [{ role: "user" as const, content: "Book." }];

/** Fails. */
function crash(signal: AbortSignal): void { throw new RangeError("full, " + signal.aborted); }
const openAiTools = () => [...toolsOf(new Desk(), { target: "openai" }), toolOf(crash, { target: "openai" })];

export function runTools(fetch: Fetch) {
  const { chat } = new OpenAI({ apiKey: "none", fetch });
  return chat.completions.runTools({ model: "mock", messages, tools: forRunTools(openAiTools()) }).finalContent();
}

export async function responses(fetch: Fetch) {
  const client = new OpenAI({ apiKey: "none", fetch });
  const tools = openAiTools();
  let response = await client.responses.create({ model: "mock", input: "Book.", tools: forResponses(tools) });
  for (let input; (input = await answerCalls(tools, response.output)).length > 0; )
    response = await client.responses.create({ model: "mock", input, tools: forResponses(tools), previous_response_id: response.id });
  return response.output_text;
}

export async function toolRunner(fetch: Fetch) {
  const tools = forAnthropic(toolsOf(new Desk(), { target: "anthropic" }));
  const { beta } = new Anthropic({ apiKey: "none", fetch });
  return (await beta.messages.toolRunner({ model: "mock", max_tokens: 1, messages, tools })).content;
}

export async function ai(doGenerate: (request: object) => Promise<never>) {
  const model = new MockLanguageModelV3({ doGenerate });
  return (await generateText({ model, messages, tools: forAi(toolsOf(new Desk())), stopWhen: stepCountIs(5) })).text;
}

export const twice = () => forAi([...openAiTools(), ...openAiTools()]);
`;

const project = createProject(
  {
    ...Object.fromEntries(paths.map((path) => [path, readFileSync(join(example, path))])),
    "src/conversations.ts": CONVERSATIONS,
  },
  {
    compiler: "7",
    packages: [
      "@anthropic-ai/sdk",
      "@modelcontextprotocol/sdk",
      "@modelcontextprotocol/server",
      "@types/node",
      "ai",
      "openai",
    ],
  },
);
const build = project.node([COMMAND, "build"]);
const conversations = () => createRequire(project.path("package.json"))("./dist/conversations.js");

const STAY = { guest: "ada@example.com", from: "2030-05-01T14:00:00Z" };
const BOOKED = {
  id: 1,
  guest: STAY.guest,
  from: "2030-05-01T14:00:00.000Z",
  nights: 2,
  extras: ["breakfast"],
};
const ADVICE = "Wrong arguments for book. Correct them, and call it again.\n#/nights: must be at least 1";

/** Stands for `fetch`: gives each reply in turn, and keeps the requests. */
function mockApi(replies) {
  const requests = [];
  const fetch = async (_url, { body }) => Response.json(replies[requests.push(JSON.parse(body)) - 1]);
  return { fetch, requests };
}

function assertAnswers([refusal, result]) {
  assert.match(refusal, ADVICE);
  assert.equal(typeof result === "string" ? JSON.parse(result) : result, BOOKED);
}

test("the example and the conversations build without a warning", () => {
  assert.equal([build.status, build.output], [0, ""]);
});

test("the example's server answers the real client over standard input and output", () => {
  const { status, stdout, output } = project.node(["dist/main.js"]);
  assert.is(status, 0, output);
  const [book, find, ...lines] = stdout.trim().split("\n");
  assert.equal([book, find], ["book: Books a room.", "find: Lists the bookings of a guest."]);
  const [refused, booked, found] = lines.map((line) => JSON.parse(line));
  assert.is(refused.isError, true);
  assertAnswers([refused.result[0].text, booked.result]);
  assert.equal(JSON.parse(found.result[0].text), [BOOKED]);
});

const chatCall = (name, args) => {
  const call = { id: "call", type: "function", function: { name, arguments: JSON.stringify(args) } };
  return { choices: [{ finish_reason: "tool_calls", message: { role: "assistant", tool_calls: [call] } }] };
};

test("OpenAI's runTools", async () => {
  const { fetch, requests } = mockApi([
    chatCall("book", { ...STAY, nights: 0 }),
    chatCall("book", { ...STAY, nights: null }),
    { choices: [{ finish_reason: "stop", message: { role: "assistant", content: "Done." } }] },
  ]);
  assert.is(await conversations().runTools(fetch), "Done.");
  const { name, description, strict, parameters } = requests[0].tools[0].function;
  assert.equal([name, description, strict], ["book", "Books a room.", true]);
  assert.equal(parameters.required, ["guest", "from", "nights"]);
  assertAnswers(requests.slice(1).map(({ messages }) => messages.at(-1).content));

  const crashed = conversations().runTools(mockApi([chatCall("crash", {})]).fetch);
  assert.match((await rejection(crashed)).message, "full, false");
});

test("OpenAI's Responses API", async () => {
  const calling = (name, args) => ({ type: "function_call", call_id: name, name, arguments: args });
  const reply = (...output) => ({ id: "reply", object: "response", output });
  const { fetch, requests } = mockApi([
    reply(
      { type: "reasoning" },
      calling("book", JSON.stringify({ ...STAY, nights: 0 })),
      calling("sell", "{}"),
      calling("find", "{"),
    ),
    reply(calling("book", JSON.stringify({ ...STAY, nights: null }))),
    reply({ type: "message", content: [{ type: "output_text", text: "Done." }] }),
  ]);
  assert.is(await conversations().responses(fetch), "Done.");
  const { type, name, strict } = requests[0].tools[0];
  assert.equal([type, name, strict], ["function", "book", true]);
  assertAnswers(requests.slice(1).map(({ input }) => input[0].output));
  const [, unknown, broken] = requests[1].input;
  const output = 'There is no tool "sell". Call one of book, find, crash.';
  assert.equal(unknown, { type: "function_call_output", call_id: "sell", output });
  assert.match(broken.output, "must be a JSON object");
});

test("Anthropic's tool runner", async () => {
  const reply = (stop_reason, block) => ({ role: "assistant", stop_reason, content: [block], usage: {} });
  const using = (id, input) => reply("tool_use", { type: "tool_use", id, name: "book", input });
  const done = { type: "text", text: "Done." };
  const { fetch, requests } = mockApi([
    using("a", { ...STAY, nights: 0 }),
    using("b", STAY),
    reply("end_turn", done),
  ]);
  assert.equal(await conversations().toolRunner(fetch), [done]);
  const [{ input_schema, ...listed }] = requests[0].tools;
  assert.equal(listed, { type: "custom", name: "book", description: "Books a room.", strict: true });
  assert.equal(input_schema.required, ["guest", "from"]);
  const results = requests.slice(1).map(({ messages }) => messages.at(-1).content[0]);
  assert.equal(
    results.map((result) => result.is_error),
    [true, undefined],
  );
  assertAnswers(results.map(({ content }) => content));
});

test("the ai package", async () => {
  const calling = (toolCallId, args) => ({
    type: "tool-call",
    toolCallId,
    toolName: "book",
    input: JSON.stringify(args),
  });
  const replies = [calling("a", { ...STAY, nights: 0 }), calling("b", STAY), { type: "text", text: "Done." }];
  const requests = [];
  const text = await conversations().ai(async (request) => {
    const part = replies[requests.push(request) - 1];
    const finishReason = { unified: part.type === "text" ? "stop" : "tool-calls" };
    return { content: [part], finishReason, usage: { inputTokens: {}, outputTokens: {} }, warnings: [] };
  });
  assert.is(text, "Done.");
  assert.equal(requests[0].tools[0].inputSchema.required, ["guest", "from"]);
  assertAnswers(requests.slice(1).map(({ prompt }) => prompt.at(-1).content[0].output.value));
});

test("two tools of one name are refused, since an SDK would keep one", () => {
  assert.throws(conversations().twice, /Two tools are named "book"/);
});

test.run();
