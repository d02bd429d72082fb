import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { assertMessages, open, quietly, run } from "./support.mjs";

const shop = open(`
  interface Money { cents: number }
  interface Page<T> { items: T[]; next?: Page<T> }
  interface User { /** Who. @minLength 1 */ name: string; friend?: User | null }
  interface Order { total: Money; buyers: Page<User> }
  export const schema = schemaOf<Order>();`);
const schemaWith = (modules, options) => quietly(shop.run({ modules, ...options })).schema;
const onMoney = (answer) => ({
  type: (type, context) => (type.name === "Money" ? answer(context) : undefined),
});
const onName = (answer) => ({
  member: (member, context) => (member.name === "name" ? answer(context) : undefined),
});

test("the first answer wins, member answers merge, and every finish runs", () => {
  const schema = schemaWith([
    { ...onMoney(() => undefined), finish: (given) => void (given.title = "a") },
    { ...onMoney(() => ({ type: "string" })), finish: (given) => ({ ...given, title: `${given.title}b` }) },
    onMoney(() => ({ type: "number" })),
    onName(() => ({ name: "first", keywords: { description: "First.", maxLength: 9 } })),
    onName(() => ({ name: "second", nullable: true, keywords: { description: "Second.", maxLength: 5 } })),
  ]);
  assert.is(schema.title, "ab");
  assert.equal(schema.properties.total, { type: "string" });
  assert.equal(schema.definitions.User.properties.first, {
    description: "First.",
    type: ["string", "null"],
    minLength: 1,
    maxLength: 5,
  });
});

test("a hook that hands the default back changes nothing, in recursive types too", () => {
  const usual = schemaWith([]);
  assert.equal(schemaWith([{ type: (_, context) => context.default() }]), usual);
  assert.equal(schemaWith([{ type: (type, context) => context.schemaOf(type) }]), usual);
  assert.equal(schemaWith([{ member: (_, context) => ({ schema: context.default() }) }]), usual);
  assert.equal(schemaWith([{ subtypes: (_, context) => context.default() }]), usual);
  assert.equal(schemaWith([{ definitionName: (_, context) => context.default() }]), usual);
  assert.equal(schemaWith([{ type: (_, context) => void (context.default().title = "lost") }]), usual);
});

test("looking at the default does not change a type that refers to itself", () => {
  const tree = open(`
    import { IsNotEmptyObject, IsObject, IsOptional } from "class-validator";
    class Tree {
      @IsObject() @IsOptional() parent?: Tree;
      @IsNotEmptyObject({}, { each: true }) children?: Tree[];
      /** @minProperties 1 */ twin?: Tree;
    }
    export const schema = schemaOf<Tree>();`);
  const under = (...modules) => quietly(tree.run({ modules: [...modules, "class-validator"] })).schema;
  const look = (_, context) => void context.default();
  assert.equal(under({ type: look, member: look }), under());
  assertVerdicts(under({ type: (_, context) => context.default() }), {
    accept: [{ children: [{ children: [] }], parent: { children: [] } }],
    reject: [{ children: [{ stray: 1 }] }, { children: [], parent: { stray: 1 } }],
  });
});

test("boolean is one type to a hook, and a hook cannot hide an unresolved name by narrowing it", () => {
  const project = open(`export const schema = schemaOf<{ a: boolean | null; b: true }>(),
    broken = () => schemaOf<{ name: Missing }>();`);
  const bits = { type: ({ kind }) => (kind === "boolean" ? { type: "integer" } : undefined) };
  const outcome = project.run({ modules: [bits, onName(() => ({ keywords: { type: "string" } }))] });
  assertMessages(outcome, [/^error SO102/]);
  assert.equal(outcome.exports.schema.properties, {
    a: { type: ["integer", "null"] },
    b: { type: "boolean", const: true },
  });
});

