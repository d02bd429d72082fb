// Their time beside the plain build is in benchmarks/type-fest.mjs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { HELPERS, ROW } from "../support/type-fest.mjs";
import { BAD, GOOD, mapOnEach } from "./support.mjs";

const compilerOptions = { module: "preserve", lib: ["esnext"] };

/** Each string or number in a schema, as the name of the member that holds it and its constraint: `id minimum`. */
function leavesOf(schema, name = "") {
  const isLeaf = /string|number/.test(schema.type) && !("const" in schema || "enum" in schema);
  const inside = [schema.anyOf, schema.allOf, schema.items, schema.additionalProperties].flat();
  return [
    ...(isLeaf ? [`${name} ${schema.format ?? (schema.minimum ? "minimum" : "plain")}`.trim()] : []),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, value]) => leavesOf(value, key)),
    ...inside.flatMap((inner) => (inner ? leavesOf(inner, name) : [])),
  ];
}

const AS_IN_ROW = /^(?:id minimum|(?:to|.*mail.*) email|(?:first|last|street|zip|vat).* plain)$/i;
const each = (names, leaves) => Object.fromEntries(names.map((name) => [name, leaves]));

/** The other leaves that a helper must give, since it moves or replaces values. A supplier's `id` has no tag. */
const CHANGED = {
  ...each(["Merge", "MergeDeep", "MergeExclusive", "Spread", "ObjectMerge", "ExclusifyUnion"], ["id plain"]),
  ...each(["AllUnionFields", "SharedUnionFields", "SharedUnionFieldsDeep"], ["id plain"]),
  ...each(["ValueOf", "Entries"], ["email", "minimum", "plain"]),
  ...each(["Get", "PickIndexSignature", "FixedLengthArray"], ["email"]),
  ...each(["OverrideProperties", "SetFieldType"], ["firstName email"]),
  TupleToObject: ["0 email", "1 plain"],
  Schema: ["id", "firstName", "lastName", "streetName", "zipCode", "isActive"].map((it) => `${it} email`),
  Stringified: ["id", "emailAddress", "homeAddress", "isActive"].map((it) => `${it} plain`),
  LiteralToPrimitiveDeep: ["id", "emailAddress", "contactMail"].map((it) => `${it} plain`),
  Paths: ["nothing"],
};

for (const [installed, helpers] of Object.entries(HELPERS)) {
  const settings = { packages: [["type-fest", installed]], compilerOptions, options: { refs: "inline" } };
  const types = Object.fromEntries([...helpers, "JsonValue"].map((helper) => [helper, `fest.${helper}`]));
  let results;
  const resultOf = (helper) =>
    (results ??= mapOnEach(`import type * as fest from "type-fest";\n${ROW}`, types, settings))[helper];

  test(`${installed}: each helper keeps each tag on its own member, and on no other`, () => {
    const found = helpers.map((helper) => {
      const { schema, diagnostics } = resultOf(helper);
      const leaves = [...new Set(leavesOf(schema ?? {}))].sort();
      const isEmpty = leaves.length === 0;
      return [
        helper,
        [...diagnostics, ...(isEmpty ? ["nothing"] : leaves.filter((it) => !AS_IN_ROW.test(it)))],
      ];
    });
    const expected = helpers.map((helper) => {
      const [name] = helper.split("<");
      // Version 4 lets the value stand for a whole nested object too.
      const more = name === "Schema" && installed === "type-fest-4" ? ["homeAddress email"] : [];
      return [helper, [...(CHANGED[name] ?? []), ...more].sort()];
    });
    assert.equal(Object.fromEntries(found), Object.fromEntries(expected));
  });

  test(`${installed}: JsonValue reaches no tag, and gets no warning`, () => {
    const { schema, diagnostics } = resultOf("JsonValue");
    assert.equal(diagnostics, []);
    assertVerdicts(schema, { accept: [{ a: [[BAD, 0]] }], reject: [] });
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
