import { createRequire } from "node:module";
import type { EventPayloadMap } from "@octokit/webhooks-types";
import { schemaOf } from "schema-of";
import { validator } from "schema-of/validate";

// Each call becomes the schema of one of GitHub's webhook payloads.
const validators = {
  issues: validator(schemaOf<EventPayloadMap["issues"]>()),
  push: validator(schemaOf<EventPayloadMap["push"]>()),
  release: validator(schemaOf<EventPayloadMap["release"]>()),
};

// Payloads that GitHub really sent. Some differ from their published types.
const events: { name: string; examples: unknown[] }[] = createRequire(__filename)(
  "@octokit/webhooks-examples",
);

for (const [name, { check }] of Object.entries(validators)) {
  const results = events.find((event) => event.name === name)!.examples.map((payload) => check(payload));
  const failures = results.flatMap((result) => (result.ok ? [] : result.error));
  console.log(`${name}: ${results.length - failures.length} of ${results.length} payloads fit their type`);
  if (failures[0]) console.log(`${failures[0].message}\n`);
}
