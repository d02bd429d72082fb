import * as assert from "uvu/assert";
import { validator } from "../../dist/runtime/validate/index.js";
import { COMMAND } from "../support/project.mjs";
import { projectOf, TYPES } from "./types.mjs";

/** Runs `generate` with default options. Gives the project, what was printed, and each type's schema. */
export function generate(names) {
  const project = projectOf(names);
  const flags = names.flatMap((name) => ["--type", name]);
  const { status, output } = project.node([COMMAND, "generate", "src", "--out", "schemas", ...flags]);
  assert.is(status, 0, output);
  return { project, output, schemaOf: (name) => JSON.parse(project.read(`schemas/${name}.json`)) };
}

export function assertSamples(name, schema) {
  const { sample, mistake } = TYPES[name];
  const { check } = validator(schema);
  if (sample) assert.is(check(sample).error?.message, undefined);
  assert.not.ok(check({ ...sample, ...mistake }).ok, "the mistake is accepted");
}
