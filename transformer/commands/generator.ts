import type { Schema } from "../../runtime/index.js";
import { DEFAULT_OPTIONS, type ProjectOptions, withOptions } from "../config/options.js";
import { type Diagnostic, DiagnosticError, lineAndColumn } from "../diagnostics.js";
import { noSuchFile } from "./generate/files.js";
import { requireType } from "./generate/selection.js";
import { schemaOfType } from "./generate/types.js";
import { isFile, toFileName } from "../hosts/project/paths.js";
import { Workspace } from "../hosts/project/workspace.js";

export interface GeneratorOptions extends ProjectOptions {
  /** A tsconfig or its folder. The default is the nearest tsconfig.json. */
  project?: string;
}

export interface Generated {
  schema: Schema<unknown>;
  /** Each named type that the schema refers to, once. */
  dependencies: { name: string; file: string }[];
  warnings: { code: string; message: string; file: string; line: number; column: number }[];
}

export interface SchemaGenerator {
  /**
   * The schema of a type that `file` exports or declares, as the files are on disk now. Throws if there is
   * none. `file` is looked for from the folder of `project`, then from the working directory.
   */
  generate(file: string, typeName: string): Generated;
  /** Frees the program. A process can end without it. */
  close(): void;
}

/** Makes schemas from types with no call in the source. The program is loaded once, and kept up to date. */
export function createGenerator({ project, ...overrides }: GeneratorOptions = {}): SchemaGenerator {
  const overridesName = "createGenerator";
  withOptions(DEFAULT_OPTIONS, overrides, overridesName);
  const cwd = process.cwd();
  const workspace = new Workspace({
    project,
    cwd,
    overrides,
    overridesName,
    looksNearFiles: true,
    assumesStrictNullChecks: true,
  });
  const bases = project === undefined ? [cwd] : [toFileName(workspace.tsconfig!, ".."), cwd];

  return {
    generate(path, typeName) {
      const file = bases.map((base) => toFileName(base, path)).find(isFile) ?? noSuchFile(path);
      workspace.refresh();
      const { text, diagnostics, dependencies } = schemaOfType(requireType(workspace, file, typeName));
      if (!text) throw new DiagnosticError(diagnostics);
      return { schema: JSON.parse(text), dependencies: dependencies(), warnings: diagnostics.map(toWarning) };
    },
    close: () => workspace.close(),
  };
}

function toWarning({ code, message, place, related }: Diagnostic): Generated["warnings"][number] {
  const at = related ?? place!;
  return { code, message, file: at.fileName, ...lineAndColumn(at) };
}
