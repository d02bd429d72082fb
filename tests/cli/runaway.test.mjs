import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, cliProject, ends } from "./support.mjs";

const child = (step) => `Tree<[...Depth, 0], \`\${Path}${step}\`>`;

/** The heap is far too small for 200,000 types. */
function generate(depth, body) {
  const source = `type Tree<Depth extends unknown[], Path extends string> = Depth["length"] extends ${depth} ? { path: Path } : ${body};
export type Subject = Tree<[], "">;`;
  return cliProject({ "src/a.ts": source }, { compiler: "5.9" }).node([
    "--max-old-space-size=250",
    BIN,
    "generate",
    "src",
  ]);
}

test("a generic that multiplies past the limit is refused long before it gets there", () => {
  ends(generate(19, `{ left: ${child("l")}; right: ${child("r")} }`), 1, "SO107", "multiplies");
  ends(generate(9, `{ children: [${[..."abcdef"].map(child)}] }`), 1, "SO107", "multiplies");
});

test("one that stays within the limit is written", () => {
  const { stdout } = ends(generate(11, `{ left: ${child("l")}; right: ${child("r")} }`), 0);
  assert.is(stdout.match(/"const"/g).length, 2 ** 11);
});

test.run();
