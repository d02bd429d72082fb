export { addToMcp, answerCalls, forAi, forAnthropic, forResponses, forRunTools } from "./adapters.js";
export type {
  AiTool,
  AnthropicTool,
  FunctionCallOutput,
  McpServerLike,
  OpenAiFunction,
  RunnableTool,
} from "./adapters.js";
export { toolOf, type ToolOptions, toolsOf } from "./tool-of.js";
export type { CallOptions, JsonValue, ObjectSchema, Signal, Tool, ToolTarget } from "./types.js";
export { ValidationError } from "../validate/validation-error.js";
