// ajv on our schema must agree with the compiler. ORACLE_PAIRS and ORACLE_SEED make a longer or another run.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, transformFile } from "../support/schemas.mjs";
import { compile, DRAFTS, UNIONS } from "../targets/consumers.mjs";
import { hasBrand, judge } from "./judge.mjs";
import { randomType, SPELLED, TAGGED } from "./random-types.mjs";
import { valueMaker } from "./random-values.mjs";

const PAIRS = Number(process.env.ORACLE_PAIRS ?? 1000);
const SEED = Number(process.env.ORACLE_SEED ?? 1);
const VALUES_PER_TYPE = 10;
const TYPES_PER_PROGRAM = 100;

const randomCase = fc.record({
  type: randomType,
  options: fc.record({
    target: fc.constantFrom(...DRAFTS),
    refs: fc.constantFrom("auto", "all", "inline"),
    unions: fc.constantFrom(...UNIONS),
  }),
});

/** The types that a file declares as `${prefix}0`, `${prefix}1` and so on. */
function declaredTypes({ program, path }, file, prefix) {
  const checker = program.getTypeChecker();
  const aliases = program
    .getSourceFile(path(file))
    .statements.filter(({ name }) => new RegExp(`^${prefix}\\d+$`).test(name?.text));
  return aliases.map((alias) => checker.getTypeAtLocation(alias));
}

const aliases = (prefix, texts) => texts.map((text, at) => `type ${prefix}${at} = ${text};`).join("\n");

function runBatch(seed, tally) {
  const cases = fc.sample(randomCase, { seed, numRuns: TYPES_PER_PROGRAM });
  const subjects = aliases(
    "T",
    cases.map(({ type }) => type),
  );
  const calls = cases.map(({ options }, at) => `() => schemaOf<T${at}>(${JSON.stringify(options)})`);
  const spelled = `export {};${SPELLED}${subjects}\n`;
  const files = {
    "src/tagged.ts": `import { schemaOf } from "schema-of";${TAGGED}${subjects}\nexport const schemas = [${calls}];`,
    "src/spelled.ts": spelled,
  };
  const first = openProject(files);
  const { schemas } = transformFile(first, "src/tagged.ts").load();
  const native = openProject(files, { compiler: "7" });
  const nativeSchemas = transformFile(native, "src/tagged.ts").load().schemas;
  native.close();

  const rolls = fc.sample(fc.noBias(fc.integer({ min: 0, max: 9999 })), { seed, numRuns: 10_007 });
  let rolled = 0;
  const makeValue = valueMaker(
    first.ts,
    first.program.getTypeChecker(),
    () => rolls[rolled++ % rolls.length] / 10_000,
  );
  const values = declaredTypes(first, "src/spelled.ts", "T").flatMap((type) =>
    Array.from({ length: VALUES_PER_TYPE }, () => makeValue(type)),
  );

  // JSON text is also the literal type of its value.
  const second = openProject({
    "src/spelled.ts":
      spelled +
      aliases(
        "V",
        values.map((value) => JSON.stringify(value)),
      ),
  });
  const [types, valueTypes] = ["T", "V"].map((prefix) => declaredTypes(second, "src/spelled.ts", prefix));

  cases.forEach(({ type, options }, at) => {
    if (hasBrand(second.ts, second.program.getTypeChecker(), types[at])) return;
    let schema;
    try {
      schema = schemas[at]();
    } catch (error) {
      return void tally.refused.push(`${type}\n  ${error.message}`);
    }
    const [text, nativeText] = [schema, nativeSchemas[at]()].map((it) => JSON.stringify(it));
    if (text !== nativeText) tally.disagreements.push(`${type}\n  on 5.9 ${text}\n  on 7   ${nativeText}`);
    const validate = compile(options.target, schema);
    for (let index = at * VALUES_PER_TYPE; index < (at + 1) * VALUES_PER_TYPE; index++) {
      const expected = judge(
        second.ts,
        second.program.getTypeChecker(),
        values[index],
        valueTypes[index],
        types[at],
      );
      tally[expected ? "accepted" : "rejected"]++;
      if (validate(values[index]) === expected) continue;
      const verdict = `the compiler ${expected ? "accepts" : "rejects"} ${JSON.stringify(values[index])}`;
      tally.disagreements.push(
        `${type}\n  ${verdict}\n  ${JSON.stringify(options)} ${JSON.stringify(schema)}`,
      );
    }
  });
}

test("agrees with the compiler on random types and values", () => {
  const tally = { accepted: 0, rejected: 0, disagreements: [], refused: [] };
  for (let batch = 0; tally.accepted + tally.rejected < PAIRS; batch++)
    runBatch(SEED * 100_000 + batch, tally);
  const { accepted, rejected, disagreements, refused } = tally;
  const shortest = (texts) =>
    texts
      .sort((a, b) => a.length - b.length)
      .filter((text, at) => text.split("\n")[0] !== texts[at - 1]?.split("\n")[0])
      .slice(0, 20)
      .join("\n");
  console.log(
    `${accepted} accepted, ${rejected} rejected, ${disagreements.length} disagreements; ${refused.length} types refused`,
  );

  assert.is(shortest(disagreements), "");
  // A mapped or indexed type can come out as a lone `undefined`; no other refusal is right here.
  const unfounded = refused.filter((text) => !text.includes("lone undefined"));
  assert.is(shortest(unfounded), "");
  assert.ok(Math.min(accepted, rejected) > PAIRS / 4, "the values should fall on both sides");
});

test.run();
