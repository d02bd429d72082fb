import type { JsonValue } from "../schema/schema.js";

export type { JsonValue };

/** The platform's `AbortSignal`, spelled so that a project without its typings still compiles. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } }
  ? Instance
  : never;

export type ToolTarget = "mcp" | "openai" | "anthropic" | "gemini";

export type ObjectSchema = {
  [keyword: string]: unknown;
  type: "object";
  properties?: Record<string, object>;
  required?: string[];
};

export interface CallOptions {
  /** Goes to the function's `AbortSignal` parameter. */
  signal?: Signal | null | undefined;
}

/** A function, as a model sees and calls it. */
export interface Tool {
  name: string;
  /** Empty if the function has no doc comment. */
  description: string;
  /** The API that the schemas are spelled for. */
  target: ToolTarget;
  inputSchema: ObjectSchema;
  /** Absent for a result that is no object. Only under `gemini` can it describe any result. */
  outputSchema?: ObjectSchema;
  /**
   * Runs the function on the model's arguments, which may be JSON text, and gives its result as JSON.
   * Wrong arguments reject with a `ValidationError`, and the function does not run.
   */
  call(args?: unknown, options?: CallOptions): Promise<JsonValue>;
}
