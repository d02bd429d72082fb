import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/ajv.mjs";
import { planted, realSchema } from "../support/real-types.mjs";
import { readJsonLines } from "./folder.mjs";

const charts = readJsonLines("vega-lite/examples.jsonl");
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
