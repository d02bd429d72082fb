import Ajv from "ajv";
import Ajv04 from "ajv-draft-04";
import addFormats from "ajv-formats";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import * as assert from "uvu/assert";

/** ajv is the independent judge of witnesses. `draft` is for a schema that names none. */
export function judgeOf(schema, { draft = "draft-07", formats = true } = {}) {
  const { $schema = draft, ...rest } = typeof schema === "boolean" ? { allOf: [schema] } : schema;
  const AjvClass = { "04": Ajv04, 2019: Ajv2019, 2020: Ajv2020 }[/04|2019|2020/.exec($schema)?.[0]] ?? Ajv;
  const ajv = new AjvClass({
    strict: false,
    logger: false,
    ownProperties: true,
    validateSchema: false,
    validateFormats: formats,
    meta: false,
    code: { optimize: false },
  });
  return addFormats(ajv).compile(rest);
}

export function assertWitnesses({ changes }, oldSchema, newSchema, options) {
  if (changes.length === 0) return;
  const judges = [oldSchema, newSchema].map((schema) => judgeOf(schema, options));
  for (const change of changes) {
    const verdicts = judges.map((accepts) => accepts(change.witness));
    if (verdicts.join() !== (change.breaks === "input" ? "true,false" : "false,true"))
      assert.unreachable(`a false witness: ${JSON.stringify({ change, oldSchema, newSchema })}`);
  }
}

export function verdictOf({ changes, undecided }, direction) {
  const has = (entries) => entries.some(({ breaks }) => breaks === direction);
  return has(changes) ? "breaks" : has(undecided) ? "undecided" : "compatible";
}

/** `SEEDS=5000 FIRST_SEED=100` runs a property test on other and more seeds. */
export function seeds(count) {
  const first = Number(process.env.FIRST_SEED ?? 0);
  return Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, at) => first + at);
}

export function randomOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const below = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) % count;
  };
  const pick = (options) => options[below(options.length)];
  const some = (least, most, make) =>
    Array.from({ length: least + below(most - least + 1) }, (_, at) => make(at));
  return { below, pick, some };
}

/** Holds results against values, and counts the verdicts. */
export class Tally {
  counts = { compatible: 0, breaks: 0, undecided: 0 };

  /** `accepts` has a judge for the old schema and one for the new. */
  add(result, accepts, values, describe) {
    for (const [direction, [from, to]] of [
      ["input", accepts],
      ["output", accepts.toReversed()],
    ]) {
      const verdict = verdictOf(result, direction);
      this.counts[verdict]++;
      const shows = (value) => from(value) && !to(value);
      for (const change of result.changes)
        if (change.breaks === direction && !shows(change.witness))
          assert.unreachable(`a false witness: ${JSON.stringify(change)}\n${describe()}`);
      const at = verdict === "compatible" ? values.findIndex(shows) : -1;
      if (at >= 0) assert.unreachable(`${JSON.stringify(values[at])} breaks ${direction}\n${describe()}`);
    }
  }

  /** Both verdicts must be common, or the test would prove little. */
  assertDecided(share) {
    const { compatible, breaks, undecided } = this.counts;
    const all = compatible + breaks + undecided;
    if (process.env.SEEDS) console.log(this.counts);
    assert.ok(
      undecided <= all * (1 - share) && Math.min(compatible, breaks) > all / 5,
      JSON.stringify(this.counts),
    );
  }
}
