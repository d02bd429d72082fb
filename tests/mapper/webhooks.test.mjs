import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/ajv.mjs";
import { planted, realSchema } from "../support/real-types.mjs";

const payloads = createRequire(import.meta.url)("@octokit/webhooks-examples").flatMap(
  ({ examples }) => examples,
);
const validate = compile(realSchema({ from: "@octokit/webhooks-types", type: "Schema" }));
const accepted = payloads.filter((payload) => validate(payload));

test("accepts the payloads that the compiler accepts", () => {
  assert.equal([accepted.length, payloads.length], [278, 329]);
});

test("rejects each of them with a wrong value deep inside", () => {
  const withOwner = accepted.filter((payload) => payload.repository?.owner?.id);
  assert.ok(withOwner.length > 200);
  for (const payload of withOwner)
    assert.not.ok(validate(planted(payload, ["repository", "owner", "id"], "7")));
});

test.run();
