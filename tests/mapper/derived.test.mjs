// A tag means what `Annotated` means in its place, however the compiler came to the type.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { transform } from "../support/schemas.mjs";
import { BAD, EMAIL, GOOD, mapOnEach, testEmails } from "./support.mjs";

const ANNOTATED = 'import("schema-of").Annotated';

const SOURCE = `${EMAIL}
interface User { id: number; mail: Email; contact: { work: Email; note: string } }
interface Tagged {
  /** @format email */
  mailAddress: string;
}
const admin = { mail: "" as Email };
const load = async (mail: Email) => ({ mail, aliases: [mail] });
const box = <T,>(value: T) => ({ value });
const inferred = box(admin.mail);
const written = box<Email>("");
const { mail: taken } = admin;
const spread = { ...admin, more: 1 };
class Account { mail = "" as Email; copy!: this["mail"] }
class Store<T> { shape(schema?: InjectSchema<T>) { return schema; } }
const store = new Store<Email>();
const send = <T,>(_value: T, schema?: InjectSchema<T>) => schema;
const to = "" as Email;
type Path<T, P> = P extends \`\${infer Head}.\${infer Rest}\` ? Path<T[Head & keyof T], Rest> : T[P & keyof T];
type Upper<T> = { [K in keyof T as Uppercase<K & string>]: T[K] };
type Result<T> = T extends () => infer R ? R : never;
type Pair<T> = [T, T] extends [infer A, unknown] ? { first: A } : never;
type Lazy<T> = { [K in keyof T]: () => T[K] };
type Forced<T> = { [K in keyof T]: T[K] extends () => infer R ? R : never };
type Sorted<T> = [T] extends [object] ? { object: T } : { scalar: T };
type ByName<K> = K extends \`\${string}Mail\` ? Email : string;
`;

testEmails(
  test,
  SOURCE,
  {
    "typeof a member": ["typeof admin.mail"],
    "typeof a destructured variable": ["typeof taken"],
    "typeof a spread": ["typeof spread", (mail) => ({ mail, more: 1 })],
    ReturnType: ["Awaited<ReturnType<typeof load>>", (mail) => ({ mail: "a@b.org", aliases: [mail] })],
    Parameters: ["Parameters<typeof load>", (mail) => [mail]],
    "infer out of a function": ["Result<() => Email>"],
    "infer out of a tuple": ["Pair<Email>", (first) => ({ first })],
    "an inferred type argument": ["typeof inferred", (value) => ({ value })],
    "a written type argument": ["typeof written", (value) => ({ value })],
    "a field with no written type": ["Account", (mail) => ({ mail, copy: "a@b.org" })],
    "this[…]": ['Account["copy"]'],
    "a dotted path": ['Path<User, "contact.work">'],
    "renamed keys": ['Upper<Pick<User, "mail">>', (MAIL) => ({ MAIL })],
    "a member's tag under a renamed key": ["Upper<Tagged>", (MAILADDRESS) => ({ MAILADDRESS })],
    "the values of renamed keys": ["Upper<Tagged>[keyof Upper<Tagged>]"],
    "into a function and out again": ["Forced<Lazy<Tagged>>", (mailAddress) => ({ mailAddress })],
    "the branch that was taken": ['ByName<"workMail">'],
    "a test for an object that does not distribute": ["Sorted<Email>", (scalar) => ({ scalar })],
    "a wrapper's inferred argument": ["send(to)"],
    "a wrapper's object argument": ["send({ to })", (to) => ({ to })],
    "a wrapper's class": ["store.shape()"],
  },
  { compilers: ["4.9", "5.9", "6.0", "7"] },
);

testEmails(
  test,
  `${SOURCE}
type Pinned<T> = { value?: NoInfer<T> | null };
type Joined<T> = NoInfer<T> & { more: 1 };
const pin = <T,>(_value: T, schema?: InjectSchema<NoInfer<T>>) => schema;`,
  {
    "NoInfer around a tagged string": ["NoInfer<Email>"],
    "NoInfer around an object in a union": ["Pinned<Tagged>", (mailAddress) => ({ value: { mailAddress } })],
    "NoInfer around an intersected union": [
      "Joined<Tagged | { id: 1 }>",
      (mailAddress) => ({ mailAddress, more: 1 }),
    ],
    "NoInfer in a wrapper": ["pin({ to })", (to) => ({ to })],
    "an intersection with {}, which keeps literals apart": ['"none" | (Email & {})'],
  },
  { compilers: ["5.9", "6.0", "7"] },
);

