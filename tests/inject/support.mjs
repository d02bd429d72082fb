import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DEFAULT_OPTIONS, withOptions } from "../../dist/transformer/config/options.js";
import { Planner } from "../../dist/transformer/emit/plan.js";
import { splicesOf } from "../../dist/transformer/emit/splices.js";
import { SplicedText } from "../../dist/transformer/hosts/project/spliced-text.js";
import { openProject } from "../support/schemas.mjs";

export const IMPORTS = `import { injected, schemaOf, type InjectSchema, type Json, type Schema } from "schema-of";`;

/** Declares a test once for each kind of compiler. */
export function testOnEach(name, run, compilers = ["4.9", "5.9", "7"]) {
  for (const compiler of compilers) test(`${compiler}: ${name}`, () => run(compiler));
}

/**
 * Transforms all sources of a project. `run()` gives the exports of `src/main.ts`, and `asked` is how many
 * expressions the checker was asked about.
 */
export function build(files, { options, ...settings }) {
  const project = openProject(files, settings);
  const { compiler, program, ts } = project;
  try {
    if (program) {
      const errors = program
        .getRootFileNames()
        .flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)));
      assert.equal(
        errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
        [],
      );
    }
    let asked = 0;
    const { typesOfExpressions } = compiler.adapter;
    compiler.adapter.typesOfExpressions = (nodes) => ((asked += nodes.length), typesOfExpressions(nodes));

    const planner = new Planner(
      compiler,
      withOptions(DEFAULT_OPTIONS, { schemaKeyword: false, ...options }, "the test"),
    );
    const diagnostics = [];
    for (const file of Object.keys(files).filter((name) => /^src\/.*(?<!\.d)\.[jt]s$/.test(name))) {
      const plan = planner.plan(project.path(file));
      diagnostics.push(...(plan?.diagnostics ?? []));
      const source = plan ? new SplicedText(plan.file.text, splicesOf(compiler, plan)).text : files[file];
      const { code } = transformSync(source, { loader: "ts", format: "cjs", target: "es2022" });
      project.write(file.replace(/^src(.*)[jt]s$/, "dist$1js"), code);
    }
    return { diagnostics, asked, run: () => createRequire(project.path("package.json"))("./dist/main.js") };
  } finally {
    project.close();
  }
}

/** The exports of a project that builds without a diagnostic. */
export function exportsOf(files, settings) {
  const { diagnostics, run } = build(files, settings);
  assert.equal(
    diagnostics.map(({ code, message }) => `${code} ${message}`),
    [],
  );
  return run();
}

export const closed = (properties) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
export const arrayOf = (items) => ({ type: "array", items });
export const STRING = { type: "string" };
export const NUMBER = { type: "number" };
