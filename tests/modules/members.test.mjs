import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { open, quietly } from "./support.mjs";

const project = open(`
  import { IsDefined as Needed } from "class-validator";
  class Thing {
    readonly kind = "thing";
    field = { inner: 1 };
    callback = () => 1;
    protected guarded = 1;
    private secret = 1;
    static readonly VERSION = 2;
    private static counter = 0;
    get size(): number { return 1; }
    private get hiddenSize(): number { return 1; }
    set only(value: number) {}
    describe(): string { return ""; }
    /** Starts again. */
    reset(): void {}
    static create(): boolean { return true; }
  }
  class Form {
    /** @mandatory */ tagged?: string;
    @Needed() decorated?: string;
    neither?: string;
  }
  interface Lists { tags: string[]; /** @minItems 2 */ pair?: number[]; name?: string }
  export const thing = schemaOf<Thing>(), form = schemaOf<Form>(), lists = schemaOf<Lists>();`);
const under = (options) => quietly(project.run(options));

const FIELDS = ["kind", "field"];
const OBJECT = [...FIELDS, "size", "describe()", "VERSION", "create()"];
for (const [options, names] of [
  [{}, FIELDS],
  [{ preset: "object" }, OBJECT],
  [{ preset: "documentation" }, [...OBJECT, "guarded", "secret", "counter", "reset()"]],
  [{ preset: "object", members: { methods: false } }, [...FIELDS, "size", "VERSION"]],
  [{ members: { fields: false, getters: true } }, ["size"]],
  [{ members: { static: true } }, [...FIELDS, "VERSION"]],
  [{ members: { nonPublic: true, getters: true } }, [...FIELDS, "guarded", "secret", "size", "hiddenSize"]],
]) {
  test(`the members under ${JSON.stringify(options)}`, () => {
    assert.equal(Object.keys(under(options).thing.properties).sort(), [...names].sort());
  });
}

test("a readonly literal is a const, and a method is what it returns", () => {
  const { properties } = under({ preset: "object" }).thing;
  assert.equal(properties.kind, { type: "string", const: "thing" });
  assert.equal(properties.VERSION, { type: "number", const: 2 });
  assert.equal(properties["describe()"], { type: "string" });
});

test("the documentation preset lists a method that returns nothing, and no value may have it", () => {
  const { properties, required } = under({ preset: "documentation", nullableByDefault: true }).thing;
  assert.equal(properties["reset()"], { description: "Starts again.", not: {} });
  assert.not.ok(required.includes("reset()"));
});

test("plain data keeps its fields when classes lose theirs", () => {
  assert.equal(under({ members: { fields: false } }).lists, under({}).lists);
});

test("requiredWhen names tags, and decorators as they were declared", () => {
  assert.is(under({}).form.required, undefined);
  assert.equal(under({ requiredWhen: ["@mandatory"] }).form.required, ["tagged"]);
  assert.equal(under({ requiredWhen: ["IsDefined", "mandatory"] }).form.required, ["tagged", "decorated"]);
});

test("nullableByDefault and singleValueAsArray widen members", () => {
  assertVerdicts(under({ nullableByDefault: true }).lists, {
    accept: [{ tags: null, name: null }],
    reject: [null, {}, { tags: [null] }],
  });
  assertVerdicts(under({ singleValueAsArray: true }).lists, {
    accept: [{ tags: "a" }, { tags: ["a"] }],
    reject: [{ tags: 1 }, { tags: [], pair: 1 }, { tags: [], name: ["a"] }],
  });
});

test.run();
