// A tag means what `Annotated` means in its place, however the compiler came to the type.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { BAD, EMAIL, mapOnEach, testEmails } from "./support.mjs";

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
    "a wrapper's inferred argument": ["send(to)"],
    "a wrapper's object argument": ["send({ to })", (to) => ({ to })],
    "a wrapper's class": ["store.shape()"],
  },
  { compilers: ["4.9", "5.9", "6.0", "7"] },
);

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

test("two Annotated that a mapped type cannot keep apart are a warning", () => {
  const source = `type Frozen<T> = { readonly [K in keyof T]: Frozen<T[K]> };
type Upto<Max> = import("schema-of").Annotated<number, { maximum: Max }>;`;
  const { One, Two } = mapOnEach(source, { One: "Frozen<Upto<1>>", Two: "Frozen<Upto<1> & Upto<2>>" });
  assert.equal(One.diagnostics, []);
  assertVerdicts(One.schema, { accept: [1], reject: [2] });
  assert.match(Two.diagnostics.join(), /^SO205 .*Write a single Annotated/);
});

test("code with no tags gets no such warning", () => {
  const source = `type Email = string;
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
interface Plain { href: \`mailto:\${Email}\`; list: Same<Email, string> extends true ? Email[] : never }`;
  assert.equal(mapOnEach(source, { Plain: "Plain" }).Plain.diagnostics, []);
});

test.run();
