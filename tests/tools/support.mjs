import * as assert from "uvu/assert";
import { openProject, transformFile } from "../support/schemas.mjs";

const HEADER = `import { toolOf, toolsOf } from "schema-of/tools";\nimport { codec } from "schema-of/validate";\n`;
const SETTINGS = { packages: ["@types/node"], compilerOptions: { types: ["node"] } };

/**
 * Builds `source` with each of `calls`, by name. Gives for each its `messages`, and `make()`, which evaluates
 * it. All the compilers must write the same code, and the source must have no type error.
 */
export function buildTools(
  source,
  calls,
  { compilers = ["5.9", "7"], files, options, header = HEADER } = {},
) {
  const before = `${header}${source}\nexport const makers = [\n`;
  const text = `${before}${Object.values(calls)
    .map((call) => `() => ${call},\n`)
    .join("")}];`;
  const lineOf = ({ start }) => text.slice(before.length, start).split("\n").length - 1;
  const [first, ...others] = compilers.map((compiler) => {
    const project = openProject({ "src/main.ts": text, ...files }, { ...SETTINGS, compiler });
    const result = transformFile(project, "src/main.ts", options);
    const errors = project.program?.getSemanticDiagnostics(
      project.program.getSourceFile(project.path("src/main.ts")),
    );
    project.close();
    assert.equal(errors?.map(({ messageText }) => messageText.messageText ?? messageText) ?? [], []);
    return result;
  });
  for (const { code } of others) assert.ok(code === first.code, "the compilers differ");
  const { makers } = first.load();
  const messagesAt = (line) =>
    first.diagnostics
      .filter(({ place }) => lineOf(place) === line)
      .map(({ severity, code, message }) => `${severity} ${code} ${message}`);
  return Object.fromEntries(
    Object.keys(calls).map((name, at) => [name, { make: makers[at], messages: messagesAt(at) }]),
  );
}

/** The tool or the tools of a call that brought no message. */
export function clean({ make, messages }) {
  assert.equal(messages, []);
  return make();
}

export const rejection = (promise) =>
  promise.then(
    (value) => assert.unreachable(`gave ${JSON.stringify(value)}`),
    (error) => error,
  );