test("a tag on a wrapper goes to the string that is taken out of it, and to nothing else", () => {
  const source = `interface Column<T> { kind: "column"; value: T }
/** @format email */
type Mail = Column<string>;
type Inferred<T> = T extends Column<infer Value> ? Value : T;
/** @maxLength 9 */
type Indexed<T extends Column<unknown>> = T["value"];
type Kind<T extends Column<unknown>> = T["kind"];
type Second<A, B> = A extends Column<unknown> ? (B extends Column<infer Value> ? Value : never) : never;`;
  const results = mapOnEach(source, {
    inferred: "Inferred<Mail>",
    indexed: "Inferred<Column<Indexed<Mail>>>",
    keyed: "Record<Kind<Mail>, 1>",
    other: "Second<Mail, Column<string>>",
  });
  for (const { diagnostics } of Object.values(results)) assert.equal(diagnostics, []);
  assertVerdicts(results.inferred.schema, { accept: [GOOD], reject: [BAD] });
  assertVerdicts(results.indexed.schema, { accept: ["a@b.org"], reject: [BAD, GOOD] });
  assertVerdicts(results.keyed.schema, { accept: [{ column: 1 }], reject: [{}] });
  assertVerdicts(results.other.schema, { accept: [BAD], reject: [1] });
});

test("NoInfer around an unknown type parameter is an error, and not its constraint", () => {
  const source = `interface A { a: 1 }
export const open = <T extends A>() => [schemaOf<NoInfer<T>>(), schemaOf<NoInfer<T> & { b: 1 }>()];`;
  assert.equal(
    transform(source).diagnostics.map(({ code }) => code),
    ["SO103", "SO103"],
  );
});

test("no tag comes from a branch that was not taken, or from a neighbour", () => {
  const types = {
    branch: 'ByName<"title">',
    neighbour: 'Path<User, "contact.note">',
    wrapper: 'send("" as string)',
    flag: '{ [K in keyof Tagged]: string }["mailAddress"]',
  };
  for (const { schema, diagnostics } of Object.values(mapOnEach(SOURCE, types))) {
    assert.equal(diagnostics, []);
    assertVerdicts(schema, { accept: [BAD], reject: [1] });
  }
});

test("a constraint that cannot be carried or stated is a warning, with its path and cure", () => {
  const source = `${EMAIL}
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type IfPlain<T> = Same<T, string> extends true ? T[] : { other: T };
interface Link { href: \`mailto:\${Email}\` }
interface Shout { text: Uppercase<Email> }
interface Flipped { list: IfPlain<Email> }
type Cells<T> = T extends unknown ? { value: T } : never;
interface Split { cell: Cells<Email | "none" | null> }`;
  const results = mapOnEach(source, { Link: "Link", Shout: "Shout", Flipped: "Flipped", Split: "Split" });
  assert.match(results.Split.diagnostics.join(), /^SO205 Split\.cell: .*Write the type out/);
  assert.match(results.Link.diagnostics.join(), /^SO205 Link\.href: .*Put a @pattern on the template/);
  assert.match(results.Shout.diagnostics.join(), /^SO205 Shout\.text: /);
  assert.match(results.Flipped.diagnostics.join(), /^SO205 Flipped\.list: .*write the type out/);
  assertVerdicts(results.Flipped.schema, { accept: [{ list: [] }], reject: [{ list: { other: "" } }] });
});

