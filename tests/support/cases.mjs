import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./project.mjs";
import { openProject, transformFile } from "./schemas.mjs";

export const casesFolder = join(repository, "tests/cases");

/** File names in tests/cases. Each file exports a type `Subject`, and the values to `accept` and `reject`. */
export const caseNames = readdirSync(casesFolder)
  .filter((name) => name.endsWith(".ts"))
  .sort();

/** A case's source, with a call that exports the schema of its `Subject`. */
export function caseSource(name) {
  const call = `import { schemaOf } from "schema-of";\nexport const schema = schemaOf<Subject>();\n`;
  return readFileSync(join(casesFolder, name), "utf8") + call;
}

/** Opens all cases as one project. `load(name, options)` gives `{ schema, accept, reject, diagnostics }`. */
export function openCases(settings = {}) {
  const files = Object.fromEntries(caseNames.map((name) => [`src/${name}`, caseSource(name)]));
  const project = openProject(files, { compilerOptions: { lib: ["es2022", "webworker"] }, ...settings });
  return {
    project,
    load(name, options) {
      const { diagnostics, load } = transformFile(project, `src/${name}`, options);
      return { diagnostics, ...(diagnostics.some(({ severity }) => severity === "error") ? {} : load()) };
    },
  };
}
