import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { writeWhole } from "../../hosts/project/output.js";
import { isDirectory } from "../../hosts/project/paths.js";
import { isAtLeast } from "./finding.js";
import { packageAt } from "./project-setup.js";
import { isTypeScript } from "./source-files.js";
import { isBunProject } from "./tools/bun.js";
import { denoConfigIn } from "./tools/inline.js";

/** A strict tsconfig. For Node it builds into `dist`; Bun and Deno run the sources. */
export function createTsconfig(file: string, compilerVersion: string): void {
  const directory = dirname(file);
  const isFlat = !isDirectory(`${directory}/src`) && readdirSync(directory).some(isSource);
  const rootDir = isFlat ? "." : "src";
  const runsSources =
    (isBunProject(directory) || denoConfigIn(directory) !== undefined) && isAtLeast(compilerVersion, 5, 4);
  // From 6 on, the compiler loads no global types unless it is told to.
  const types = ["node", "bun"].filter((name) => packageAt(directory, `@types/${name}`));
  const compilerOptions = {
    target: "es2022",
    module: runsSources ? "preserve" : "nodenext",
    ...(types.length > 0 && { types }),
    strict: true,
    skipLibCheck: true,
    ...(runsSources ? { allowImportingTsExtensions: true, noEmit: true } : { rootDir, outDir: "dist" }),
    // Node runs a source only if its imports end in `.ts`.
    ...(!runsSources && isAtLeast(compilerVersion, 5, 7) && { rewriteRelativeImportExtensions: true }),
  };
  const text = JSON.stringify({ compilerOptions, include: [rootDir] }, null, 2);
  writeWhole(new Map([[file, `${text}\n`]]));
}

function isSource(name: string): boolean {
  return isTypeScript(name) && !name.includes(".config.");
}