test("what is derived from a type with a warning has that warning, or is exact", () => {
  const source = `${EMAIL}
interface Cell<T> { value: T }
type Cells<T> = T extends unknown ? Cell<T> : never;
type Split = Cells<Email | "none" | null>;`;
  const { indexed, amongOthers, picked, ...warned } = mapOnEach(source, {
    indexed: 'Split["value"]',
    amongOthers: '((Split | Cell<1>) & { z: 1 })["value"]',
    picked: 'Pick<Split, "value">',
    wrapped: "Cells<Split>",
    extended: "Split & { z: 1 }",
    filtered: "Exclude<Split, { value: null }>",
  });
  for (const [name, { diagnostics }] of Object.entries(warned)) {
    assert.is(diagnostics.length, 1, name);
    assert.match(diagnostics[0], /^SO205 .*Write the type out/);
  }
  for (const { schema } of [indexed, amongOthers])
    assertVerdicts(schema, { accept: ["a@b.example", "none", null], reject: [BAD] });
  assertVerdicts(picked.schema, { accept: [{ value: "none" }], reject: [{ value: BAD }] });
});

test("two instances of one generic keep their own tags in an intersected union", () => {
  const source = `${EMAIL}
interface Free { to: string; copy?: boolean; note: string }
interface Mail { to: Email; copy: boolean }
type Body<T> = { to: T };
type Either<A, B> = (Readonly<A> | Readonly<B>) & { id: 1 };
type Picks<A extends Free, B extends Mail> = (Pick<A, "to" | "copy" | "note"> | Pick<B, "to" | "copy">) & { id: 1 };`;
  const results = mapOnEach(source, {
    closed: "(Readonly<Free> | Readonly<Mail>) & { id: 1 }",
    generic: "Either<Free, Mail>",
    picked: "Picks<Free, Mail>",
    omitted: '(Omit<Free, "id"> | Omit<Mail, "id">) & { id: 1 }',
    nested: "(Readonly<Free> | ({ copy: boolean } & Readonly<{ to: Email }>)) & { id: 1 }",
    literal: "((Body<string> & { note: string }) | (Body<Email> & { copy: boolean })) & { id: 1 }",
    record: '(Record<"to" | "note", string> | (Record<"to", Email> & { copy: boolean })) & { id: 1 }',
  });
  for (const { schema, diagnostics } of Object.values(results)) {
    assert.equal(diagnostics, []);
    assertVerdicts(schema, {
      accept: [
        { id: 1, to: BAD, note: "" },
        { id: 1, to: "a@b.example", copy: true },
      ],
      reject: [{ id: 1, to: BAD, copy: true }],
    });
  }
});

test("instances whose tags say the same stand in one order, wherever they are declared", () => {
  const row = "interface Row {\n/** @format email */\nto: string }";
  const helpers = `interface Cell<T> { value: T }
type Cells<T> = T extends unknown ? Cell<T> : never;
type Held<T> = T extends Cell<infer Value> ? Value : T;`;
  for (const declarations of [`${row}\n${EMAIL}`, `${EMAIL}\n${row}`])
    for (const type of ['Cells<Held<Cell<Row["to"]> | Email>>', 'Cells<Held<Cell<Email> | Row["to"]>>']) {
      const { cells } = mapOnEach(
        `${declarations}\n${helpers}`,
        { cells: type },
        { options: { refs: "all" } },
      );
      const names = Object.keys(cells.schema.definitions).filter((name) => name.startsWith("Cell_"));
      assert.equal(names, ["Cell_string", "Cell_Email"]);
    }
});

test("two Annotated that a mapped type cannot keep apart are a warning", () => {
  const source = `type Frozen<T> = { readonly [K in keyof T]: Frozen<T[K]> };
type Upto<Max> = ${ANNOTATED}<number, { maximum: Max }>;`;
  const { One, Two } = mapOnEach(source, { One: "Frozen<Upto<1>>", Two: "Frozen<Upto<1> & Upto<2>>" });
  assert.equal(One.diagnostics, []);
  assertVerdicts(One.schema, { accept: [1], reject: [2] });
  assert.match(Two.diagnostics.join(), /^SO205 .*Write a single Annotated/);
});

