import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "./support.mjs";

const calling = (...types) =>
  `import { schemaOf } from "schema-of";\n${types.map((type) => `schemaOf<${type}>();`).join("\n")}`;

for (const compiler of ["4.9", "7"]) {
  test(`${compiler}: reports every call's errors with its line, and writes nothing`, () => {
    const files = { "src/a.ts": calling("string", "{ s: symbol }"), "src/b.ts": calling("Missing") };
    const project = cliProject(files, { compiler, compilerOptions: { incremental: true } });
    const before = project.snapshot();
    const excerpt = "  3 | schemaOf<{ s: symbol }>();\n    | ~~~~~~~~~~~~~~~~~~~~~~~~~\n";
    ends(
      project.cli("check"),
      1,
      "src/a.ts(3,1): error SO101",
      excerpt,
      "src/b.ts(2,1): error SO102",
      "2 errors",
    );
    assert.equal(project.snapshot(), before);
  });
}

test("is silent when all is well, and passes with warnings", () => {
  const project = cliProject({ "src/a.ts": calling("string") }, { compilerOptions: { noEmit: true } });
  assert.is(ends(project.cli("check"), 0).output, "");
  project.write("src/a.ts", calling("symbol"));
  ends(project.cli("check", "--mode", "relaxed"), 0, "warning SO101");
});

test("follows references, and reports each call once", () => {
  const compilerOptions = { composite: true, module: "node16", lib: ["es5"] };
  const project = cliProject({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "app/tsconfig.json": { compilerOptions, references: [{ path: "../lib" }] },
    "app/main.ts": `import "../lib/index.js";\n${calling("symbol")}`,
    "lib/tsconfig.json": { compilerOptions },
    "lib/index.ts": calling("symbol"),
  });
  ends(project.cli("check"), 1, "app/main.ts(3,1)", "lib/index.ts(2,1)", "2 errors");
});

test.run();
