import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { openProject, transformFile } from "../support/schemas.mjs";

export const EMAIL = "/** @format email */\ntype Email = string;";
export const [GOOD, BAD] = ["ada@example.com", "ada"];

/**
 * Maps each type of `types`, by name, after the declarations in `source`. Gives `{ schema, diagnostics }` for
 * each name, having checked that all compilers give the same. A type that ends in `)` is a wrapper's call.
 */
export function mapOnEach(source, types, { compilers = ["5.9", "7"], options, files, ...settings } = {}) {
  const header = `import { type InjectSchema, schemaOf } from "schema-of";\n${source}\nexport const schemas = [\n`;
  const calls = Object.values(types).map((type) => (/\w\(.*\)$/.test(type) ? type : `schemaOf<${type}>()`));
  const text = `${header}${calls.map((call) => `() => ${call},\n`).join("")}];`;
  const lineOf = (offset) => text.slice(header.length, offset).split("\n").length - 1;

  const [first, ...others] = compilers.map((compiler) => {
    const project = openProject({ "src/main.ts": text, ...files }, { ...settings, compiler });
    const { diagnostics, load } = transformFile(project, "src/main.ts", options);
    const errors = project.program?.getSemanticDiagnostics(
      project.program.getSourceFile(project.path("src/main.ts")),
    );
    project.close();
    assert.equal(errors?.map(({ messageText }) => messageText.messageText ?? messageText) ?? [], []);
    const { schemas } = load();
    return Object.keys(types).map((name, at) => {
      const own = diagnostics.filter(({ place }) => lineOf(place.start) === at);
      const schema = own.some(({ severity }) => severity === "error") ? undefined : schemas[at]();
      return [name, { schema, diagnostics: own.map(({ code, message }) => `${code} ${message}`) }];
    });
  });
  const differing = first.filter((result, at) =>
    others.some((other) => JSON.stringify(other[at]) !== JSON.stringify(result)),
  );
  assert.is(differing.map(([name]) => name).join("\n"), "", "the compilers differ");
  return Object.fromEntries(first);
}

/** Adds a test for each `name: [type, valueWith]`, whose schema must check that the text it is given is an email. */
export function testEmails(test, source, rows, settings) {
  const types = Object.fromEntries(Object.entries(rows).map(([name, [type]]) => [name, type]));
  let results;
  for (const [name, [, valueWith = (text) => text]] of Object.entries(rows)) {
    test(name, () => {
      const { schema, diagnostics } = (results ??= mapOnEach(source, types, settings))[name];
      assert.equal(diagnostics, []);
      assertVerdicts(schema, { accept: [valueWith(GOOD)], reject: [valueWith(BAD)] });
    });
  }
}

/**
 * Adds a test for each `name: { type, accept, reject, warns }`, on TypeScript 5.9 and 7. The name may be the type.
 * It must get one diagnostic, which matches `warns`, or else none.
 */
export function testVerdicts(test, source, rows, settings) {
  const types = Object.fromEntries(Object.entries(rows).map(([name, { type = name }]) => [name, type]));
  let results;
  const mapAll = async () => mapOnEach(source, types, settings);
  for (const [name, { accept = [], reject = [], warns }] of Object.entries(rows)) {
    test(name, async () => {
      const { schema, diagnostics } = (await (results ??= mapAll()))[name];
      assert.is(
        diagnostics.length,
        warns ? 1 : 0,
        `${diagnostics.length} diagnostics: ${diagnostics.join("\n")}`,
      );
      if (warns) assert.match(diagnostics[0], warns);
      assertVerdicts(schema, { accept, reject });
    });
  }
}
