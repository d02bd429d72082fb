// The two ways to name the schema that data is held against.
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { fileLoader } from "../../../runtime/validate/files.js";
import type { ValidatorOptions } from "../../../runtime/validate/index.js";
import { type Diagnostic, DiagnosticError } from "../../diagnostics.js";
import { noSuchFile } from "../generate/files.js";
import { isFile, toFileName } from "../../hosts/project/paths.js";
import type { WorkspaceSettings } from "../../hosts/project/workspace.js";
import { type Document, documentsIn } from "./documents.js";

export interface Source {
  schema: object | boolean;
  options: ValidatorOptions;
  warnings?: Diagnostic[];
}

/** The schema cannot be had, or is no schema. */
export class BadSchema extends Error {}

/** `given` is a path, perhaps with a fragment, as in `api.json#/definitions/User`. */
export async function schemaInFile(given: string): Promise<Source> {
  const [, path = given, fragment] = (!isFile(given) && /^(.+?)(#.*)$/s.exec(given)) || [];
  if (!isFile(path)) throw new BadSchema(`There is no schema file "${path}".`);
  const uri = pathToFileURL(path).href;
  const load = fileLoader(dirname(resolve(path)));

  const [document]: [Document] = (await documentsIn(path, { lines: false }).next()).value;
  if (document.fault) {
    const { line, column, reason } = document.fault;
    throw new BadSchema(`The schema ${path}(${line},${column}) ${reason}`);
  }
  const schema = document.value as object;
  if (fragment === undefined) return { schema, options: { baseUri: uri, load } };
  return { schema: { $ref: uri + fragment }, options: { schemas: { [uri]: schema }, load } };
}

/** Self-contained whatever the project's options are, unless the flags themselves say otherwise. */
const SPELLING = { target: "draft-2020-12", refs: "auto", refPrefix: "", unions: "anyOf" };

/** The targets whose schemas do not say which dialect they are in, and are not in draft-07. */
const DIALECTS: Record<string, ValidatorOptions["draft"]> = {
  ...{ "openapi-3.0": "openapi-3.0", "openapi-3.1": "openapi-3.1" },
  ...{ mcp: "draft-2020-12", openai: "draft-2020-12", anthropic: "draft-2020-12", gemini: "draft-2020-12" },
};

export function schemaOfNamedType(name: string, path: string, settings: WorkspaceSettings): Source {
  // A run on a schema file loads no compiler.
  const { Workspace } =
    require("../../hosts/project/workspace.js") as typeof import("../../hosts/project/workspace.js");
  const { requireType } = require("../generate/selection.js") as typeof import("../generate/selection.js");
  const { schemaOfType } = require("../generate/types.js") as typeof import("../generate/types.js");

  const file = isFile(path) ? toFileName(path) : noSuchFile(path);
  const overrides = { ...SPELLING, ...settings.overrides, schemaKeyword: true };
  const workspace = new Workspace({ ...settings, overrides });
  try {
    const { value, diagnostics } = schemaOfType(requireType(workspace, file, name));
    if (!value) throw new DiagnosticError(diagnostics);
    return { schema: value, options: { draft: DIALECTS[overrides.target] }, warnings: diagnostics };
  } finally {
    workspace.close();
  }
}
