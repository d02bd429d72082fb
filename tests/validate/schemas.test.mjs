import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { loadValidator, validator } from "schema-of/validate";
import { fileLoader } from "schema-of/validate/files";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import { DRAFT_2020, errorOf, number, string } from "./support.mjs";

const verdicts = (schema, options, ...values) => values.map(validator(schema, options).is);

test("$schema chooses the draft, then the option, then the keywords, then draft-07", () => {
  const tuple = { prefixItems: [string] };
  assert.ok(validator(tuple, { draft: "draft-07" }).is([1]));
  errorOf(tuple, [1]);
  errorOf({ $schema: `${DRAFT_2020}#`, ...tuple }, [1], { draft: "draft-04" });

  const beside = { definitions: { a: true }, properties: { a: { $ref: "#/definitions/a", ...string } } };
  assert.ok(validator(beside).is({ a: 1 }));
  errorOf(beside, { a: 1 }, { draft: "draft-2019-09" });
});

test("keywords that only some drafts have show the draft", () => {
  const narrowed = { $ref: "#/$defs/a", minimum: 1 };
  const rows = [
    [{ properties: { t: { prefixItems: [string], items: false } } }, { t: ["a"] }, { t: [1] }],
    [{ minimum: 0, exclusiveMinimum: true }, 1, 0],
    [{ dependentRequired: { a: ["b"] } }, { b: 1 }, { a: 1 }],
    [{ items: [string], unevaluatedItems: false }, ["a"], ["a", 1]],
    [{ $defs: { a: number }, items: narrowed }, [1], [0]],
    [{ $defs: { a: { $id: "#a", ...number } }, items: { $ref: "#a" } }, [1], [""]],
    [{ definitions: { a: { id: "urn:a", ...number } }, items: { $ref: "urn:a" } }, [1], [""]],
    [{ id: "stray", properties: { prefixItems: { const: 1 } } }, { prefixItems: 1 }, { prefixItems: 2 }],
  ];
  for (const [schema, good, bad] of rows)
    assert.equal(verdicts(schema, {}, good, bad), [true, false], JSON.stringify(schema));
});

test("a document's openapi field shows the draft of its schemas", () => {
  const Size = { $ref: "#/components/schemas/Count", maximum: 5 };
  const through = (openapi, Count) => [
    { $ref: "api.json#/components/schemas/Size" },
    { schemas: { "api.json": { openapi, components: { schemas: { Size, Count } } } } },
  ];
  assert.equal(verdicts(...through("3.1.0", { exclusiveMinimum: 0 }), 0, 1, 6), [false, true, false]);
  const old = { minimum: 0, exclusiveMinimum: true };
  assert.equal(verdicts(...through("3.0.3", old), 0, 1, 6), [false, true, true]);
});

test("OpenAPI 3.0 has nullable, and the bounds of draft-04", () => {
  const schema = { ...number, nullable: true, minimum: 0, exclusiveMinimum: true };
  assert.equal(verdicts(schema, { draft: "openapi-3.0" }, null, 1, 0), [true, true, false]);
});

