import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { caseNames, openCases } from "../support/cases.mjs";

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
    for (const [compiler, cases] of others) {
      assert.fixture(
        JSON.stringify(cases.load(name).schema, null, 1),
        JSON.stringify(schema, null, 1),
        `differs on ${compiler}`,
      );
    }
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
