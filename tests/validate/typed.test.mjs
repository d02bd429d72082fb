// No guard or validator gives a value that its type denies.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { schemaFor } from "../support/schemas.mjs";
import { built, transformed } from "./support.mjs";

const messagesOf = (source, settings) =>
  transformed(source, settings).diagnostics.map((it) => `${it.severity} ${it.code} ${it.message}`);

const tagged = (tag, member) => `{\n/** ${tag} */\n${member} }`;

for (const compiler of ["4.9", "5.9", "7"]) {
  test(`under exactOptionalPropertyTypes on ${compiler}, undefined is no missing member`, () => {
    const source = `interface Note { a?: string; b?: string | undefined; c?: unknown; valueOf?: 1 }
      type Subject = { own?: Note; mapped?: Partial<{ a: 1 }>; both?: Note[] & { e?: 1 }[] };
      export const guard = guardOf<Subject>(), validator = validatorOf<Subject>();`;
    const { guard, validator } = built(source, {
      compiler,
      compilerOptions: { exactOptionalPropertyTypes: true },
    });
    const accepted = [{}, { own: { a: "", b: undefined, c: undefined }, mapped: {}, both: [{}] }];
    const refused = [
      ...["a", "valueOf"].map((name) => ({ own: { [name]: undefined } })),
      ...["a"].map((name) => ({ both: [{ [name]: undefined }] })),
      { own: undefined },
      { mapped: { a: undefined } },
    ];
    for (const value of [...accepted, ...refused]) {
      const expected = accepted.includes(value);
      assert.equal(
        [guard(value), validator.is(value), validator.check(value).ok],
        [expected, expected, expected],
      );
    }
    assert.is(validator.check(refused[0]).error.message, "#/own/a: must be left out, not undefined");
    if (compiler !== "4.9") assert.ok(refused.every(built(source, { compiler }).guard));
  });
}

test("a schema that would pass what the type denies stops the build, with the member and the cure", () => {
  const rows = [
    [tagged("@nullable", "name: string"), /\.name: @nullable .* "\| null"/],
    [tagged("@nullable", "name?: string"), /\.name: @nullable/],
    ["{ names: Name[] }", /\.names\[\]: @nullable/],
    ["{ inner: Map<string, Partial<{ name: Name }>> }", /\.name: @nullable/],
    ...[
      "Partial<Person>",
      'Pick<Person, "name">',
      "Required<Partial<Person>>",
      '{ name: Person["name"] }',
      "ReturnType<typeof copy>",
    ].map((type) => [type, /\.name: @nullable/]),
    ["Partial<Account>", /\.id: @asType string/],
    ['{ id: Account["id"] }', /\.id: @asType string/],
    [tagged("@ignore", "hash: string"), /\.hash: .* @ignore.* Omit<…, "hash">/],
    [tagged("@ignore", "hash: string; id: 1"), /\.hash: The type requires/],
    ["{ [K in Extract<keyof Login, string>]: Login[K] }", /\.hash: The type requires/],
    ["{ [K in keyof Login & string as `x${K}`]: Login[K] }", /\.xhash: The type requires/],
    ["Internal & { id: 1 }", /\.key: The type requires/],
    ["{ box: Box }", /\.box\.area: .* a getter/],
    ["Record<Level, 1>", /\.secret: The type requires/],
    [tagged("@asType string", "id: number"), /\.id: @asType string/],
    [tagged("@asType string", "id: bigint"), /\.id: @asType string .* decode: true/],
    [tagged("@asType string", 'id: "none" | 1'), /\.id: @asType string/],
    [tagged("@asType number", "at: Date | null"), /\.at: @asType number/],
    [tagged("@asType string", "file: Blob"), /\.file: @asType string/],
    [tagged("@items.type string", "ids: number[]"), /\.ids: The keyword "items"/],
    [tagged("@additionalProperties true", "sizes: Record<string, number>"), /\.sizes: The keyword/],
    ['{ id: Annotated<number, { type: "string" }> }', /\.id: The keyword "type"/],
  ];
  const calls = (type) => [`guardOf<${type}>()`, `validatorOf<${type}>()`, `validator(schemaOf<${type}>())`];
  const found = messagesOf(`import { validator } from "schema-of/validate";
    /** @nullable */
    type Name = string;
    interface Person ${tagged("@nullable", "name: string")}
    interface Account ${tagged("@asType string", "id: number")}
    interface Login ${tagged("@ignore", "hash: string; id: 1")}
    /** @hidden */
    type Internal = Record<"key", 1>;
    const copy = (person: Person) => ({ ...person });
    class Box { side = 1; get area() { return 1; } }
    enum Level { open = "open",
      /** @hidden */
      secret = "secret" }
    ${rows.map(([type], at) => `type T${at} = ${type}; ${calls(`T${at}`).join(";")}; schemaOf<T${at}>();`).join("\n")}`);
  for (const [at, [type, pattern]] of rows.entries()) {
    const own = found.filter((it) => new RegExp(`^error SO320 T${at}\\b`).test(it));
    assert.is(own.length, 3, type);
    for (const message of own) assert.match(message, pattern);
  }
  assert.is(found.length, rows.length * 3);
});

test("tags that keep to the type build", () => {
  const { is } = built(`class Money { private cents = 0; toJSON(): string { return ""; } }
    class Box { private secret = 1; side = 1; grow() {} }
    interface Subject {
      /** @nullable */
      name: string | null;
      /** @asType integer */
      count: number;
      /** @asType string */
      id: string | number;
      /** @asType string */
      price: Money;
      /** @asType string */
      anything: unknown;
      /** @ignore */
      cache: string | undefined;
      /** @ignore */
      onSave: () => void;
      box: Box;
    }
    export const is = guardOf<Subject>();`);
  assert.ok(is({ name: null, count: 1, id: "1", price: "1", anything: "", box: { side: 1 } }));
});

