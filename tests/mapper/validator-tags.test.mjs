import { test } from "uvu";
import * as assert from "uvu/assert";
import { DEFAULT_OPTIONS } from "../../dist/transformer/config/options.js";
import { Schemas } from "../../dist/transformer/emit/schemas.js";
import { openProject } from "../support/schemas.mjs";

const DECLARATIONS = `import type { Annotated } from "schema-of";
/**
 * @pattern ^\\d+$
 * @errorMessage Digits only,
 *   please
 * @rule luhn
 * @trim
 */
type Card = string;
/** @rule ordered */
interface Span { from: number; to: number }
/** @rule short */
type Trip = Span;
/** @rule even */
type Even = number;
/** @rule small */
type Small = number;
interface Form {
  /**
   * @rule known
   * @rule fresh - not used before
   * @errorMessage "No such card"
   * @uppercase
   */
  card: Card;
  /** @rule later */
  trip: Trip;
  span: Span;
  count: Even | null;
  both: Even & Small;
  /** A name. @trim @lowercase */
  name?: string | number;
  /** @asType string */
  serial: Even;
}
declare const load: (card: Card, span: Span) => { card: typeof card; span: typeof span };
const infer = (form: Form) => ({ card: form.card, others: [form.span, form.span] });
type Renamed = { [Key in keyof Form as \`my_\${Key}\`]: Form[Key] };
interface Misfit {
  /** @trim */
  count: number;
}
interface Nameless {
  /** @rule must be late */
  at: string;
}
`;

const TYPES = {
  form: "Form",
  partial: "Partial<Form>",
  renamed: "Renamed",
  loaded: "ReturnType<typeof load>",
  inferred: "ReturnType<typeof infer>",
  annotated: `Annotated<Annotated<string, { rule: "a"; trim: true }>, { rule: ["b", "c"]; errorMessage: "No"; lowercase: true }>`,
  misfit: "Misfit",
  nameless: "Nameless",
};

function mapAll(declarations, compiler) {
  const roots = Object.values(TYPES).map((type, at) => `type Root${at} = ${type};\n`);
  const project = openProject({ "src/main.ts": declarations + roots.join("") }, { compiler });
  const statements = [...project.compiler.adapter.file(project.path("src/main.ts")).statements];
  const schemas = new Schemas(project.compiler);
  const under = (hooks) => {
    const options = { ...DEFAULT_OPTIONS, target: "draft-2020-12", schemaKeyword: false, hooks };
    const results = statements.slice(-roots.length).map(({ type }, at) => {
      const root = (mapper) => mapper.schemaOfWritten(type);
      const place = project.compiler.placeOf(type);
      return [Object.keys(TYPES)[at], schemas.one({ label: "T", place, options, root })];
    });
    return Object.fromEntries(results);
  };
  const results = { hooked: under(true), plain: under(false) };
  project.close();
  return results;
}

for (const compiler of ["5.9", "7"]) {
  let mapped;
  const results = () => (mapped ??= mapAll(DECLARATIONS, compiler));
  /** The rules of a member, wherever on the way through its references they stand. */
  const rulesOf = (root, schema) =>
    [
      ...(schema["~rules"] ?? []),
      ...(schema.$ref ? rulesOf(root, root.$defs[schema.$ref.split("/").at(-1)]) : []),
      ...(schema.allOf ?? []).flatMap((part) => rulesOf(root, part)),
    ].sort();

  test(`${compiler}: rules and tidying add up, and the nearest message wins`, () => {
    const { form, partial, renamed } = results().hooked;
    for (const [{ value, diagnostics }, prefix] of [
      [form, ""],
      [partial, ""],
      [renamed, "my_"],
    ]) {
      assert.equal(diagnostics, []);
      const member = (name) => value.properties[prefix + name];
      assert.equal(rulesOf(value, member("card")), ["fresh", "known", "luhn"]);
      assert.is(member("card")["~message"], "No such card");
      assert.equal(member("card")["~tidy"], ["trim", "uppercase"]);
      assert.equal(rulesOf(value, member("trip")), ["later", "ordered", "short"]);
      assert.equal(rulesOf(value, member("span")), ["ordered"]);
      assert.equal(rulesOf(value, member("both")), ["even", "small"]);
      assert.equal(member("serial"), { type: "string", "~rules": ["even"] });
      assert.equal(member("count").anyOf, [{ type: "number", "~rules": ["even"] }, { type: "null" }]);
      assert.equal(member("name").anyOf, [
        { type: "string", "~tidy": ["trim", "lowercase"] },
        { type: "number" },
      ]);
    }
  });

  test(`${compiler}: they travel through inference and Annotated`, () => {
    const { loaded, inferred, annotated } = results().hooked;
    assert.is(loaded.value.properties.card["~message"], "Digits only, please");
    assert.equal(rulesOf(loaded.value, loaded.value.properties.span), ["ordered"]);
    assert.equal(rulesOf(inferred.value, inferred.value.properties.card), ["fresh", "known", "luhn"]);
    assert.equal(rulesOf(annotated.value, annotated.value), ["a", "b", "c"]);
    assert.equal([annotated.value["~message"], annotated.value["~tidy"]], ["No", ["trim", "lowercase"]]);
  });

  test(`${compiler}: each rule is listed with its path and its tag`, () => {
    const { rules } = results().hooked.form;
    const names = ["even", "fresh", "known", "later", "luhn", "ordered", "short", "small"];
    assert.equal(rules.map(({ name }) => name).sort(), names);
    const { path, place } = rules.find(({ name }) => name === "later");
    assert.is(path, "T.trip");
    assert.ok(place.text.startsWith("@rule later", place.start));
  });

  test(`${compiler}: tidying is for strings, and a rule has one name`, () => {
    const { misfit, nameless } = results().hooked;
    assert.match(misfit.diagnostics[0].message, "T.count: @trim is for strings");
    assert.match(nameless.diagnostics[0].message, "T.at: @rule needs the name of one rule");
  });

  test(`${compiler}: a plain schema has the bytes that it would have without them`, () => {
    const untagged = DECLARATIONS.replace(/@(rule|errorMessage|trim|lowercase|uppercase)[^*\n]*|please/g, "");
    const bare = mapAll(untagged, compiler).plain;
    for (const [name, { value, diagnostics }] of Object.entries(results().plain)) {
      assert.equal(diagnostics, []);
      assert.is(JSON.stringify(value), JSON.stringify(bare[name].value));
    }
    assert.equal(results().plain.annotated.value, { type: "string" });
  });
}

test.run();
