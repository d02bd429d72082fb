import fc from "fast-check";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseTsconfigText } from "../../dist/transformer/hosts/project/tsconfig.js";
import { setValue } from "../../dist/transformer/commands/setup/json-edit.js";

const ENTRY = { transform: "x" };
const addEntry = (text) => setValue(text, ["compilerOptions", "plugins", 99], ENTRY);

test("follows the layout that it finds", () => {
  const added = '"plugins": [{ "transform": "x" }]';
  for (const [before, after] of [
    [
      '{\n\t"compilerOptions": {\n\t\t"a": 1 // why\n\t}\n}',
      `{\n\t"compilerOptions": {\n\t\t"a": 1, // why\n\t\t${added}\n\t}\n}`,
    ],
    [
      '{\r\n  "compilerOptions": {\r\n    "a": 1,\r\n  },\r\n}',
      `{\r\n  "compilerOptions": {\r\n    "a": 1,\r\n    ${added},\r\n  },\r\n}`,
    ],
    ['{ "compilerOptions": { "a": 1 } }', `{ "compilerOptions": { "a": 1, ${added} } }`],
    ['{\n    "a": 1\n}\n', `{\n    "a": 1,\n    "compilerOptions": {\n        ${added}\n    }\n}\n`],
    [
      '{"compilerOptions":{"plugins":[\n  {"name":"a"}\n]}}',
      '{"compilerOptions":{"plugins":[\n  {"name":"a"},\n  { "transform": "x" }\n]}}',
    ],
    ["// empty", `// empty\n{\n  "compilerOptions": {\n    ${added}\n  }\n}\n`],
  ]) {
    assert.is(addEntry(before), after);
  }
});

const gap = fc
  .array(
    fc.constantFrom(
      " ",
      "\t",
      "\n",
      "\r\n",
      "\r",
      "\u00A0",
      "/* , } */",
      '/* "\n */',
      '// "plugins": [ 😀 \n',
      "//,\r\n",
    ),
    { maxLength: 3 },
  )
  .map((parts) => parts.join(""));
const padded = (inner) => fc.tuple(gap, inner, gap).map((parts) => parts.join(""));
const listOf = (open, item, close) =>
  fc
    .tuple(fc.array(padded(item), { maxLength: 3 }), fc.boolean(), gap)
    .map(
      ([items, comma, end]) => open + items.join(",") + (comma && items.length > 0 ? "," : "") + end + close,
    );
const member = (name, value) =>
  fc.tuple(gap, padded(value)).map(([before, text]) => `"${name}"${before}:${text}`);
const objectOf = (...members) => listOf("{", fc.oneof(...members), "}");

const scalar = fc.oneof(
  fc.constantFrom("null", "true", "1", '"//"', '"/* ],"', '"\\\\"', '"\u00A0"'),
  fc.string().map((text) => JSON.stringify(text)),
);
const plugins = fc.oneof(scalar, listOf("[", objectOf(member("name", scalar)), "]"));
const options = objectOf(member("plugins", plugins), member("paths", objectOf(member("plugins", scalar))));
const tsconfig = padded(
  objectOf(member("compilerOptions", options), member("compilerOptions", scalar), member("plugins", plugins)),
);

function readByCompiler(text) {
  const { config, error } = ts.parseConfigFileTextToJson("tsconfig.json", text);
  assert.is(error, undefined, `the compiler rejects ${JSON.stringify(text)}`);
  return config;
}

function isSubsequence(part, whole) {
  let found = 0;
  for (const character of whole.split("")) if (character === part[found]) found++;
  return found === part.length;
}

test("on any layout the compiler reads the entry and all that was there, and no text is lost", () => {
  const property = fc.property(tsconfig, (text) => {
    const before = readByCompiler(text);
    const { compilerOptions } = before;
    const isObject = typeof compilerOptions === "object" && compilerOptions !== null;
    const others = Array.isArray(compilerOptions?.plugins) ? compilerOptions.plugins : [];
    const expected = {
      ...before,
      compilerOptions: { ...(isObject && compilerOptions), plugins: [...others, ENTRY] },
    };

    const edited = addEntry(text);
    assert.equal(readByCompiler(edited), expected);
    assert.equal(parseTsconfigText("tsconfig.json", edited), expected);
    const replacesNothing =
      compilerOptions === undefined ||
      (isObject && (!("plugins" in compilerOptions) || others === compilerOptions.plugins));
    if (replacesNothing) assert.ok(isSubsequence(text, edited));
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test("a damaged tsconfig is read or refused with its place, and never crashes the reader", () => {
  const damage = fc.constantFrom("", '"', "{", "]", ",", ":", "/*", "\\", "\0");
  const property = fc.property(tsconfig, fc.nat(), damage, (whole, seed, slip) => {
    const at = seed % whole.length;
    const text = whole.slice(0, at) + slip + whole.slice(at + 1);
    try {
      parseTsconfigText("tsconfig.json", text);
    } catch (error) {
      return assert.match(error.message, /^tsconfig\.json\(\d+,\d+\): error SO601/);
    }
    assert.equal(parseTsconfigText("tsconfig.json", addEntry(text)).compilerOptions.plugins.at(-1), ENTRY);
  });
  fc.assert(property, { seed: 4, numRuns: 600 });
});

test.run();
