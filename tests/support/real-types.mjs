import { createRequire } from "node:module";
import * as assert from "uvu/assert";
import { createProject, tspc } from "./project.mjs";
import { openProject, transformFile } from "./schemas.mjs";

/**
 * The schema of a published package's type, built by `tspc`, after checking that TypeScript 6 and 7
 * give the same bytes.
 */
export function realSchema({ from, type, packages = [from], options = {} }) {
  const source = `import { schemaOf } from "schema-of";
import type { ${type} } from "${from}";
export const schema = schemaOf<${type}>(${JSON.stringify(options)});`;
  const files = { "src/main.ts": source };
  const compilerOptions = { module: "commonjs", moduleResolution: "bundler", lib: ["es2022", "dom"] };

  const project = createProject(files, {
    packages,
    compilerOptions: { ...compilerOptions, module: "preserve" },
  });
  const { status, output } = tspc(project);
  assert.equal({ status, output }, { status: 0, output: "" });
  project.write(
    "dist/main.cjs",
    project.read("dist/main.js").replace("export const schema", "exports.schema"),
  );
  const { schema } = createRequire(import.meta.url)(project.path("dist/main.cjs"));

  for (const compiler of ["6.0", "7"]) {
    const opened = openProject(files, { compiler, packages, compilerOptions });
    const other = transformFile(opened, "src/main.ts").load().schema;
    opened.close();
    assert.ok(JSON.stringify(other) === JSON.stringify(schema), `${type} differs on TypeScript ${compiler}`);
  }
  return schema;
}

/** A copy of `document` with `value` at `path`, where something must stand already. */
export function planted(document, path, value) {
  const copy = structuredClone(document);
  const owner = path.slice(0, -1).reduce((inner, key) => inner[key], copy);
  assert.is.not(owner[path.at(-1)], undefined, `nothing at ${path.join(".")}`);
  owner[path.at(-1)] = value;
  return copy;
}
