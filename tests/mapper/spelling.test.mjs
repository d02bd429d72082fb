import Ajv from "ajv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { schemaFor, transform } from "../support/schemas.mjs";

const ORDER = `interface Address { city: string }
interface Line { sku: string }
interface Folder { children: Folder[] }
interface Subject { bill: Address; ship: Address; lines: Line[]; folder: Folder }`;

const definitionsUnder = (options) => Object.keys(schemaFor(ORDER, { options }).definitions ?? {});

test("refs chooses the definitions", () => {
  assert.equal(definitionsUnder({}), ["Address", "Folder"]);
  assert.equal(definitionsUnder({ refs: "all" }), ["Address", "Line", "Folder"]);
  assert.equal(definitionsUnder({ refs: "inline" }), ["Folder"]);
  assert.equal(definitionsUnder({ refPrefix: "Api." }), ["Api.Address", "Api.Folder"]);
});

test("external references have no definitions", () => {
  const schema = schemaFor(ORDER, { options: { refs: "external", refPrefix: "shared/" } });
  assert.is(schema.definitions, undefined);
  assert.equal(schema.properties.bill, { $ref: "shared/Address" });
});

test("id and schemaKeyword set the header", () => {
  const { plain, named } = transform(`export const plain = schemaOf<null>({ schemaKeyword: false });
export const named = schemaOf<null>({ id: "urn:example:nothing" });`).load();
  assert.equal(plain, { type: "null" });
  assert.equal(Object.keys(named), ["$schema", "$id", "type"]);
});

test("definition names are plain, and never collide", () => {
  const schema = schemaFor(
    `import type { User as Other } from "./other.js";
interface User { a: 1 }
interface Größe { b: 1 }
interface Page<T> { items: T[] }
/** @format email */ type Email = string;
interface Subject { all: [User, Other, Größe, Page<User>, Page<Email>, Page<string>, Page<User | null>] }`,
    { options: { refs: "all" }, files: { "src/other.ts": "export interface User { c: 1 }" } },
  );
  const names = ["User", "User_2", "Gro_e", "Page_User", "Page_Email", "Page_string", "Page_User_or_null"];
  assert.equal(Object.keys(schema.definitions), names);
});

test("members and branches keep the order of the source, with the tag first", () => {
  const { anyOf } = schemaFor(`type Seen = "a" | "z";
type Subject = { size: "z" | "a"; kind: "second" } | { y: 1; x: 1; kind: "first" };`);
  assert.equal(
    anyOf.map(({ properties }) => Object.keys(properties).join()),
    ["kind,size", "kind,y,x"],
  );
  assert.equal(anyOf[0].properties.size.enum, ["z", "a"]);
});

test("a schema does not depend on the calls before it", () => {
  const types = "interface A { b: B; c: B | 1 }\ninterface B { a?: A; tags: (2 | 1)[] }";
  const [a, b] = ["export const a = schemaOf<A>();", "export const b = schemaOf<B>();"];
  const [first, second] = [a + b, b + a].map((calls) => transform(types + calls).load());
  assert.is(JSON.stringify([first.a, first.b]), JSON.stringify([second.a, second.b]));
});

test("a reference has no constraint beside it before 2019-09, and never points at a bare reference", () => {
  const schema = schemaFor(`interface Tree { next?: Alias }
type Alias = Tree;
interface Subject { /** @minProperties 1 */ a: Alias; /** Described. */ b: Alias }`);
  assert.equal(Object.keys(schema.definitions), ["Tree"]);
  assertVerdicts(schema, { accept: [{ a: { next: {} }, b: {} }], reject: [{ a: {}, b: {} }] });
});

test("an alias of a recursive mapped type is written once on each compiler, and keeps its tags to itself", () => {
  const source = `interface Tree { leaf?: null; children?: Tree[] }
type Frozen<T> = { readonly [K in keyof T]: Frozen<T[K]> };
/** Described. */
type Plain = Frozen<Tree>;
/** @minProperties 1 */
type Filled = Frozen<Tree>;
interface Chain { next: Chain | null }
type Step = { next: Step } | { last: true };
type Steps = Frozen<Step>;
export const all = [
  schemaOf<Plain>(), schemasOf<{ Plain: Plain }>(), schemaOf<Filled>(), schemaOf<Frozen<Chain>>(), schemaOf<Steps>(),
];`;
  const [classic, native] = ["5.9", "7"].map((compiler) => transform(source, { compiler }).load().all);
  assert.is(JSON.stringify(classic), JSON.stringify(native));
  const [plain, set, filled] = classic;
  assert.is(plain.definitions, undefined);
  assert.equal(Object.keys(set), ["Plain"]);
  assertVerdicts(plain, { accept: [{ children: [{}] }], reject: [{ children: [{ leaf: 1 }] }] });
  assertVerdicts(filled, { accept: [{ children: [{}] }], reject: [{}] });
});

test("schemasOf gives each named object once, ready for addSchema", () => {
  const { schemas } = transform(`${ORDER}
export const schemas = schemasOf<{ Order: Subject; Lines: Line[] }>();`).load();
  assert.equal(Object.keys(schemas).sort(), ["Address", "Folder", "Line", "Lines", "Order"]);
  const ajv = new Ajv({ schemas: Object.values(schemas) });
  assert.ok(ajv.validate("Lines", [{ sku: "a" }]));
  assert.not.ok(ajv.validate("Lines", [{ city: "a" }]));
});

test.run();
