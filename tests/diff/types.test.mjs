// Random types are edited at random, and each version is written for a random target.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffSchemas } from "../../dist/transformer/diff/index.js";
import { transform } from "../support/schemas.mjs";
import { sourceOf, typeMaker, valueOf } from "./random-types.mjs";
import { judgeOf, randomOf, seeds, Tally } from "./support.mjs";

const TARGETS = ["draft-04", "draft-06", "draft-07", "draft-2019-09", "draft-2020-12"];
const BATCH = 150;

function spelling({ pick }) {
  return {
    target: pick(TARGETS),
    unions: pick(["anyOf", "if", "discriminator"]),
    refs: pick(["auto", "all", "inline"]),
  };
}

/** The old schema, the same type spelled in another way, and the schema of the edited type. */
function* trials(all) {
  for (let at = 0; at < all.length; at += BATCH) {
    const batch = all.slice(at, at + BATCH).map((seed) => {
      const random = randomOf(seed);
      const maker = typeMaker(random);
      const old = maker.project();
      const versions = [old, maker.edited(old)];
      const calls = ["Old", "Old", "New"].map(
        (name) => `schemaOf<${name}${seed}>(${JSON.stringify(spelling(random))})`,
      );
      const source = [
        ...[sourceOf(versions[0], `Old${seed}`), sourceOf(versions[1], `New${seed}`)],
        `export const trial${seed} = () => [${calls}];`,
      ].join("\n");
      return { seed, random, versions, source };
    });
    const { load, diagnostics } = transform(batch.map(({ source }) => source).join("\n"));
    assert.equal(
      diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message),
      [],
    );
    const made = load();
    for (const trial of batch) yield { ...trial, schemas: made[`trial${trial.seed}`]() };
  }
}

test("ajv confirms each witness, no value refutes a proof, and another spelling is no change", () => {
  const tally = new Tally();
  for (const { seed, random, versions, source, schemas } of trials(seeds(150))) {
    const [old, respelled, edited] = schemas;
    const describe = () => `seed ${seed}\n${source}`;
    assert.equal(diffSchemas(old, respelled), { ok: true, changes: [], undecided: [] }, describe());

    const values = versions.flatMap((version) => Array.from({ length: 150 }, () => valueOf(version, random)));
    tally.add(diffSchemas(old, edited), [judgeOf(old), judgeOf(edited)], values, describe);
  }
  tally.assertDecided(0.98);
});

test.run();
