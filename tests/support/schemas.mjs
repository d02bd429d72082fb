// Runs sources through the real planner on a real compiler, in this process, and evaluates what comes out.
import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { classicCompiler } from "../../dist/transformer/compiler/classic.js";
import { nativeCompiler } from "../../dist/transformer/compiler/native/index.js";
import { DEFAULT_OPTIONS, withOptions } from "../../dist/transformer/config/options.js";
import { Planner } from "../../dist/transformer/emit/plan.js";
import { splicesOf } from "../../dist/transformer/emit/splices.js";
import { Schemas } from "../../dist/transformer/emit/schemas.js";
import { SplicedText } from "../../dist/transformer/hosts/project/spliced-text.js";
import { createProject } from "./project.mjs";

const unchangingFiles = new Map();

/** Writes a project and opens it. `settings` are those of `createProject`. */
export function openProject(files, settings = {}) {
  const project = createProject(files, settings);
  const require = createRequire(project.path("package.json"));
  const tsconfig = project.path("tsconfig.json");

  if (`${settings.compiler}` === "7") {
    const sync = require("typescript/sync");
    const api = new sync.API({ cwd: project.root });
    const snapshot = api.createSnapshot({ openProjects: [tsconfig] });
    const opened = { snapshot, project: snapshot.getProjects()[0] };
    const compiler = nativeCompiler({ sync, ast: require("typescript/ast") }, api, opened);
    return { ...project, compiler, close: () => api.close() };
  }

  const ts = require("typescript");
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    JSON.parse(project.read("tsconfig.json")),
    ts.sys,
    project.root,
  );
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => {
    if (!/\/lib\.[\w.]+$/.test(name)) return parse(name, ...rest);
    if (!unchangingFiles.has(name)) unchangingFiles.set(name, parse(name, ...rest));
    return unchangingFiles.get(name);
  };
  const program = ts.createProgram(fileNames, options, host);
  return { ...project, ts, program, compiler: classicCompiler(ts, program), close() {} };
}

/** Transforms one file of an open project under `options`. `load()` runs it and gives its exports. */
export function transformFile(project, file, options = {}) {
  const checked = withOptions({ ...DEFAULT_OPTIONS, directory: project.root }, options, "the test");
  project.schemas ??= new Schemas(project.compiler);
  const plan = new Planner(project.compiler, checked, project.schemas).plan(project.path(file));
  const code = plan
    ? new SplicedText(plan.file.text, splicesOf(project.compiler, plan)).text
    : project.read(file);
  return {
    code,
    diagnostics: plan?.diagnostics ?? [],
    load() {
      const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
      const script = transformSync(code, { loader: "ts", format: "cjs", target: "es2022", tsconfigRaw }).code;
      const module = { exports: {} };
      new Function("module", "exports", "require", script)(
        module,
        module.exports,
        createRequire(project.path(file)),
      );
      return module.exports;
    },
  };
}

/** Transforms `source`, in which all of `schema-of` is in scope. `files` are more files of its project. */
export function transform(source, { options, files, ...settings } = {}) {
  const imports = `import { schemaOf, schemasOf, type Annotated, type InjectSchema, type Json, type Schema } from "schema-of";`;
  const project = openProject({ "src/main.ts": `${imports}\n${source}`, ...files }, settings);
  try {
    return transformFile(project, "src/main.ts", options);
  } finally {
    project.close();
  }
}

/** The schema of the type `Subject` in `source`, or no schema if the diagnostics hold an error. */
export function mapSubject(source, settings) {
  const { diagnostics, load } = transform(`${source}\nexport const schema = schemaOf<Subject>();`, settings);
  return {
    diagnostics,
    schema: diagnostics.some(({ severity }) => severity === "error") ? undefined : load().schema,
  };
}

/** The schema of the type `Subject` in `source`. Any diagnostic is thrown. */
export function schemaFor(source, settings) {
  const { schema, diagnostics } = mapSubject(source, settings);
  if (diagnostics.length > 0)
    throw new Error(diagnostics.map(({ code, message }) => `${code} ${message}`).join("\n"));
  return schema;
}
