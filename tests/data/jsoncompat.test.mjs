// The pairs of schemas from jsoncompat's tests, by Robbie Ostrow (MIT).
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffSchemas, InvalidSchemaError } from "../../dist/transformer/diff/index.js";
import { assertWitnesses, verdictOf } from "../diff/support.mjs";
import { readJsonLines } from "./folder.mjs";

const pairs = readJsonLines("jsoncompat/pairs.jsonl");

// The labels take `format` for an annotation.
const OPTIONS = { draft: "draft-2020-12", formats: false };

/** Two labels are wrong, and stand corrected here. */
const CORRECTED = {
  // The old schema accepts {"x":null}, and the new one asks for an integer there.
  "pattern_properties_fall_back_to_additional_properties, input": "breaks",
  // The new schema allows one member alone, named U+0003, of which the old one asks nothing.
  "unsupported_subset_pattern_properties_additional_fallback, output": "compatible",
};

const refused = [];
const verdicts = pairs.flatMap((pair) => {
  try {
    const result = diffSchemas(pair.old, pair.new, OPTIONS);
    assertWitnesses(result, pair.old, pair.new, OPTIONS);
    return ["input", "output"].map((direction) => ({
      name: `${pair.name}, ${direction}`,
      ours: verdictOf(result, direction),
      theirs:
        CORRECTED[`${pair.name}, ${direction}`] ?? (pair.compatible[direction] ? "compatible" : "breaks"),
    }));
  } catch (error) {
    if (!(error instanceof InvalidSchemaError)) throw error;
    refused.push(error.message);
    return [];
  }
});

test("no verdict is wrong", () => {
  assert.equal(
    verdicts.filter(({ ours, theirs }) => ours !== "undecided" && ours !== theirs),
    [],
  );
});

test("all are decided, but for the pairs whose references loop, which the validator refuses", () => {
  assert.equal(
    verdicts.filter(({ ours }) => ours === "undecided"),
    [],
  );
  assert.ok(verdicts.length >= 116, `${verdicts.length} of ${pairs.length * 2}`);
  for (const message of refused) assert.match(message, "endless loop");
});

test.run();
