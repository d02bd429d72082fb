// Runs the recipes of docs/modules.md as they stand on the page.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runScript } from "../../dist/transformer/config/script.js";
import { transformFile } from "../support/schemas.mjs";
import { OUTCOMES } from "./recipe-outcomes.mjs";
import { open } from "./support.mjs";

const page = readFileSync(new URL("../../docs/modules.md", import.meta.url), "utf8");
const modules = [...page.split("\n## Recipes\n")[1].matchAll(/^const (\w+): Module = [^]*?^\};$/gm)];
const recipes = modules.map(([module, title], at) => {
  const [types, expected] = OUTCOMES[title];
  const root = [...types.matchAll(/^(?:class|interface|type) (\w+)/gm)].at(-1)[1];
  const files = {
    [`src/module${at}.ts`]: `import type { Module } from "schema-of/config";\n${module.replace(/const \w+/, "export const recipe")}`,
    [`src/types${at}.ts`]: `import { schemaOf } from "schema-of";\n${types}\nexport const schema = schemaOf<${root}>();`,
  };
  return { title, at, files, expected };
});

const files = Object.assign({}, ...recipes.map((recipe) => recipe.files));
const [classic, native] = ["5.9", "7"].map((compiler) => open("", { files, compiler }));
test.after(() => native.close());

test("the recipes are all there, and compile", () => {
  assert.equal(recipes.map(({ title }) => title).sort(), Object.keys(OUTCOMES).sort());
  const { ts, program } = classic;
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map((it) => ts.flattenDiagnosticMessageText(it.messageText, "\n"));
  assert.equal(errors, []);
});

for (const { title, at, expected } of recipes) {
  test(`${title}: its schema, and the same bytes on 5.9 and 7`, () => {
    const { recipe } = runScript(classic.path(`src/module${at}.ts`), (file) => readFileSync(file, "utf8"));
    const [outcome, other] = [classic, native].map((project) =>
      transformFile(project, `src/types${at}.ts`, { modules: [recipe], schemaKeyword: false }),
    );
    assert.equal(
      outcome.diagnostics.map(({ message }) => message),
      [],
    );
    assert.equal(outcome.load().schema, expected);
    assert.is(other.code, outcome.code);
  });
}

test.run();
