import { test } from "uvu";
import * as assert from "uvu/assert";
import { validator } from "../../dist/runtime/validate/index.js";
import { diffSchemas } from "../../dist/transformer/diff/index.js";
import { Budget } from "../../dist/transformer/diff/solver/budget.js";
import { FORMAT_OUTLINES } from "../../dist/transformer/diff/values/formats.js";
import { boundsOf } from "../../dist/transformer/diff/values/languages.js";
import { wordsOf } from "../../dist/transformer/diff/values/words.js";
import { randomOf, seeds, Tally } from "./support.mjs";

function patternOf(random, depth) {
  const { below, pick, some } = random;
  const inner = () => patternOf(random, depth - 1);
  const atom = () => pick(["a", "b", "a", "b", ".", "[^a]", "\\w", "\\d", "[ab]", "\\p{Ll}"]);
  const group = () => `(?:${inner()}${below(2) ? `|${inner()}` : ""})`;
  const odd = () => pick(["^", "$", "\\b", `(?=${atom()})`, `(?!${atom()})`, `(?<!${atom()})`]);
  const repeated = () =>
    (depth > 0 && below(3) === 0 ? group() : atom()) + pick(["", "", "*", "+", "?", "{2}"]);
  return some(1, 3, () => (below(12) === 0 ? odd() : repeated())).join("");
}

function schemaOf(random) {
  const { below, pick } = random;
  const lookahead = below(6) === 0 ? `(?${pick(["=", "!"])}${patternOf(random, 0)})` : "";
  const pattern = pick(["^", "^", ""]) + lookahead + patternOf(random, 1) + pick(["$", "$", ""]);
  // A lone brace is an error under the `u` flag, so that pattern is run on UTF-16 code units.
  const isLegacy = below(8) === 0 && !pattern.includes("\\p");
  return {
    type: "string",
    pattern: isLegacy ? `${pattern}|^{` : pattern,
    ...(below(3) === 0 && { [pick(["minLength", "maxLength"])]: below(4) }),
  };
}

test("no short string refutes a proof about random patterns", () => {
  const texts = [""];
  for (const text of texts)
    if ([...text].length < 4) texts.push(...[..."ab1\n😀"].map((character) => text + character));
  const tally = new Tally();
  for (const seed of seeds(150)) {
    const random = randomOf(seed);
    const [first, second] = [schemaOf(random), schemaOf(random)];
    const schemas = [
      first,
      random.pick([
        second,
        { anyOf: [second, { ...first, minLength: 1 }] },
        { pattern: random.pick([".", "^[^]{0,3}$", "\\w", "^[^\n]*$"]) },
      ]),
    ];
    const judges = schemas.map((schema) => validator(schema).is);
    tally.add(diffSchemas(...schemas), judges, texts, () => `seed ${seed}\n${JSON.stringify(schemas)}`);
  }
  tally.assertDecided(0.9);
});

test("what is assumed of each format holds in the validator", () => {
  const { below, pick } = randomOf(1);
  const samples = Object.values(FORMAT_OUTLINES).flatMap(({ examples, some }) => {
    const search = { inside: [boundsOf(some).some], outside: [], maxLength: 300 };
    const words = [1, 25].flatMap((minLength) =>
      [...wordsOf({ ...search, minLength }, new Budget(Infinity))].slice(-15),
    );
    return [...examples, ...words];
  });
  const edit = (text, at = below(text.length + 1)) =>
    text.slice(0, at) + pick([...'09afzAZTt-+_.:/@#?%~={}[]\\" \n\té', ""]) + text.slice(at + below(2));
  const texts = samples.flatMap((text) => [
    text,
    ...Array.from({ length: 30 }, (_, at) => (at % 3 ? edit(text) : edit(edit(text)))),
  ]);

  for (const [format, { examples, some, all, within = [] }] of Object.entries(FORMAT_OUTLINES)) {
    const [isValid, ...wider] = [format, ...within].map((name) => validator({ format: name }).is);
    const [narrow, wide] = [some, all].map((pattern) => new RegExp(pattern, "u"));
    const isWrong = (text) =>
      isValid(text) ? !wide.test(text) || !wider.every((is) => is(text)) : narrow.test(text);
    assert.equal(
      [format, ...examples.filter((text) => !isValid(text)), ...texts.filter(isWrong).slice(0, 3)],
      [format],
    );
  }
});

test.run();
