import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, cliProject, ends } from "./support.mjs";

const child = (step) => `Tree<[...Depth, 0], \`\${Path}${step}\`>`;

function generate(depth, body) {
  return generateFrom(`type Tree<Depth extends unknown[], Path extends string> = Depth["length"] extends ${depth} ? { path: Path } : ${body};
export type Subject = Tree<[], "">;`);
}

function generateFrom(source) {
  return cliProject({ "src/a.ts": source }, { compiler: "5.9" }).node([
    "--max-old-space-size=800",
    BIN,
    "generate",
    "src",
  ]);
}

test("a generic that multiplies is refused when it has passed the limit", () => {
  ends(generate(19, `{ left: ${child("l")}; right: ${child("r")} }`), 1, "SO107", "more than 40,000 types");
});

test("a finite form of 9 x 9 x 9 groups is written", () => {
  const { stdout } = ends(
    generateFrom(`type Nine = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Form<Value, Path extends string = ""> = Value extends object
  ? { controls: { [Key in keyof Value & Nine]: Form<Value[Key], \`\${Path}.\${Key}\`> }; path: Path }
  : { value: Value; errors: { at: Path }[] };
type Group<Value> = Record<Nine, Value>;
export type Subject = Form<Group<Group<Group<Group<string>>>>>;`),
    0,
  );
  assert.is(stdout.match(/"errors": \{/g).length, 9 ** 4);
});

test("one that stays within the limit is written", () => {
  const { stdout } = ends(generate(11, `{ left: ${child("l")}; right: ${child("r")} }`), 0);
  assert.is(stdout.match(/"const"/g).length, 2 ** 11);
});

test.run();