test("answers are respelled for the target", () => {
  const pair = onMoney(() => ({
    type: "array",
    prefixItems: [{ type: "number", exclusiveMinimum: 0 }],
    items: false,
  }));
  assert.equal(schemaWith([pair], { target: "draft-04" }).properties.total.items, [
    { type: "number", minimum: 0, exclusiveMinimum: true },
  ]);
});

test("any name is escaped in references, and one name for two types is an error", () => {
  const schema = schemaWith([{ definitionName: (type) => `a/b~ 100% ${type.text}` }]);
  assert.equal(Object.keys(schema.definitions), ["a/b~ 100% Page<User>", "a/b~ 100% User"]);
  const order = (name) => ({ total: { cents: 1 }, buyers: { items: [{ name }] } });
  assertVerdicts(schema, { accept: [order("a")], reject: [order("")] });
  assertMessages(shop.run({ modules: [{ definitionName: () => "Same" }] }), [
    /^error SO405 .*"Same" to both/,
  ]);
  assertMessages(shop.run({ modules: [{ member: () => ({ name: "same" }) }] }), [
    /^error SO405 .*both named "same"/,
  ]);
});

const cycle = {};
cycle.not = cycle;
const FAULTS = [
  [onMoney(() => assert.unreachable("boom")), /type hook of module "mine" threw on Money: boom/],
  [onName(() => null.x), /member hook of module "mine" threw on User\.name/],
  [{ finish: () => assert.unreachable("boom") }, /finish hook of module "mine" threw on Order/],
  [{ definitionName: () => 1 }, /returned what is not a name for Page<User>/],
  [{ subtypes: () => ["User"] }, /not a list of types/],
  [onMoney(() => ({ default: () => 1 })), /returned a function at \/default, which is not JSON, for Money/],
  [onMoney(() => ({ minimum: NaN })), /NaN at \/minimum/],
  [onMoney(() => ({ pattern: /a/ })), /a RegExp at \/pattern/],
  [onMoney(() => ({ const: 1n })), /a bigint/],
  [onMoney(() => cycle), /a cycle/],
  [onMoney(() => Promise.reject(new Error("late"))), /a Promise/],
  [onMoney(() => "string"), /what is not a schema/],
  [onMoney(() => ({ type: "text" })), /unknown type "text"/],
  [onMoney(() => ({ properties: { a: "string" } })), /needs an object of schemas/],
  [onMoney(() => ({ $ref: "#/$defs/a", $defs: { a: {} } })), /definitions of its own/],
  [onMoney(() => ({ anyOf: [undefined] })), /undefined at \/anyOf\/0/],
  [onMoney(() => ({ description: 1 })), /"description"/],
  [onName(() => ({ requierd: true })), /Did you mean "required"/],
  [onName(() => ({ minLength: 1 })), /go under "keywords"/],
  [onName(() => ({ elements: { keywords: [{ minLength: -1 }] } })), /-1 for "minLength"/],
  [
    onName(({ find }) => ({ types: [find("Mony")] })),
    /find\("Mony"\) found no such type\. Did you mean "Money"/,
  ],
  [onName(({ find }) => ({ types: [find("Money", "nowhere.ts")] })), /not in the program/],
];

test("a hook that throws or answers badly is an error at the call, which then throws", () => {
  for (const [hooks, pattern] of FAULTS) {
    const outcome = shop.run({ modules: [{ name: "mine", ...hooks }] });
    assertMessages(outcome, [pattern]);
    const [{ code, place }] = outcome.diagnostics;
    assert.is(code, "SO403");
    assert.match(place.text.slice(place.start, place.end), "schemaOf");
    assert.throws(() => outcome.exports, /SO403/);
  }
});

test("a module's warning has the member's path, even if the member is left out", () => {
  const outcome = shop.run({ modules: [onName(({ warn }) => (warn("Gone."), { ignore: true }))] });
  assertMessages(outcome, [/^warning SO404 Order\.buyers\.items\[\]\.name: Gone\./]);
  const alone = run("interface A { name: string } export const schema = schemaOf<A>();", {
    modules: [onName(({ warn }) => (warn("Gone."), { ignore: true }))],
  });
  assertMessages(alone, [/A\.name: Gone\./]);
  const naming = { definitionName: ({ name }, { warn }) => void (name === "User" && warn("Plain.")) };
  assertMessages(shop.run({ modules: [naming] }), [/SO404 Order: Plain\./]);
});

