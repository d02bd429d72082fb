// Times ajv on the syntax trees of real source files, under our schemas of ESTree and under ts-json-schema-generator's.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import Ajv from "ajv";
import { globSync } from "tinyglobby";
import { repository } from "../tests/support/project.mjs";
import { interleave, rounded } from "./support/measure.mjs";
import { mapOnce, realTypeProject } from "./support/peers.mjs";

const WARM_UP_MS = 8000;

const FILES = [
  "acorn/dist/acorn.mjs",
  "magic-string/dist/*.es.mjs",
  "uvu/**/*.mjs",
  "ajv/dist/compile/**/*.js",
];

/** JSON has no regular expressions, so ESTree lets such a literal's value be null. */
function withoutRegExps(node) {
  if (node?.value instanceof RegExp) node.value = null;
  if (typeof node === "object" && node !== null) Object.values(node).forEach(withoutRegExps);
  return node;
}

const treesOf = (pattern) =>
  globSync(pattern, { cwd: join(repository, "node_modules"), absolute: true }).map((file) =>
    withoutRegExps(parse(readFileSync(file, "utf8"), { ecmaVersion: "latest", sourceType: "module" })),
  );
const packages = FILES.map((pattern) => [pattern.split("/")[0], treesOf(pattern)]);
const project = realTypeProject("ESTree");

function validation(tool, options) {
  const { schema } = mapOnce(project, tool, { additionalProperties: true, ...options });
  const validate = new Ajv({ strict: false, validateFormats: false, discriminator: true }).compile(schema);
  const run = () => {
    const times = packages.map(([name, trees]) => {
      const started = performance.now();
      if (!trees.every((tree) => validate(tree))) throw new Error(`rejects a tree of ${name}`);
      return [name, performance.now() - started];
    });
    return { all: times.reduce((sum, [, ms]) => sum + ms, 0), ...Object.fromEntries(times) };
  };
  // ajv's functions are large, and take many runs to be optimized.
  for (const until = performance.now() + WARM_UP_MS; performance.now() < until;) run();
  return run;
}

const PEER = "ts-json-schema-generator";
const ours = ["anyOf", "discriminator", "if"].map((unions) => [
  `schema-of, unions: ${unions}`,
  validation("schema-of", { unions }),
]);
const results = interleave({ [PEER]: validation(PEER), ...Object.fromEntries(ours) }, 41);
const cells = (times) =>
  Object.entries(times).map(([name, ms]) => [
    name,
    `${rounded(ms, 1)} ms, ${rounded(results[PEER][name] / ms, 1)} x`,
  ]);
console.table(
  Object.entries(results).map(([schema, times]) => ({
    schema,
    ...(times.failure ? times : Object.fromEntries(cells(times))),
  })),
);
