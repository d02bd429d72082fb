import { validator } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { caseNames, openCases } from "../support/cases.mjs";
import { built, DRAFT_2020, guardFor, nested, number, object, string, transformed } from "./support.mjs";

const verdicts = (guard, ...values) => values.map((value) => guard(value));

for (const compiler of ["4.9", "7"]) {
  test(`${compiler}: a guard is a plain function, made once, that leaves no import behind`, () => {
    const source = `interface User {
        /** @format email */
        email: string;
        friends?: User[];
      }
      export const get = () => guardOf<User>();
      export const isOpen = guardOf<{ a: 1 }>({ additionalProperties: true });
      export const isOptional = guardOf<string | undefined>();`;
    const { code, load } = transformed(source, { compiler, options: { target: "openai", refs: "external" } });
    assert.not.match(code, /from "schema-of"|require|\beval\b|Function\(/);
    const { get, isOpen, isOptional } = load();
    assert.is(get(), get());
    const ada = { email: "ada@example.org" };
    assert.equal(verdicts(get(), { ...ada, friends: [ada] }, { ...ada, friends: [{ email: "ada" }] }), [
      true,
      false,
    ]);
    assert.equal(verdicts(isOpen, { a: 1, b: 2 }, { b: 2 }), [true, false]);
    assert.equal(verdicts(isOptional, undefined, "", null), [true, true, false]);
  });
}

test("the cases get their verdicts", () => {
  const cases = openCases();
  for (const name of caseNames) {
    const { schema, accept, reject } = cases.load(name, { target: "draft-2020-12" });
    const guard = guardFor(schema);
    for (const value of accept) assert.is(guard(value), true, `${name}: ${JSON.stringify(value)}`);
    for (const value of reject) assert.is(guard(value), false, `${name}: ${JSON.stringify(value)}`);
  }
});

test("a file's own Array, Number or Object does not reach into the guard", () => {
  const { isList } = built(`const Array = {}, Number = {}; class Object {}
    export const isList = guardOf<{ a: number }[]>();`);
  assert.equal(verdicts(isList, [{ a: 1 }], [{ a: "" }]), [true, false]);
});

test("users' text stays text", () => {
  const texts = [
    '"); globalThis.hit = 1; ("',
    "\\",
    "\n\u2028",
    "</script><!--",
    "${x}`",
    "*/",
    "x",
    "__proto__",
  ];
  for (const text of texts) {
    const pattern = `^${text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`;
    const branch = (kind) => object({ [text]: { const: kind }, list: { enum: [{ [text]: 1 }] } }, ["list"]);
    const schema = {
      $schema: DRAFT_2020,
      anyOf: [branch(text), branch(1)],
      propertyNames: { anyOf: [{ pattern, format: text }, { const: "list" }] },
      dependentRequired: { [text]: ["list"] },
    };
    for (const is of [guardFor(schema), validator(schema).is]) {
      const good = { [text]: text, list: { [text]: 1 } };
      assert.equal(verdicts(is, good, { ...good, [text]: 2 }, { [text]: 1 }), [true, false, false], text);
    }
  }
  assert.is(globalThis.hit, undefined);
  const { code } = transformed(`export default guardOf<{ "</script>\\n": "<!--\\u2028" }>();`);
  assert.not.match(code, /<\/script|<!--|\u2028/);
});

test("the limit on depth holds, and a cycle is refused", () => {
  const isTree = guardFor({ anyOf: [{ type: "null" }, { type: "array", items: { $ref: "#" } }] });
  const cycle = [];
  cycle.push(cycle, cycle);
  assert.equal(verdicts(isTree, nested(256, null), nested(257, null), nested(100_000, null), cycle), [
    true,
    false,
    false,
    false,
  ]);
  const isChain = guardFor({ properties: { next: { $ref: "#" }, leaf: { type: "object" } } });
  const chain = (levels) => nested(levels, { leaf: {} }, (next) => ({ next }));
  assert.equal(verdicts(isChain, chain(254), chain(255)), [true, false]);
  assert.is(guardFor({ not: { uniqueItems: true } })([cycle, cycle]), false);
});

test("unions that both recurse, and data that shares its parts, do not take exponential time", () => {
  const link = (last) => ({ type: "object", properties: { next: { $ref: "#" }, last } });
  const guard = guardFor({ anyOf: [link(string), link(number)] });
  const chains = [nested(200, {}, (next) => ({ next, last: 1 })), nested(200, [], (next) => ({ next }))];
  assert.equal(verdicts(guard, ...chains), [true, false]);
  assert.ok(guardFor({ items: { $ref: "#" } })(nested(200, [], (inner) => [inner, inner])));
});

test("the code grows in step with the schema", () => {
  const sizeOf = (levels) => {
    const types = Array.from(
      { length: levels },
      (_, at) => `type T${at + 1} = { kind: "a${at}"; x: T${at} } | { kind: "b${at}"; y: T${at}[] };`,
    );
    return transformed(`type T0 = string; ${types.join("")} export default guardOf<T${levels}>();`).code
      .length;
  };
  assert.ok(sizeOf(200) < 2.2 * sizeOf(100));
});

test("what cannot be written in place is a build error that names the member", () => {
  const { diagnostics } = transformed(`interface Site {
      /** @format idn-hostname */
      host: string;
    }
    export default guardOf<Site>();`);
  assert.match(
    `${diagnostics[0].code} ${diagnostics[0].message}`,
    /^SO311 Site\.host: .*Use validatorOf<Site>/,
  );
});

test.run();
