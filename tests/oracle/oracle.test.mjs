// ajv on our schema must agree with two judges: the compiler, and the same program written with `Annotated`.
// ORACLE_PAIRS and ORACLE_SEED make a longer or another run.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, transformFile } from "../support/schemas.mjs";
import { compile, DRAFTS, UNIONS } from "../targets/consumers.mjs";
import { emptyIntersectionsIn, hasBrand, judge } from "./judge.mjs";
import { ANNOTATED, randomType, SPELLED, TAGGED } from "./random-types.mjs";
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

/** The aliases that a file declares as `${prefix}0`, `${prefix}1` and so on. */
function declarations({ program, path }, file, prefix) {
  const { statements } = program.getSourceFile(path(file));
  return statements.filter(({ name }) => new RegExp(`^${prefix}\\d+$`).test(name?.text));
}

function declaredTypes(project, file, prefix) {
  const checker = project.program.getTypeChecker();
  return declarations(project, file, prefix).map((alias) => checker.getTypeAtLocation(alias));
}

/**
 * Whether the spelled program is another program at each type. It is where `"a" & Code` is `never` to it
 * alone, and takes the object around it along.
 */
function collapsedTypes(project) {
  const [tagged, spelled] = ["src/tagged.ts", "src/spelled.ts"].map((file) =>
    declarations(project, file, "T").map(({ type }) =>
      emptyIntersectionsIn(project.ts, project.program.getTypeChecker(), type),
    ),
  );
  return tagged.map((count, at) => count !== spelled[at]);
}

const aliases = (prefix, texts) => texts.map((text, at) => `type ${prefix}${at} = ${text};`).join("\n");

/** The schema less what the tags of the random types add. */
const withoutTags = (schema) =>
  JSON.parse(
    JSON.stringify(schema, (key, value) =>
      /^(minimum|maximum)$/.test(key) || value === "^c-" ? undefined : value === "integer" ? "number" : value,
    ),
  );

/** The verdict of the program with `Annotated`, where its brands have not changed the shape of the type. */
function annotatedJudge(target, ours, validate, makeSchema) {
  let theirs;
  try {
    theirs = makeSchema();
  } catch {
    return () => undefined;
  }
  if (JSON.stringify(theirs) === JSON.stringify(ours)) return validate;
  const [verdict, shape, ourShape] = [theirs, withoutTags(theirs), withoutTags(ours)].map((it) =>
    compile(target, it),
  );
  return (value) => (shape(value) === ourShape(value) ? verdict(value) : undefined);
}

function runBatch(seed, tally) {
  const cases = fc.sample(randomCase, { seed, numRuns: TYPES_PER_PROGRAM });
  const subjects = aliases(
    "T",
    cases.map(({ type }) => type),
  );
  const calls = cases.map(({ options }, at) => `() => schemaOf<T${at}>(${JSON.stringify(options)})`);
  const spelled = `export {};${SPELLED}${subjects}\n`;
  const withCalls = (declarations) =>
    `import { type Annotated, schemaOf } from "schema-of";${declarations}${subjects}\nexport const schemas = [\n${calls.join(",\n")}];`;
  const files = {
    "src/tagged.ts": withCalls(TAGGED),
    "src/annotated.ts": withCalls(ANNOTATED),
    "src/spelled.ts": spelled,
  };
  const first = openProject(files);
  const { diagnostics, load } = transformFile(first, "src/tagged.ts");
  const { schemas } = load();
  const withAnnotated = transformFile(first, "src/annotated.ts");
  const annotated = withAnnotated.load().schemas;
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

  const isCollapsed = collapsedTypes(first);

  cases.forEach(({ type, options }, at) => {
    if (isCollapsed[at] || hasBrand(second.ts, second.program.getTypeChecker(), types[at]))
      return void tally.skipped++;
    let schema;
    try {
      schema = schemas[at]();
    } catch (error) {
      return void tally.refused.push(`${type}\n  ${error.message}`);
    }
    const [text, nativeText] = [schema, nativeSchemas[at]()].map((it) => JSON.stringify(it));
    if (text !== nativeText) tally.disagreements.push(`${type}\n  on 5.9 ${text}\n  on 7   ${nativeText}`);
    const isWarning = ({ code, message }) => code === "SO205" && new RegExp(`^T${at}\\b`).test(message);
    if (diagnostics.some(isWarning)) return void tally.warned.push(type);
    const validate = compile(options.target, schema);
    // `Frozen` makes an object of an `Annotated` string, which sends `IfText` down its other branch.
    const isFlipped = /IfText<.*(Frozen|DeepPartial)</.test(type);
    const secondJudge =
      isFlipped || withAnnotated.diagnostics.some(isWarning)
        ? () => undefined
        : annotatedJudge(options.target, schema, validate, annotated[at]);
    for (let index = at * VALUES_PER_TYPE; index < (at + 1) * VALUES_PER_TYPE; index++) {
      const expected = judge(
        second.ts,
        second.program.getTypeChecker(),
        values[index],
        valueTypes[index],
        types[at],
      );
      tally[expected ? "accepted" : "rejected"]++;
      let ours, theirs;
      try {
        [ours, theirs] = [validate(values[index]), secondJudge(values[index])];
      } catch (error) {
        return void tally.disagreements.push(`${type}\n  ${error.message}\n  ${JSON.stringify(schema)}`);
      }
      if (theirs !== undefined) tally.judgedTwice++;
      if (ours === expected && ours === (theirs ?? ours)) continue;
      const verdict = `${ours === expected ? "Annotated" : "the compiler"} ${ours ? "rejects" : "accepts"} ${JSON.stringify(values[index])}`;
      tally.disagreements.push(
        `${type}\n  ${verdict}\n  ${JSON.stringify(options)} ${JSON.stringify(schema)}`,
      );
    }
  });
}

test("agrees with the compiler on random types and values", () => {
  const tally = {
    accepted: 0,
    rejected: 0,
    judgedTwice: 0,
    skipped: 0,
    disagreements: [],
    refused: [],
    warned: [],
  };
  for (let batch = 0; tally.accepted + tally.rejected < PAIRS; batch++)
    runBatch(SEED * 100_000 + batch, tally);
  const { accepted, rejected, judgedTwice, skipped, disagreements, refused, warned } = tally;
  const shortest = (texts) =>
    texts
      .sort((a, b) => a.length - b.length)
      .filter((text, at) => text.split("\n")[0] !== texts[at - 1]?.split("\n")[0])
      .slice(0, 20)
      .join("\n");
  console.log(
    `${accepted} accepted, ${rejected} rejected, ${judgedTwice} judged twice, ${disagreements.length} silent disagreements; ${refused.length} types refused, ${warned.length} warned of, ${skipped} skipped`,
  );

  assert.is(shortest(disagreements), "");
  // A mapped or indexed type can come out as a lone `undefined`, and the compiler itself gives up on
  // `Frozen` of a `Nested`. No other refusal is right here.
  const unfounded = refused.filter((text) => !/lone undefined|Frozen<.*Nested<[^]*SO102/.test(text));
  assert.is(shortest(unfounded), "");
  assert.ok(warned.length * VALUES_PER_TYPE < PAIRS / 50, `too many warnings:\n${shortest(warned)}`);
  assert.ok(skipped * VALUES_PER_TYPE < PAIRS / 10, "few types should be beyond the judge");
  assert.ok(judgedTwice > PAIRS / 2, "most pairs should have a second judge");
  assert.ok(Math.min(accepted, rejected) > PAIRS / 4, "the values should fall on both sides");
});

test.run();
