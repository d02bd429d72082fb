import { validator } from "schema-of/validate";
import * as assert from "uvu/assert";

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
