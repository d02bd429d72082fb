import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { mapSubject, schemaFor, transform } from "../support/schemas.mjs";

const SOURCE = `/** @audience staff */
interface Subject {
  /** The name. @audience public @maxLength 3 */
  name: string | null;
  /**
   * @limits { soft: 1 }
   * @email
   * @since 2
   */
  mail?: string;
}`;
const extraTags = ["audience", "@limits", "email"];

test("the listed tags become keywords, with their JSON or their text", () => {
  const { audience, properties } = schemaFor(SOURCE, { options: { extraTags } });
  assert.is(audience, "staff");
  assert.equal(properties, {
    name: { description: "The name.", audience: "public", type: ["string", "null"], maxLength: 3 },
    mail: { limits: { soft: 1 }, email: true, type: "string" },
  });
});

test("they change no verdict where schemas are merged", () => {
  const source = `${SOURCE.replace("Subject", "Base")}
interface Other { /** @audience other */ name: string; size?: 1 }
type Subject = Partial<Base> & Other;`;
  assertVerdicts(
    schemaFor(source, { options: { extraTags } }),
    { accept: [{ name: "a", size: 1 }], reject: [{ name: "four" }, { name: null }] },
    { strictSchema: false },
  );
});

for (const compiler of ["5.9", "7"]) {
  test(`calls with and without them can take turns on ${compiler}`, () => {
    const { diagnostics, load } = transform(
      `/** @format email @audience staff */
type Email = string;
const one = (to: Email) => ({ to }), two = (cc: Email) => ({ cc });
export const schemas = [
  schemaOf<ReturnType<typeof one>>(),
  schemaOf<ReturnType<typeof one>>({ extraTags: ["audience"] }),
  schemaOf<ReturnType<typeof two>>(),
];`,
      { compiler },
    );
    assert.equal(diagnostics, []);
    const plain = { type: "string", format: "email" };
    assert.equal(
      load().schemas.map(({ properties }) => properties),
      [{ to: plain }, { to: { audience: "staff", ...plain } }, { cc: plain }],
    );
  });
}

test("a constraint's name is refused", () => {
  assert.throws(() => mapSubject(SOURCE, { options: { extraTags: ["type"] } }), /"type" is a constraint/);
});

test.run();
