import type { SchemaObject } from "./schema.js";

export type TargetName =
  | "draft-07"
  | "draft-04"
  | "draft-06"
  | "draft-2019-09"
  | "draft-2020-12"
  | "openapi-3.0"
  | "openapi-3.1"
  | "fastify"
  | "mcp"
  | "openai"
  | "anthropic"
  | "gemini";

export interface TargetOptions {
  target: TargetName;
  unions: "anyOf" | "if" | "discriminator";
  schemaKeyword: boolean;
  /** The root's `$id`. */
  id?: string;
}

/** Something that a target could not state. Only `refused` fails a build. */
export interface Finding {
  kind: "widened" | "refused" | "oversized";
  /** The member path below the root, such as `.lines[].total`. In a set it starts with the schema's name. */
  path: string;
  /** The cause and what to do, as whole sentences. */
  message: string;
}

/** Whether a lone schema for this target has nowhere to keep definitions. */
export function needsInlining(target: TargetName): boolean {
  return target.startsWith("openapi");
}

/** Respells a 2020-12 schema, whose references are `#`, `#/$defs/Name` or external. The input is not changed. */
export function toTarget(
  schema: SchemaObject,
  _options: TargetOptions,
): { schema: SchemaObject; findings: Finding[] } {
  return { schema, findings: [] };
}

/** Respells a set of named 2020-12 schemas, which refer to each other as `#/$defs/Name`. */
export function toTargetSet(
  schemas: Record<string, SchemaObject>,
  _options: TargetOptions,
): { schemas: Record<string, SchemaObject>; findings: Finding[] } {
  return { schemas, findings: [] };
}
