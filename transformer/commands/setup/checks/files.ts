import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { decodeText } from "../../../text.js";
import { isDirectory, shown } from "../../../hosts/project/paths.js";
import { readTsconfig } from "../../../hosts/project/tsconfig.js";
import type { Finding } from "../finding.js";
import { toolUses } from "../routes.js";
import { pathOption, withProject } from "../settings.js";
import type { Site } from "../site.js";

const IMPORTS_STUBS = /(?:from |require\()["']schema-of["']/;
const TYPED_CALL = /\bschemas?Of</;
const EMITTED_CALL = /^(?!\s*(?:\/\/|\/?\*)).*\bschemas?Of\)?\(/m;

/** Looks for the calls themselves: in sources that no project compiles, and in output. */
export function checkFiles(site: Site): Finding[] {
  const findings: Finding[] = [];
  // A loader or a bundler takes in whatever it meets.
  const strays = toolUses(site).some(({ route }) => route) ? [] : uncompiledCallers(site);
  if (strays.length > 0) {
    findings.push({
      severity: "warning",
      cause: `${shown(site.tsconfig)} does not include ${some(strays)}, so the calls there are not built.`,
      cure: 'Widen "include", unless another tsconfig covers them.',
    });
  }

  const outDirs = new Set(site.projects.flatMap((file) => pathOption(readTsconfig(file), "outDir") ?? []));
  const unbuilt = [...outDirs].flatMap((folder) => filesWith(EMITTED_CALL, folder, "**/*.{js,jsx,mjs,cjs}"));
  if (unbuilt.length > 0) {
    findings.push({
      severity: "warning",
      cause: `There are calls left in ${some(unbuilt)}: the last build ran without the transformer.`,
      cure: "Delete the output and any .tsbuildinfo file, and build again.",
    });
  }
  return findings;
}

function uncompiledCallers({ directory, projects }: Site): string[] {
  let files = filesWith(TYPED_CALL, directory, "**/*.{ts,tsx,mts,cts}");
  for (const tsconfig of projects) {
    if (files.length === 0) break;
    // The program is loaded only for a file that is not listed, but may be imported.
    files = withProject(tsconfig, (project) =>
      files.filter((file) => !project.listedFiles().has(file) && !project.sourceFiles().has(file)),
    );
  }
  return files;
}

function filesWith(call: RegExp, folder: string, glob: string): string[] {
  if (!isDirectory(folder)) return [];
  const files = globSync(glob, {
    cwd: folder,
    absolute: true,
    ignore: ["**/node_modules"],
    followSymbolicLinks: false,
  });
  return files.sort().filter((file) => {
    const text = decodeText(readFileSync(file));
    return IMPORTS_STUBS.test(text) && call.test(text);
  });
}

function some([first, ...rest]: readonly string[]): string {
  return shown(first!) + (rest.length > 0 ? ` and ${rest.length} more` : "");
}