test("an invalid schema is refused with the place and the cause", () => {
  const circular = { properties: {} };
  circular.properties.self = circular;
  const rows = [
    [{ properties: { a: { minimum: "1" } } }, /#\/properties\/a\/minimum: must be a number, not a string/],
    [{ type: "strng" }, /#\/type: must be .*"string"/],
    [{ minimum: 0, exclusiveMinimum: "0" }, /read as draft-07.*option "draft"/],
    [{ $ref: "#/$defs/a", $defs: { a: { required: true } } }, /#\/\$defs\/a\/required: must be an array/],
    [{ $ref: "#/x/a", x: { a: 1 } }, /#\/x\/a: must be an object/],
    [{ items: { pattern: "(" } }, /#\/items\/pattern: cannot run the pattern \(/],
    [{ pattern: "a\\Z" }, /#\/pattern: cannot run/],
    [{ items: { $ref: "#/nowhere" } }, /#\/items: cannot resolve the reference "#\/nowhere"/],
    [{ $ref: "https://example.org/a.json" }, /example.org\/a.json was not found.*"schemas"/],
    [{ not: { $ref: "http://[" } }, /#\/not: "http:\/\/\[" is no valid URI/],
    [{ allOf: [{ $ref: "#" }] }, /endless loop/],
    [{ items: [{ $id: "a", ...string }, { $id: "a" }] }, /#\/items\/1: "a" already names/],
    [{ $schema: "https://example.org/mine" }, /#\/\$schema: .*no known dialect/],
    [circular, /#\/properties\/self: is circular/],
    [undefined, /must be an object or a boolean, not undefined/],
  ];
  for (const [schema, message] of rows) assert.throws(() => validator(schema), message);
});

test("schemas are found by their key or their $id, against baseUri", () => {
  const schemas = {
    "urn:example:name": string,
    "https://example.org/parts/size.json": {
      $schema: DRAFT_2020,
      $defs: { a: { $anchor: "size", ...number } },
    },
    whatever: { $id: "urn:example:flag", type: "boolean" },
    unused: { type: "invalid" },
  };
  const items = ["urn:example:name", "parts/size.json#size", "urn:example:flag"].map(($ref) => ({ $ref }));
  const options = { schemas, baseUri: "https://example.org/root.json" };
  const values = [["", 1, true], [1], ["", ""], ["", 1, 1]];
  assert.equal(verdicts({ items }, options, ...values), [true, false, false, false]);
});

test("the members of a set refer to each other by name", () => {
  const schemas = { Team: { $id: "Team", items: { $ref: "User" } }, User: { $id: "User", ...string } };
  assert.equal(verdicts(schemas.Team, { schemas }, [""], [1]), [true, false]);
});

test("a dynamic reference follows the outermost anchor", () => {
  const list = { $id: "urn:list", items: { $dynamicRef: "#item" }, $defs: { a: { $dynamicAnchor: "item" } } };
  const listOf = (item) => ({
    $id: `urn:of:${item.type}`,
    $ref: "urn:list",
    $defs: { a: { $dynamicAnchor: "item", ...item } },
  });
  const schema = { $schema: DRAFT_2020, prefixItems: [listOf(string), listOf(number)], $defs: { list } };
  assert.equal(verdicts(schema, {}, [[""], [1]], [[1], []], [[], [""]]), [true, false, false]);
});

const remote = {
  "https://example.org/a.json": { items: [{ $ref: "b.json" }, { $ref: "b.json#" }] },
  "https://example.org/b.json": string,
};
const referring = { $ref: "https://example.org/a.json" };

test("load is asked once for each document, in either manner", async () => {
  for (const make of [validator, loadValidator]) {
    const asked = [];
    const find = (uri) => (asked.push(uri), remote[uri]);
    const { is } = await make(referring, { load: make === validator ? find : async (uri) => find(uri) });
    assert.equal([is(["", ""]), is(["", 1]), asked], [true, false, Object.keys(remote)]);
  }
});

test("a loader's failure is passed on", async () => {
  assert.throws(() => validator(referring, { load: async () => ({}) }), /Use loadValidator/);
  const failure = (load) =>
    loadValidator(referring, { load }).then(assert.unreachable, (error) => error.message);
  assert.match(await failure(async () => undefined), /was not found/);
  assert.is(await failure(() => Promise.reject(new Error("offline"))), "offline");
});

test("fileLoader reads files and installed packages", () => {
  const { root, path } = createProject({
    "my schemas/a.json": {
      $id: "https://example.org/a.json",
      items: [{ $ref: "b.json" }, { $ref: "@x/lib/c.json" }],
    },
    "my schemas/b.json": Buffer.from(`\ufeff${JSON.stringify(string)}`, "utf16le"),
    "node_modules/@x/lib/package.json": { name: "@x/lib", exports: {} },
    "node_modules/@x/lib/c.json": { $ref: "./more/d.json#/definitions/d" },
    "node_modules/@x/lib/more/d.json": `\ufeff${JSON.stringify({ definitions: { d: number } })}`,
    "broken.json": "TOKEN=hunter2",
  });
  for (const [$ref, options] of [
    ["my%20schemas/a.json", { load: fileLoader(root) }],
    ["my schemas/a.json", { load: fileLoader(root) }],
    ["a.json", { load: fileLoader(root), baseUri: pathToFileURL(path("my schemas/root.json")).href }],
  ])
    assert.equal(verdicts({ $ref }, options, ["", 1], [1], ["", ""]), [true, false, false]);

  const loading = ($ref) => () => validator({ $ref }, { load: fileLoader(root) });
  assert.throws(
    loading("broken.json"),
    (error) => /broken\.json as JSON/.test(error.message) && !inspect(error).includes("TOKEN"),
  );
  for (const $ref of [
    "../broken.json",
    pathToFileURL(path("broken.json")).href,
    "@x/lib/../../../broken.json",
  ])
    assert.throws(
      () => validator({ $ref }, { load: fileLoader(path("my schemas")) }),
      /leads outside|was not found/,
    );
  assert.throws(loading("missing.json"), /was not found/);
  assert.throws(loading("https://example.org/broken.json"), /was not found/);
});

test.run();
