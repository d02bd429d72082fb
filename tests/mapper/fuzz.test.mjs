// Seeded fuzzing of what is parsed here: doc comments, names, and template literals into patterns.
import { createContext, Script } from "node:vm";
import Ajv from "ajv";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, transform, transformFile } from "../support/schemas.mjs";

const seed = Number(process.env.FUZZ_SEED ?? 1);
const runs = Number(process.env.FUZZ_RUNS ?? 400);
const sample = (arbitrary) => fc.sample(arbitrary, { seed, numRuns: runs });

const TAGS =
  `title description default example examples deprecated readOnly comment x-a minimum exclusiveMaximum
multipleOf minLength pattern format minItems uniqueItems minContains additionalProperties patternProperties
propertyNames dependentRequired contentMediaType asType TJS-type id anchor nullable required discriminator
contains ignore __proto__ constructor`.split(/\s+/);
const SCRAPS = [
  ..."\"'`\\{}[]()^$@#%/ \n\r\t\0\u2028\uFEFF😀é",
  "\ud800",
  "${a}",
  "</script>",
  "```",
  "{@link",
  " * ",
];
const VALUES = [
  "1",
  "-0",
  "1e999",
  "0.5",
  "true",
  "null",
  "integer",
  "string",
  "kind",
  "Date",
  "a/b",
  "^a+$",
];
const KEYWORDS = ["type", "enum", "not", "$ref", "items", "required", "properties", "__proto__", "^a", "("];

const scraps = fc
  .array(fc.constantFrom(...SCRAPS, ...VALUES), { maxLength: 5 })
  .map((parts) => parts.join(""));
const { json } = fc.letrec((inner) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(1, true, null, "string", "a", "#/nowhere"),
    fc.array(inner("json"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...KEYWORDS), inner("json"), { maxKeys: 2 }),
  ),
}));
const tagText = fc.oneof(scraps, fc.constantFrom(...VALUES), json.map(JSON.stringify));
const tag = fc.tuple(fc.constantFrom(" ", "\n * "), fc.constantFrom(...TAGS), tagText);
const comment = fc
  .tuple(scraps, fc.array(tag, { maxLength: 3 }))
  .map(([prose, tags]) => prose + tags.map(([gap, name, text]) => `${gap}@${name} ${text}`).join(""))
  .map((text) => `/** ${text.replaceAll("*/", "* /")} */`);
const TYPES = [
  "string",
  "number | null",
  "1[]",
  "{ a?: 1 }",
  "unknown",
  '{ kind: "a" } | { kind: "b" }',
  "Date",
];

test("no comment crashes the build, or gives code that does not parse or a schema that ajv refuses", () => {
  // ajv cannot compile a member whose name is half a surrogate pair.
  const memberName = scraps.map((name) => name.toWellFormed());
  const members = sample(fc.tuple(comment, memberName, fc.constantFrom(...TYPES)));
  const files = members.map(([doc, name, type], at) => [
    `src/${at}.ts`,
    `import { schemaOf } from "schema-of";
export const schema = schemaOf<{\n${doc}\n${JSON.stringify(name)}: ${type} }>();`,
  ]);
  const project = openProject(Object.fromEntries(files));
  let compiled = 0;
  for (const [file, source] of files) {
    const { diagnostics, load } = transformFile(project, file);
    if (diagnostics.some(({ severity }) => severity === "error")) {
      assert.throws(load, /SO20[12]/, source);
      continue;
    }
    const { schema } = load();
    try {
      new Ajv({ strict: false, logger: false }).compile(schema);
    } catch (error) {
      assert.unreachable(`${error.message}\n${source}\n${JSON.stringify(schema)}`);
    }
    compiled++;
  }
  assert.ok(compiled > runs / 4);
});

const HOLES = ["string", "number", "bigint", "Uppercase<string>", "Lowercase<string>", "Capitalize<string>"];
const between = fc.constantFrom("", "-", ".", "0", "a", "e", " ", "ab", "aa", "(", "\\", "]", "\n", "😀");
const template = fc
  .tuple(between, fc.array(fc.tuple(fc.constantFrom(...HOLES), between), { minLength: 1, maxLength: 5 }))
  .map(([start, holes]) => {
    const text = (it) => JSON.stringify(it).slice(1, -1);
    return {
      source: `\`${text(start)}${holes.map(([hole, after]) => `\${${hole}}${text(after)}`).join("")}\``,
      start,
      texts: holes.map(([, after]) => after),
    };
  });

test("the pattern of a template literal never backtracks badly", () => {
  const templates = sample(template).slice(0, runs / 2);
  const { patterns } = transform(
    `export const patterns = [${templates.map(({ source }) => `schemaOf<${source}>().pattern`)}];`,
  ).load();
  // A linear match takes a few milliseconds, and a quadratic one minutes.
  const [match, context] = [new Script("pattern.test(text)"), createContext()];
  templates.forEach(({ source, start, texts }, at) => {
    const pattern = new RegExp(patterns[at], "u");
    for (const unit of ["1", " ", "a", texts.join(""), texts.join("1")].filter(Boolean)) {
      const text = `${start}${unit.repeat(200_000 / unit.length)}!A`;
      assert.not.throws(
        () => match.runInContext(Object.assign(context, { pattern, text }), { timeout: 10_000 }),
        `${source} on ${unit}`,
      );
    }
  });
});

test.run();
