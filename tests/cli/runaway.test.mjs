import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, cliProject, ends } from "./support.mjs";

const child = (step) => `Tree<[...Depth, 0], \`\${Path}${step}\`>`;

function generate(depth, body) {
  return generateFrom(`type Tree<Depth extends unknown[], Path extends string> = Depth["length"] extends ${depth} ? { path: Path } : ${body};
export type Subject = Tree<[], "">;`);
}

/** The heap is far too small for 200,000 types. */
function generateFrom(source, megabytes = 250) {
  return cliProject({ "src/a.ts": source }, { compiler: "5.9" }).node([
    `--max-old-space-size=${megabytes}`,
    BIN,
    "generate",
    "src",
  ]);
}

test("a generic that multiplies past the limit is refused long before it gets there", () => {
  ends(generate(19, `{ left: ${child("l")}; right: ${child("r")} }`), 1, "SO107", "multiplies");
  ends(generate(9, `{ children: [${[..."abcdef"].map(child)}] }`), 1, "SO107", "multiplies");
});

const table = (row) => `type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Key = \`\${Digit}\${Digit}\${Digit}\`;
type Row<A extends string> = { [B in Key]: { cell: \`\${A}\${B}\` } };
export type Subject = { [A in \`\${0 | 1 | 2}\${Digit}\${Digit}\`]: ${row} };`;

test("so is a table with too many rows, but not one whose later rows are small", () => {
  // The compiler lists the members of all 300 rows, which takes a larger heap.
  ends(generateFrom(table("Row<A>"), 500), 1, "SO107", "multiplies");
  const lopsided = table('A extends `00${Digit}` | "010" ? Row<A> : { small: A }');
  assert.is(ends(generateFrom(lopsided, 500), 0).stdout.match(/"const"/g).length, 11 * 1000 + 289);
});

test("one that stays within the limit is written", () => {
  const { stdout } = ends(generate(11, `{ left: ${child("l")}; right: ${child("r")} }`), 0);
  assert.is(stdout.match(/"const"/g).length, 2 ** 11);
});

test.run();
