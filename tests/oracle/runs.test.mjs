// The judge is the running code: the schema of a function's `ReturnType` must accept all that it returns.
// ORACLE_RESULTS and ORACLE_SEED make a longer or another run.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/ajv.mjs";
import { openProject, transformFile } from "../support/schemas.mjs";
import { DECLARATIONS, randomFunction } from "./random-functions.mjs";

const RESULTS = Number(process.env.ORACLE_RESULTS ?? 1000);
const SEED = Number(process.env.ORACLE_SEED ?? 1);
const CALLS_PER_FUNCTION = 40;
const FUNCTIONS_PER_PROGRAM = 10;

/** A small library makes each program quick to check. */
const compilerOptions = { lib: ["es5", "es2015.core"], target: "es5", downlevelIteration: false };
const HAS_CONSTRAINT =
  /"(?:m(?:in|ax)(?:imum|Length|Items|Properties)|multipleOf|pattern|uniqueItems|integer)"/;

function randomFrom(seed) {
  const rolls = fc.sample(fc.noBias(fc.integer({ min: 0, max: 9999 })), { seed, numRuns: 5003 });
  let rolled = 0;
  return () => rolls[rolled++ % rolls.length] / 10_000;
}

/** The functions of a program, with the schema of each and whether it is warned of. */
function build(functions, { compiler, isChecked, isOpen }) {
  const rows = functions.map((_, at) => `[f${at}, () => schemaOf<ReturnType<typeof f${at}>>()],\n`);
  const header = `import { type Annotated, schemaOf } from "schema-of";${DECLARATIONS}
${functions.map(({ text }, at) => `const f${at} = ${text};`).join("\n")}
export const rows = [\n`;
  const text = `${header}${rows.join("")}];`;
  const settings = compiler === "7" ? { compiler } : { compilerOptions };
  const project = openProject({ "src/main.ts": text }, settings);
  if (isChecked) {
    const errors = project.program.getSemanticDiagnostics(
      project.program.getSourceFile(project.path("src/main.ts")),
    );
    const lineAt = (start) => text.split("\n")[text.slice(0, start).split("\n").length - 1];
    assert.equal(
      errors.map(({ start, code }) => `TS${code} ${lineAt(start)}`),
      [],
    );
  }
  const { diagnostics, load } = transformFile(project, "src/main.ts", { additionalProperties: isOpen });
  project.close();
  const warned = diagnostics.map(
    ({ place }) => text.slice(header.length, place.start).split("\n").length - 1,
  );
  return load().rows.map(([run, schema], at) => ({ run, schema: schema(), isWarned: warned.includes(at) }));
}

function resultsOf(run, { makeArguments }) {
  return Array.from({ length: CALLS_PER_FUNCTION }).flatMap(() => {
    try {
      return [JSON.parse(JSON.stringify(run(...makeArguments())))];
    } catch (error) {
      if (/Reduce of empty array/.test(error.message)) return [];
      throw error;
    }
  });
}

test("the schema of a function's result accepts all that the function returns", () => {
  const tally = { results: 0, functions: 0, constrained: 0, warned: 0, silent: 0, refusals: [] };
  for (let batch = 0; tally.results < RESULTS; batch++) {
    const random = randomFrom(SEED * 100_000 + batch);
    const way = [{ isChecked: true }, { isChecked: false }, { compiler: "7" }][batch % 3];
    const isOpen = batch % 2 === 1;
    const functions = Array.from({ length: FUNCTIONS_PER_PROGRAM }, () => randomFunction(random, isOpen));
    build(functions, { ...way, isOpen }).forEach(({ run, schema, isWarned }, at) => {
      const validate = compile(schema, { strict: false });
      const results = resultsOf(run, functions[at]);
      const refused = results.filter((result) => !validate(result));
      tally.functions++;
      tally.results += results.length;
      tally.warned += Number(isWarned);
      tally.constrained += Number(HAS_CONSTRAINT.test(JSON.stringify(schema)));
      tally.silent += isWarned ? 0 : refused.length;
      if (refused.length > 0)
        tally.refusals.push(
          [functions[at].text, ...[refused[0], schema].map((it) => JSON.stringify(it))].join("\n  "),
        );
    });
  }
  const { results, functions, constrained, warned, silent, refusals } = tally;
  console.log(
    `${results} results of ${functions} functions, ${silent} silent disagreements; ${refusals.length} schemas refuse a result, ${constrained} keep a constraint, ${warned} are warned of`,
  );

  const shortest = refusals.sort((a, b) => a.length - b.length).slice(0, 12);
  assert.ok(refusals.length === 0, shortest.join("\n"));
  assert.ok(
    constrained > functions / 3,
    "a schema without constraints accepts anything, so many must keep some",
  );
});

test.run();
