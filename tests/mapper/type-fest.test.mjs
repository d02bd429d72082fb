// Their time beside the plain build is in benchmarks/type-fest.mjs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { HELPERS, ROW, WITHOUT_TAGS } from "../support/type-fest.mjs";
import { BAD, GOOD, mapOnEach } from "./support.mjs";

const compilerOptions = { module: "preserve", lib: ["esnext"] };

for (const [installed, helpers] of Object.entries(HELPERS)) {
  const settings = { packages: [["type-fest", installed]], compilerOptions };
  const types = Object.fromEntries(helpers.map((helper) => [helper, `fest.${helper}`]));
  let results;
  const resultOf = (helper) =>
    (results ??= mapOnEach(`import type * as fest from "type-fest";\n${ROW}`, types, settings))[helper];

  test(`${installed}: each helper keeps the tags of what it keeps`, () => {
    const faulty = helpers.filter((helper) => {
      const { schema, diagnostics } = resultOf(helper);
      const hasTag = JSON.stringify(schema ?? {}).includes('"format":"email"');
      return diagnostics.length > 0 || hasTag === WITHOUT_TAGS.includes(helper);
    });
    assert.is(faulty.map((helper) => `${helper} ${JSON.stringify(resultOf(helper))}`).join("\n"), "");
  });

  test(`${installed}: keys in snake case`, () => {
    const home_address = { street_name: "", contact_mail: GOOD };
    const row = { id: 1, first_name: "", email_address: GOOD, home_address };
    assertVerdicts(resultOf("SnakeCasedPropertiesDeep<Customer>").schema, {
      accept: [row],
      reject: [
        { ...row, id: 0 },
        { ...row, firstName: "" },
        { ...row, email_address: BAD },
        { ...row, home_address: { ...home_address, contact_mail: BAD } },
      ],
    });
  });
}

test.run();
