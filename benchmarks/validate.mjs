// Times `is` and `check` against plain ajv, on the example payloads of GitHub's webhooks that fit their type.
import { createRequire } from "node:module";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { validator } from "../dist/runtime/validate/index.js";
import { schemaFor } from "../tests/support/schemas.mjs";
import { median } from "./support/measure.mjs";

const ROUNDS = 41;
const CHECKS_A_ROUND = 1000;

const payloads = createRequire(import.meta.url)("@octokit/webhooks-examples").flatMap((it) => it.examples);

const SUBJECTS = [
  ["any event, anyOf", "WebhookEvent", {}],
  ["any event, if", "WebhookEvent", { unions: "if" }],
  ["push", "PushEvent", {}],
  ["push, open objects", "PushEvent", { additionalProperties: true }],
];

function microsecondsEach(accepts, values) {
  const started = performance.now();
  for (let count = 0; count < CHECKS_A_ROUND; count++)
    if (!accepts(values[count % values.length])) throw new Error("The validators disagree.");
  return ((performance.now() - started) * 1000) / CHECKS_A_ROUND;
}

const rows = {};
for (const [label, type, options] of SUBJECTS) {
  const source = `import type { ${type} as Subject } from "@octokit/webhooks-types";`;
  const schema = schemaFor(source, { packages: ["@octokit/webhooks-types"], options });
  const plain = addFormats(new Ajv({ strict: false })).compile(schema);
  const { is, check } = validator(schema);
  const valid = payloads.filter((payload) => plain(payload));
  const contenders = Object.entries({ ajv: plain, is, check: (value) => check(value).ok });

  const times = { ajv: [], is: [], check: [] };
  for (let round = -10; round < ROUNDS; round++) {
    contenders.push(contenders.shift());
    for (const [name, accepts] of contenders) {
      const time = microsecondsEach(accepts, valid);
      // The first rounds warm the JIT up.
      if (round >= 0) times[name].push(time);
    }
  }

  const ratio = (name) =>
    Number(median(times[name].map((time, round) => time / times.ajv[round])).toFixed(2));
  rows[label] = {
    payloads: valid.length,
    "ajv, µs": Number(median(times.ajv).toFixed(2)),
    "is / ajv": ratio("is"),
    "check / ajv": ratio("check"),
  };
}
console.table(rows);
