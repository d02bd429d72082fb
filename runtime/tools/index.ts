export { addToMcp, answerCalls, forAi, forAnthropic, forResponses, forRunTools } from "./adapters.js";
export { toolOf, type ToolOptions, toolsOf } from "./tool-of.js";
export type { CallOptions, JsonValue, Tool, ToolTarget } from "./types.js";
export { ValidationError } from "../validate/validation-error.js";