const ZOO = `
  import { Expose as Show } from "class-transformer";
  import { IsIn, Max, MaxLength } from "class-validator";
  import type { Animal } from "./animal.js";
  enum Kind { A = "a", B = "b" }
  const SHARED = { list: [1, -2, 2 ** 3], text: \`a\${1 + 1}\` + "b" } as const;
  const Mark = (...values: unknown[]): any => () => {};
  /** @audience public */ type Id = string;
  abstract class Base<T> { protected id?: Id; value?: T }
  @Mark(Kind, Kind.A, { ...SHARED, re: /x/i }, () => Zoo, () => [String], Math.random(), Number.MAX_SAFE_INTEGER)
  class Zoo extends Base<number[]> {
    @Show({ name: "all" }) readonly animals: Animal[] = [];
    @IsIn([Kind.A]) kind?: Kind | null;
    @Max(SHARED.list.length) override value?: number[];
    constructor(@MaxLength(3) public code: "x" | 1 | boolean) { super(); }
    @Show() get size(): number { return 0; }
  }
  export const schema = schemaOf<Zoo>();`;
const ANIMALS = {
  "src/animal.ts": `export interface Animal { name: string }`,
  "src/unimported.ts": `import type { Animal as Base } from "./animal.js";
    interface Zebra extends Base { stripes: number }
    abstract class Bird implements Base { name = "" }
    export namespace Rare { export class Auk extends Bird { wings = 2 } }`,
};

function summary(value) {
  if (typeof value === "symbol" || value instanceof RegExp) return value.toString();
  if (typeof value !== "object" || value === null) return value;
  if (value.subclasses) return `${value.kind} ${value.text}`;
  const entries = Object.entries(value).filter(([key]) => key !== "file");
  const summed = entries.map(([key, inner]) => [key, summary(inner)]);
  return Array.isArray(value) ? summed.map(([, inner]) => inner) : Object.fromEntries(summed);
}

test("every compiler shows hooks the same facts, and gives the same bytes", () => {
  const [classic, ...others] = ["5.9", "7", "4.9"].map((compiler) => {
    const facts = {};
    const recorder = {
      type: (type) => void (facts[type.text] = summary({ ...type, subclasses: undefined })),
      member: (member) => void (facts[`${member.owner.text}.${member.name}`] = summary(member)),
      subtypes: (type) => (type.name === "Animal" ? type.subclasses() : undefined),
    };
    const modules = [recorder, "class-validator", "class-transformer"];
    const { code, messages } = run(ZOO, { modules, refs: "all" }, { compiler, files: ANIMALS });
    return { code, messages, facts };
  });
  for (const other of others) assert.equal(other, classic);

  const { facts, code } = classic;
  assert.match(code, /anyOf.{0,30}definitions\/Auk.{0,30}definitions\/Zebra/);
  assert.equal(facts.Zoo.baseTypes, ["object Base<number[]>"]);
  assert.equal(facts.Zoo.decorators[0].arguments, [
    ...[{ A: "a", B: "b" }, "a", { list: [1, -2, 8], text: "a2b", re: "/x/i" }],
    ...["object Zoo", ["object String"], "Symbol(Math.random())", Number.MAX_SAFE_INTEGER],
  ]);
  assert.equal(facts["Zoo.animals"].decorators, [
    { name: "Expose", package: "class-transformer", arguments: [{ name: "all" }] },
  ]);
  const { type, declaredIn, modifiers, included } = facts["Zoo.id"];
  assert.equal(
    [type, declaredIn, modifiers, included],
    ["string Id", classic.facts["Zoo.value"].overrides.declaredIn, ["protected"], false],
  );
  assert.is(facts["Zoo.value"].overrides.name, "value");
});

test.run();
