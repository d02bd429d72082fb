import { validator } from "schema-of/validate";
import * as assert from "uvu/assert";
import { guardCode } from "../../dist/transformer/emit/validators/guard.js";
import { transform } from "../support/schemas.mjs";

export const DRAFT_2020 = "https://json-schema.org/draft/2020-12/schema";

export const string = { type: "string" };
export const number = { type: "number" };

/** A closed object, in which all members but the `optional` ones are required. */
export function object(properties, optional = []) {
  const required = Object.keys(properties).filter((name) => !optional.includes(name));
  return {
    type: "object",
    properties,
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}

export function errorOf(schema, value, options) {
  const { check, is } = validator(schema, options);
  const result = check(value);
  assert.is(result.ok, false);
  assert.is(is(value), false);
  return result.error;
}

export function leavesOf(error) {
  return error.causes.length === 0 ? [error] : error.causes.flatMap(leavesOf);
}

export function deepFreeze(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** What `assert` returns for a frozen value, which proves that the value is not written to. */
export function converted(schema, value, options) {
  return validator(deepFreeze(schema), options).assert(deepFreeze(value));
}

const IMPORTS = `import { guardOf } from "schema-of"; import { validatorOf } from "schema-of/validate";`;

/** Transforms a source that has `guardOf` and `validatorOf` in scope. */
export const transformed = (source, settings) =>
  transform(`${IMPORTS}\n${source}`, { compilerOptions: { lib: ["es2022", "dom"] }, ...settings });

/** The exports of such a source, which must build without a diagnostic. */
export function built(source, settings) {
  const { diagnostics, load } = transformed(source, settings);
  assert.equal(
    diagnostics.map(({ code, message }) => `${code} ${message}`),
    [],
  );
  return load();
}

/** The guard that the build would write for a schema. It runs where nothing of ours is in scope. */
export const guardFor = (schema) => new Function(`return ${guardCode(schema, "Subject", false)}`)();

export function nested(levels, core, wrap = (inner) => [inner]) {
  let value = core;
  for (let level = 0; level < levels; level++) value = wrap(value);
  return value;
}

/** The Standard Schema issues of a value, each as `path: message`. */
export function issuesOf(made, value) {
  const { issues = [] } = made["~standard"].validate(value);
  return issues.map(({ path, message }) => `${path.join(".")}: ${message}`);
}

/** The diagnostics of a source, each as `code message`. */
export function problemsOf(source, settings) {
  return transformed(source, settings).diagnostics.map(({ code, message }) => `${code} ${message}`);
}

/** Source for two validators: one with generated code, and one that a listener keeps to the interpreter. */
export const bothEngines = (type, options) =>
  `[validatorOf<${type}>({ ${options} }), validatorOf<${type}>({ ${options}, listener() {} })]`;
