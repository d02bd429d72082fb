import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { mapOnEach } from "./support.mjs";

/**
 * Adds a test for each `type: { accept, reject, warns }`, on TypeScript 5.9 and 7. The type must get one
 * diagnostic, which matches `warns`, or else none.
 */
export function testVerdicts(test, source, rows, settings) {
  const types = Object.fromEntries(Object.keys(rows).map((type) => [type, type]));
  let results;
  const mapAll = async () => mapOnEach(source, types, settings);
  for (const [type, { accept = [], reject = [], warns, title = type }] of Object.entries(rows)) {
    test(title, async () => {
      const { schema, diagnostics } = (await (results ??= mapAll()))[type];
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
