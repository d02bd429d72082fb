import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomType, TAGGED } from "../oracle/random-types.mjs";
import { caseNames, caseSource } from "../support/cases.mjs";
import { openProject, transformFile } from "../support/schemas.mjs";
import { array, nothing, object, ref, respell, string, summary, union } from "./consumers.mjs";
import { brokenRules, VENDORS } from "./vendor-rules.mjs";

const RANDOM_TYPES = Number(process.env.VENDOR_TYPES ?? 300);

test("the rules notice what the APIs refuse", () => {
  const tree = (kids) => object({ kids });
  for (const [vendor, schema, rule] of [
    ["anthropic", object({ a: { type: ["string", "null"], enum: ["x", null] } }), "one type"],
    ["anthropic", tree(array({ $ref: "#" })), "recursive"],
    ["openai", object({ a: { ...string, pattern: "^(?!x)" } }), "lookaround"],
    ["openai", object({ a: { ...string, pattern: "\\P{Ll}" } }), "lookaround"],
    ["openai", object({ "a?": string }), "required"],
    ["gemini", tree({ ...array({ $ref: "#" }), minItems: 1 }), "cycle"],
    ["gemini", object({ a: { ...string, const: "x" } }), "keywords"],
  ])
    assert.match(brokenRules(vendor, schema).join(), rule);
});

test("for OpenAI, only the patterns that it refuses move into the description", () => {
  const refused = ["^(?=a)", "a(?!b)", "(?<=a)b", "(?<!a)b", "^\\p{Lu}$", "[^\\P{L}]", "(a)\\1", "\\\\(?=a)"];
  const taken = ["^(?:a|b)$", "(?<name>a)", "\\(?=a", "[(?=]", "\\\\p", "[\\]](?:a)"];
  for (const pattern of [...refused, ...taken]) {
    const result = respell(object({ a: { ...string, pattern } }), "openai");
    const moved = { description: `Must satisfy pattern: ${JSON.stringify(pattern)}` };
    const [rest, warnings] = taken.includes(pattern) ? [{ pattern }, []] : [moved, ["widened .a"]];
    assert.equal([result.schema.properties.a, summary(result)], [{ ...string, ...rest }, warnings], pattern);
  }
});

test("Gemini takes each cycle that can end", () => {
  const self = ref("Node");
  const tuple = (minItems) => ({ type: "array", prefixItems: [string, self], minItems, items: false });
  const verdictOn = (next) =>
    summary(respell({ ...object({ node: self }), $defs: { Node: object({ next }) } }, "gemini"));
  const canEnd = [
    array(self),
    union(self, nothing),
    tuple(1),
    { type: "object", additionalProperties: self },
  ];
  for (const next of canEnd) assert.equal(verdictOn(next), [], JSON.stringify(next));
  for (const next of [self, { ...array(self), minItems: 1 }, tuple(2), union(self, string)])
    assert.match(verdictOn(next).join(), /^refused \.node\.next/);
});

/** Asserts that each schema which the build did not refuse keeps its vendor's rules, and gives their number. */
function countKeepingRules(project, file, vendor) {
  const { schemas } = transformFile(project, file, { target: vendor }).load();
  let count = 0;
  for (const [label, make] of schemas) {
    let schema;
    try {
      schema = make();
    } catch (error) {
      assert.match(error.message, /SO\d+/);
      continue;
    }
    assert.equal(brokenRules(vendor, schema), [], `${vendor}: ${label}\n${JSON.stringify(schema)}`);
    count++;
  }
  return count;
}

// As a member, a type is not refused for being no object.
const call = (label, type) => `[${JSON.stringify(label)}, () => schemaOf<{ value: ${type} }>()]`;

test("every case keeps each vendor's rules, or is refused", () => {
  const sourceOf = (name) =>
    caseSource(name).replace(
      /export const schema = .*\n$/,
      () => `export const schemas = [${call(name, "Subject")}];`,
    );
  const files = Object.fromEntries(caseNames.map((name) => [`src/${name}`, sourceOf(name)]));
  const project = openProject(files, { compilerOptions: { lib: ["es2022", "webworker"] } });
  for (const vendor of VENDORS) {
    const taken = Object.keys(files).filter((file) => countKeepingRules(project, file, vendor) > 0);
    assert.ok(taken.length > caseNames.length / 2, `${vendor} took ${taken.length}`);
  }
});

test("random types keep each vendor's rules, or are refused", () => {
  const calls = fc.sample(randomType, { seed: 1, numRuns: RANDOM_TYPES }).map((type) => call(type, type));
  const source = `import { schemaOf } from "schema-of";${TAGGED}\nexport const schemas = [${calls.join(",\n")}];`;
  const project = openProject({ "src/main.ts": source });
  for (const vendor of VENDORS)
    assert.ok(countKeepingRules(project, "src/main.ts", vendor) > RANDOM_TYPES / 4, vendor);
});

test.run();
