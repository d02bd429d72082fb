import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/ajv.mjs";
import { repository } from "../support/project.mjs";
import { planted, realSchema } from "../support/real-types.mjs";

const lines = readFileSync(join(repository, "../shared/data/vega-lite/examples.jsonl"), "utf8")
  .trim()
  .split("\n");
const charts = lines.map((line) => JSON.parse(line));
// Vega-Lite's own tags name this format.
const formats = { "color-hex": true };
const validate = compile(realSchema({ from: "vega-lite", type: "TopLevelSpec" }), { formats });
const rejected = charts.filter(({ spec }) => !validate(spec));

test("accepts the charts that the compiler accepts", () => {
  assert.equal(
    [charts.length - rejected.length, charts.length],
    [628, 633],
    rejected.map(({ name }) => name).join(),
  );
});

test("rejects each of them with a wrong value deep inside", () => {
  const layered = charts.filter(
    (chart) => !rejected.includes(chart) && chart.spec.layer?.[0].encoding?.x?.type,
  );
  assert.ok(layered.length > 20);
  for (const { name, spec } of layered) {
    assert.not.ok(validate(planted(spec, ["layer", 0, "encoding", "x", "type"], "numeric")), name);
  }
});

test.run();