test("a required member that a dependency hides is checked all the same", () => {
  const declarations = `/** @hidden */
    export interface Signal { signal: string }
    export type Rule = { test: string } & Signal;
    export interface Mark { rule: Rule; size: ${tagged("@hidden", "unit: 1")}; more: ${tagged("@hidden", "a?: 1")} }`;
  const { is, schema } = built(
    `import type { Mark } from "charts"; export const is = guardOf<Mark>(), schema = schemaOf<Mark>();`,
    { files: { "node_modules/charts/index.d.ts": declarations } },
  );
  const mark = { rule: { test: "", signal: "" }, size: { unit: 1 }, more: {} };
  const changes = [{}, { rule: { test: "" } }, { size: {} }, { more: { a: 1 } }];
  assert.equal(
    changes.map((change) => is({ ...mark, ...change })),
    [true, false, false, false],
  );
  assert.not.match(JSON.stringify(schema), /signal|unit/);
});

test("an open object does not let in a member that was left out", () => {
  const guards = built(`interface Note ${tagged("@ignore", "size?: number; text?: string")}
    /** @additionalProperties true */
    interface Open extends Note {}
    export const option = guardOf<Note>({ additionalProperties: true }), tag = guardOf<Open>();
    export const index = guardOf<Note & { [key: string]: unknown }>();
    export const alone = guardOf<Pick<Note, "size">>();`);
  for (const [name, is] of Object.entries(guards))
    assert.equal([is({ other: 1 }), is({ size: "big" })], [true, false], name);
});

test("the project's options do not loosen a type, though a guard's own do", () => {
  const source = `interface Post { title: string; tags: string[] }
    export const typed = [guardOf<Post>(), validatorOf<Post>().is];
    export const loose = guardOf<Post>({ nullableByDefault: true });`;
  const modules = [{ name: "nulls", member: () => ({ nullable: true, elements: { nullable: true } }) }];
  const options = { nullableByDefault: true, singleValueAsArray: true, modules };
  const { typed, loose } = built(source, { options });
  const posts = [{}, { title: null }, { tags: "a" }, { tags: [null] }].map((it) => ({
    title: "",
    tags: [],
    ...it,
  }));
  for (const is of typed)
    assert.equal(
      posts.map((post) => is(post)),
      [true, false, false, false],
    );
  assert.ok(posts.every(loose));
});

test("nor do its context, its mode or its modules go unnoticed", () => {
  const source = `interface User ${tagged("@readOnly", "id: string; at: Date")} validatorOf<User>();`;
  const module = (hooks) => ({ modules: [{ name: "test", ...hooks }] });
  const onAt = (answer) => module({ member: ({ name }) => (name === "at" ? answer : undefined) });
  const rows = [
    [{ context: "write" }, /SO320 User\.id: .* validatorOf<…, "id">\(\{ context: "write" \}\)/],
    [onAt({ required: false }), /SO320 User\.at: .* a module lets it be missing/],
    [onAt({ name: "when" }), /SO320 User\.at: The type requires/],
    [onAt({ schema: { type: "integer" } }), /SO320 User\.at: A module's schema/],
    [
      module({ type: ({ name }) => (name === "Date" ? { type: "integer" } : undefined) }),
      /SO320 User\.at: A module's/,
    ],
  ];
  for (const [options, pattern] of rows) assert.match(messagesOf(source, { options }).join(), pattern);
  const named = source.replace("<User>()", '<User, "id">({ context: "write" })');
  assert.equal(messagesOf(named, { options: { context: "write" } }), []);
  assert.equal(messagesOf(source, { options: onAt({ schema: { type: "string", minLength: 3 } }) }), []);
  const relaxed = messagesOf("guardOf<{ later: Promise<1> }>();", { options: { mode: "relaxed" } });
  assert.match(relaxed.join(), /^error SO101 .*\.later: .* make the member optional/);
});

test("a bigint as a string is its digits", () => {
  const { properties } = schemaFor(`interface Subject {
      /** @asType string */
      plain: bigint | null;
      annotated: Annotated<bigint, { asType: "string" }>;
      /** @asType string */
      listed: 1n | 2n;
      /** @asType string */
      mixed: bigint | string;
    }`);
  const texts = ["0", "-12", "9007199254740993", "abc", "", "1.5", "01", "-0", "1e3"];
  for (const { pattern } of [properties.plain, properties.annotated])
    assert.equal(
      texts.filter((text) => new RegExp(pattern).test(text)),
      texts.slice(0, 3),
    );
  assert.equal([properties.listed.enum, properties.mixed], [["1", "2"], { type: "string" }]);
});

test("a format that a call does not know gets a warning", () => {
  const found = messagesOf(`import type { ValidatorOptions } from "schema-of/validate";
    interface Item ${tagged("@format sku", "code: string; at: Date; size: Annotated<number, { format: 'int32' }>")}
    declare const any: ValidatorOptions;
    validatorOf<Item>({ formats: { sku: /a/ } });
    validatorOf<Item>({ formats: { sku: false } });
    validatorOf<Item>({ formats: false });
    validatorOf<Item>(any);
    schemaOf<Item>();
    validatorOf<Item>({ formats: { other: /a/ } });
    validatorOf<Item>();
    guardOf<{ to: Annotated<string, { format: "phone" }>[] }>();`);
  assert.is(found.length, 3, found.join("\n"));
  for (const message of found.slice(0, 2))
    assert.match(message, /^warning SO321 Item\.code: the format "sku"/);
  assert.match(found[2], /\.to\[\]: the format "phone"/);
});

test.run();