test("a constraint on a placeholder is a warning, as a tag on the oldest compiler and as Annotated", () => {
  const types = { direct: "`mailto:${Email}`", generic: "Mailto<Email>", plain: "Mailto<string>" };
  for (const [email, compilers] of [
    [EMAIL, ["4.9", "5.9", "7"]],
    [`type Email = ${ANNOTATED}<string, { format: "email" }>;`, ["5.9", "7"]],
  ]) {
    const source = `${email}\ntype Mailto<T extends string> = \`mailto:\${T}\`;`;
    const { direct, generic, plain } = mapOnEach(source, types, { compilers });
    for (const { diagnostics } of [direct, generic]) assert.match(diagnostics.join(), /^SO205 .*placeholder/);
    assert.equal(plain.diagnostics, []);
  }
});

for (const [spelling, names] of [
  ["a tag", "/** @minItems 1 */\ntype Names = string[];"],
  ["Annotated", `type Names = ${ANNOTATED}<string[], { minItems: 1 }>;`],
]) {
  test(`a list that is built anew keeps what ${spelling} says of it`, () => {
    const source = `${names}
type Inferred<T> = T extends (infer Item)[] ? readonly Item[] : T;
type Indexed<T> = T extends string ? T : T extends readonly unknown[] ? Array<Indexed<T[number]>> : never;
type Frozen<T> = { readonly [K in keyof T]: Frozen<T[K]> };`;
    const kept = ["Inferred<Names>", "Indexed<Names>", "Inferred<Indexed<Names>>", "Frozen<Indexed<Names>>"];
    const plain = ["Inferred<string[]>", "Indexed<Names[number][]>"];
    const types = Object.fromEntries([...kept, ...plain].map((type) => [type, type]));
    const results = mapOnEach(source, types, { compilers: ["4.9", "5.9", "7"] });
    for (const [type, { schema, diagnostics }] of Object.entries(results)) {
      assert.equal(diagnostics, [], type);
      const verdicts = kept.includes(type)
        ? { accept: [["a"]], reject: [[]] }
        : { accept: [[]], reject: [[1]] };
      assertVerdicts(schema, verdicts);
    }
  });
}

test("what a mapped type puts in the place of Annotated's keywords is never taken for keywords", () => {
  const source = `type Some = ${ANNOTATED}<{ a?: string }, { minProperties: 1 }>;
type Names = ${ANNOTATED}<string[], { minItems: 1 }>;
type Limits<T> = { [K in keyof T]: { maxProperties: 0 } };
type Flags<T> = { [K in keyof T]: boolean };`;
  const types = {
    object: "Limits<Some>",
    list: "Flags<Names>",
    keys: "Record<keyof Some, { maxProperties: 0 }>",
  };
  const { object, list, keys } = mapOnEach(source, types);
  for (const { diagnostics } of [object, list])
    assert.match(diagnostics.join(), /^SO205 .*replaces every value/);
  assert.equal(keys.diagnostics, []);
  for (const { schema } of [object, keys])
    assertVerdicts(schema, { accept: [{ a: { maxProperties: 0 } }], reject: [{ a: {} }] });
  assertVerdicts(list.schema, { accept: [[true, false, true]], reject: [["a"]] });
});

test("code that reaches no tag gets no such warning from the branded copy", () => {
  const source = `${EMAIL}
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type IfPlain<T> = Same<T, string> extends true ? T[] : { other: T };
type Nested = string | number | Nested[] | { [key: string]: Nested };
type Both<T> = T extends unknown ? (T & Nested)[] : never;
const pair = <T,>(a: T, b: T): [T, T] => [a, b];
const plain = (a: number, list?: string[]) => { a++; return { both: pair(a, 500), list: list ?? [] }; };
type Untagged = string;
interface Plain { href: \`mailto:\${Untagged}\`; list: IfPlain<Untagged>; nested: Both<Nested> }`;
  const types = { Plain: "Plain", inferred: "ReturnType<typeof plain>", tagged: "IfPlain<Email>" };
  const { Plain, inferred, tagged } = mapOnEach(source, types);
  assert.match(tagged.diagnostics.join(), /^SO205 /, "only the copy can give this warning");
  assert.equal([...Plain.diagnostics, ...inferred.diagnostics], []);
});

test.run();
