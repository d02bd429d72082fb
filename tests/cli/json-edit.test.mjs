import fc from "fast-check";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseTsconfigText } from "../../dist/transformer/hosts/project/tsconfig.js";
import { editJsonFile } from "../../dist/transformer/commands/setup/json-file.js";
import { cliProject } from "./support.mjs";

const ENTRY = { transform: "x" };
const project = cliProject({});

/** The text with the entry set. Where that is refused, the file must be as it was. */
function withEntry(text) {
  project.write("edited.json", text);
  try {
    editJsonFile(project.path("edited.json"), [["compilerOptions", "plugins"], [ENTRY]]);
    return project.read("edited.json");
  } catch (error) {
    assert.match(error.message, "written twice, or holds the wrong kind of value");
    assert.is(project.read("edited.json"), text);
    return undefined;
  }
}

test("follows the indentation, and keeps a comment with its member", () => {
  const laidOut = (json, indent) => JSON.stringify(json, null, indent);
  for (const indent of ["\t", 2, 4]) {
    const after = { a: 1, compilerOptions: { plugins: [ENTRY] } };
    assert.is(withEntry(laidOut({ a: 1 }, indent)), laidOut(after, indent));
  }
  assert.match(withEntry('{\n  "a": 1 // why\n}'), '"a": 1 // why');
  assert.match(withEntry("// empty"), "// empty");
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

test("on any layout the compiler reads the entry and all else that was there, or the file is left alone", () => {
  const property = fc.property(tsconfig, (text) => {
    const before = readByCompiler(text);
    const edited = withEntry(text);
    if (edited === undefined) return assert.ok("compilerOptions" in before);
    const expected = { ...before, compilerOptions: { ...before.compilerOptions, plugins: [ENTRY] } };
    assert.equal(readByCompiler(edited), expected);
    assert.equal(parseTsconfigText("tsconfig.json", edited), expected);
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
});

test("a damaged tsconfig is read or refused with its place, and never crashes the reader", () => {
  const damage = fc.constantFrom("", '"', "{", "]", ",", ":", "/*", "\\", "\0");
  const property = fc.property(tsconfig, fc.nat(), damage, (whole, seed, slip) => {
    const at = seed % whole.length;
    const text = whole.slice(0, at) + slip + whole.slice(at + 1);
    try {
      parseTsconfigText("tsconfig.json", text);
    } catch (error) {
      assert.match(error.message, /^tsconfig\.json\(\d+,\d+\): error SO601/);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 600 });
});

test.run();
