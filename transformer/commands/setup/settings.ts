import { dirname } from "node:path";
import { isSchemaObject as isObject } from "../../../runtime/schema/schema.js";
import { toFileName } from "../../hosts/project/paths.js";
import { Project } from "../../hosts/project/project.js";
import type { Tsconfig } from "../../hosts/project/tsconfig.js";

/** The files that a tsconfig lists or includes, as the compiler reads it. */
export function inputsOf(tsconfig: string): ReadonlySet<string> {
  return withProject(tsconfig, (project) => project.listedFiles());
}

export function withProject<Result>(tsconfig: string, ask: (project: Project) => Result): Result {
  const project = new Project(tsconfig);
  try {
    return ask(project);
  } finally {
    project.close();
  }
}

/** A compiler option that names a file or a folder, as an absolute path. */
export function pathOption(
  tsconfig: Tsconfig,
  name: "rootDir" | "outDir" | "tsBuildInfoFile",
): string | undefined {
  const path = tsconfig.compilerOptions[name];
  const owner = tsconfig.chain.find(
    ({ json }) => isObject(json.compilerOptions) && name in json.compilerOptions,
  );
  return typeof path === "string" ? resolvePath(path, owner!.file, tsconfig) : undefined;
}

/** A path starts from the tsconfig that it is written in, and `${configDir}` from the one that is built. */
export function resolvePath(path: string, writtenIn: string, { chain }: Tsconfig): string {
  const expanded = path.replace(/^\$\{configDir\}/, () => dirname(chain[0]!.file));
  return toFileName(dirname(writtenIn), expanded.replaceAll("\\", "/"));
}
