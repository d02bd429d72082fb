// The schemas that a model reads. They are those of the tool's validators, respelled for its API.
import type { SchemaObject } from "../../../runtime/schema/schema.js";
import { toTarget } from "../../../runtime/targets/index.js";
import type { ObjectSchema, ToolTarget } from "../../../runtime/tools/types.js";
import { prepare } from "../../../runtime/validate/load/prepare.js";
import { publish } from "../../../runtime/validate/standard/publish.js";
import { Code, type Diagnostic, fail } from "../../diagnostics.js";
import { pathsOf } from "../validators/member-paths.js";
import { FINDINGS } from "../schemas.js";

/** A validator's schema without its marks, and without the members that a context leaves out. */
function published(schema: SchemaObject, label: string, context?: "read"): SchemaObject {
  const { bundle } = prepare(schema, { context });
  for (const [node, path] of pathsOf(bundle, label)) {
    if (node["~binary"])
      fail(Code.noJsonForm, `${path}: a file has no JSON form. Use a string, or give a codec.`);
  }
  return publish(bundle, "draft-2020-12", {}, {});
}

const respelled = (schema: SchemaObject, target: ToolTarget) =>
  toTarget(schema, { target, unions: "anyOf", schemaKeyword: false });

export function inputSchemaOf(
  checked: SchemaObject,
  label: string,
  target: ToolTarget,
): { schema: ObjectSchema; diagnostics: Diagnostic[] } {
  const { schema, findings } = respelled(published(checked, label), target);
  // What the API cannot enforce, `call` does.
  const diagnostics = findings
    .filter(({ kind }) => kind !== "widened")
    .map(({ kind, path, message }): Diagnostic => {
      const { level, code } = FINDINGS[kind];
      return { severity: level, code, message: `${label}${path}: ${message}` };
    });
  // Gemini takes any root in an answer, but wants a tool's to say that it is an object.
  return { schema: { type: "object", ...schema } as ObjectSchema, diagnostics };
}

/** The strict APIs have no say in a result, so for them it is spelled as for MCP. */
export function outputSchemaOf(
  checked: SchemaObject,
  label: string,
  target: ToolTarget,
): ObjectSchema | undefined {
  const { schema, findings } = respelled(
    published(checked, label, "read"),
    target === "gemini" ? target : "mcp",
  );
  return findings.some(({ kind }) => kind === "refused") ? undefined : (schema as ObjectSchema);
}
