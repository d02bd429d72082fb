// Times `is` on valid values, and `check` on an order with one fault, beside the peers. Objects are closed in all.
import { pathToFileURL } from "node:url";
import { interleave, rounded } from "./support/measure.mjs";
import { buildValidators, TOOLS } from "./support/validate-peers.mjs";
import { SUBJECTS } from "./support/validate-subjects.mjs";

const ROUNDS = 151;
const MS_A_ROUND = 1;

const tools = TOOLS.filter(
  (tool) => !tool.includes("-") && (process.env.TOOLS?.split(",").includes(tool) ?? true),
);
const { fileOf } = buildValidators();

let loops = 0;

/** Gives a function that times a round. Each has a loop of its own, so that none spoils another's inlining. */
function timer(judge, values) {
  const loop = new Function(
    "judge",
    "values",
    `return (times) => { // ${loops++}
      let last;
      for (let count = 0; count < times; count++) for (let at = 0; at < values.length; at++) last = judge(values[at]);
      globalThis.last = last;
    }`,
  )(judge, values);
  let times = 1;
  const round = () => {
    const started = performance.now();
    loop(times);
    const ms = performance.now() - started;
    const ns = (ms * 1e6) / times / values.length;
    times = Math.ceil(Math.min(times * 4, (times * MS_A_ROUND) / ms));
    return { ns };
  };
  for (let warmUp = 0; warmUp < 200; warmUp++) round();
  return round;
}

const rows = {};
for (const [name, { values, faulty }] of Object.entries(SUBJECTS)) {
  const modules = {};
  for (const tool of tools) {
    try {
      modules[tool] = await import(pathToFileURL(fileOf(tool, name)));
    } catch (error) {
      console.log(`${tool} cannot express ${name}: ${error.message.slice(0, 100)}`);
    }
  }
  // Some of GitHub's examples do not fit GitHub's types.
  const valid = values.filter((value) => modules.validatorOf.is(value));
  for (const [method, given] of [["is", valid], ...(faulty ? [["check", faulty]] : [])]) {
    const able = Object.entries(modules).filter(([, module]) => module[method]);
    const results = interleave(
      Object.fromEntries(able.map(([tool, it]) => [tool, timer(it[method], given)])),
      ROUNDS,
    );
    rows[`${method}, ${name}`] = {
      ...Object.fromEntries(Object.entries(results).map(([tool, { ns }]) => [tool, Math.round(ns)])),
      "typia / validatorOf": rounded(results.typia.ns / results.validatorOf.ns),
    };
  }

  // After the timing, since objects of other shapes slow a function down for good.
  for (const [tool, { is }] of Object.entries(modules)) {
    const isRight = valid.every((value) => is(value) && !is({ ...value, extra: 1 }));
    if (!isRight || faulty?.some((value) => is(value))) throw new Error(`${tool} disagrees on ${name}.`);
  }
}
console.log("Nanoseconds a value");
console.table(rows);
