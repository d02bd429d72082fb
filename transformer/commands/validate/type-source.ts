import type { ValidatorOptions } from "../../../runtime/validate/index.js";
import { DiagnosticError } from "../../diagnostics.js";
import { isFile, toFileName } from "../../hosts/project/paths.js";
import { Workspace, type WorkspaceSettings } from "../../hosts/project/workspace.js";
import { noSuchFile } from "../generate/files.js";
import { requireType } from "../generate/selection.js";
import { schemaOfType } from "../generate/types.js";
import type { SchemaSource } from "./schema-source.js";

/** Self-contained whatever the project's options are, unless the flags themselves say otherwise. */
const SPELLING = { target: "draft-2020-12", refs: "auto", refPrefix: "", unions: "anyOf" };

/** The targets whose schemas do not say which dialect they are in, and are not in draft-07. */
const DIALECTS: Record<string, ValidatorOptions["draft"]> = {
  ...{ "openapi-3.0": "openapi-3.0", "openapi-3.1": "openapi-3.1" },
  ...{ mcp: "draft-2020-12", openai: "draft-2020-12", anthropic: "draft-2020-12", gemini: "draft-2020-12" },
};

export function schemaOfNamedType(name: string, path: string, settings: WorkspaceSettings): SchemaSource {
  const file = isFile(path) ? toFileName(path) : noSuchFile(path);
  const overrides = { ...SPELLING, ...settings.overrides, schemaKeyword: true };
  const workspace = new Workspace({ ...settings, overrides, assumesStrictNullChecks: true });
  try {
    const { value, diagnostics } = schemaOfType(requireType(workspace, file, name));
    if (!value) throw new DiagnosticError(diagnostics);
    return { schema: value, options: { draft: DIALECTS[overrides.target] }, warnings: diagnostics };
  } finally {
    workspace.close();
  }
}
