// Huge types, through the command line under a 1 GB heap.
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { chain, doubling, taggedUnion, wideObject } from "../support/huge-types.mjs";
import { COMMAND, createProject } from "../support/project.mjs";

function build(types, options = {}) {
  const source = `import { schemaOf } from "schema-of";
export const schema = schemaOf<Subject>(${JSON.stringify(options)});
${types}`;
  const project = createProject({ "src/main.ts": source });
  const { status, output } = project.node(["--max-old-space-size=1024", COMMAND, "build"]);
  return { status, output, load: () => createRequire(import.meta.url)(project.path("dist/main.js")).schema };
}

function schemaFrom(types, options) {
  const { status, output, load } = build(types, options);
  assert.equal({ status, output }, { status: 0, output: "" });
  return load();
}

test("a chain of 10,000 types", () => {
  const schema = schemaFrom(chain(10_000));
  let length = 0;
  for (let link = schema; link; link = link.properties.next) {
    if (link.$ref) link = schema.definitions[link.$ref.split("/").at(-1)];
    assert.is(link.properties.at.const, length++);
  }
  assert.is(length, 10_000);
});

for (const unions of ["anyOf", "if"]) {
  test(`a union of 10,000 tagged objects, as ${unions}`, () => {
    const members = JSON.stringify(schemaFrom(taggedUnion(10_000), { unions })).match(/"value\d+":/g);
    assert.is(new Set(members).size, 10_000);
  });
}

test("an object of 10,000 members", () => {
  const { properties, required } = schemaFrom(wideObject(10_000));
  assert.equal([Object.keys(properties).length, required.length], [10_000, 10_000]);
  assert.equal(properties.member9999, { type: "string", const: "value9999" });
});

test("a mapped type of 20,000 keys, whose values use the key", () => {
  const keys = Array.from({ length: 20_000 }, (_, at) => `"key${at}"`).join(" | ");
  const { properties } = schemaFrom(`type Subject = { [Key in ${keys}]: Key };`);
  assert.equal(properties.key19999, { type: "string", const: "key19999" });
});

test("40 types that each use the next one twice", () => {
  const schema = schemaFrom(doubling(40));
  assert.is(Object.keys(schema.definitions).length, 39);
  assertVerdicts(schema, { accept: [{ left: { right: {} } }], reject: [{ left: { right: 1 } }] });
});

for (const options of [{ refs: "inline" }, { target: "openapi-3.1" }]) {
  test(`those 40 types under ${JSON.stringify(options)} stop the build, with the position and the cure`, () => {
    const { status, output } = build(doubling(40), options);
    assert.is.not(status, 0);
    assert.match(output, /src\/main\.ts\(2,23\): error SO107: .*Use refs: "auto" or schemasOf/);
  });
}

test("a generic that doubles for ever stops the build", () => {
  const { status, output } = build(`interface Nest<T> { left: Nest<[T, 0]>; right: Nest<[T, 1]> }
type Subject = Nest<string>;`);
  assert.is.not(status, 0);
  assert.match(output, /src\/main\.ts\(2,23\): error SO104: Subject\.left/);
});

test.run();
