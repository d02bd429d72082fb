// UPDATE=1 stores each case's schema anew, for a review of the differences.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { caseNames, casesFolder, openCases } from "../support/cases.mjs";

const reference = openCases({ compiler: "5.9" });
const others = ["4.9", "6.0", "7"].map((compiler) => [compiler, openCases({ compiler })]);
test.after(() => others.forEach(([, { project }]) => project.close()));

for (const name of caseNames) {
  test(name, () => {
    const { schema, diagnostics, ...verdicts } = reference.load(name);
    assert.equal(
      diagnostics.map(({ message }) => message),
      [],
    );
    assertVerdicts(schema, verdicts);
    const stored = join(casesFolder, name.replace(/ts$/, "schema.json"));
    const textOf = (value) => `${JSON.stringify(value, null, 2)}\n`;
    if (process.env.UPDATE) writeFileSync(stored, textOf(schema));
    assert.fixture(textOf(schema), readFileSync(stored, "utf8"), "differs from the stored schema");
    for (const [compiler, cases] of others)
      assert.fixture(textOf(cases.load(name).schema), textOf(schema), `differs on ${compiler}`);
  });
}

test("every case is sound TypeScript", () => {
  const { ts, program } = reference.project;
  const errors = ts.getPreEmitDiagnostics(program);
  assert.equal(
    errors.map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    ),
    [],
  );
});

test.run();
