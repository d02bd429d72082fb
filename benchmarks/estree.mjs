// Times ajv on a real syntax tree, under our schemas of ESTree and under ts-json-schema-generator's.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import Ajv from "ajv";
import { repository } from "../tests/support/project.mjs";
import { interleave, rounded } from "./support/measure.mjs";
import { mapOnce, realTypeProject } from "./support/peers.mjs";

const WARM_UP_MS = 8000;

const source = readFileSync(join(repository, "node_modules/acorn/dist/acorn.mjs"), "utf8");
const asJson = (_, value) => (value instanceof RegExp ? null : value);
const tree = JSON.parse(
  JSON.stringify(parse(source, { ecmaVersion: "latest", sourceType: "module" }), asJson),
);
const project = realTypeProject("ESTree");

function validation(tool, options) {
  const { schema } = mapOnce(project, tool, { additionalProperties: true, ...options });
  const validate = new Ajv({ strict: false, validateFormats: false, discriminator: true }).compile(schema);
  // ajv's functions are large, and take many runs to be optimized.
  for (const until = performance.now() + WARM_UP_MS; performance.now() < until;) validate(tree);
  return () => {
    const started = performance.now();
    if (!validate(tree)) throw new Error("rejects the tree");
    return { ms: performance.now() - started };
  };
}

const PEER = "ts-json-schema-generator";
const ours = ["anyOf", "discriminator", "if"].map((unions) => [
  `schema-of, unions: ${unions}`,
  validation("schema-of", { unions }),
]);
const results = interleave({ [PEER]: validation(PEER), ...Object.fromEntries(ours) }, 41);
console.table(
  Object.entries(results).map(([schema, { ms, failure }]) =>
    failure
      ? { schema, failure }
      : { schema, ms: rounded(ms, 1), "times as fast": rounded(results[PEER].ms / ms, 1) },
  ),
);
