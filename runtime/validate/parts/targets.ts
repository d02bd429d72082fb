import type { SchemaObject } from "../../schema/schema.js";
import type { PassContext } from "../../targets/pass.js";

/** Writes a 2020-12 schema for any target, as `jsonSchema: "all"` asks. Node loads the targets on first use. */
export function otherTargets(
  document: SchemaObject,
  name: string,
  report: PassContext["report"],
): SchemaObject {
  const { TARGET_NAMES, toTarget } =
    require("../../targets/index.js") as typeof import("../../targets/index.js");
  const target = TARGET_NAMES.find((known) => known === name);
  if (!target) {
    report("refused", `Use one of ${TARGET_NAMES.join(", ")}.`);
    return document;
  }
  const { schema, findings } = toTarget(document, { target, unions: "anyOf", schemaKeyword: true });
  for (const { kind, message } of findings) report(kind, message);
  return schema;
}
