import Ajv from "ajv";
import addFormats from "ajv-formats";
import * as assert from "uvu/assert";

/** Compiles a schema under the settings that default output must satisfy. */
export function compile(schema, { AjvClass = Ajv, ...options } = {}) {
  const ajv = new AjvClass({ strict: true, strictTuples: false, ownProperties: true, ...options });
  return addFormats(ajv).compile(schema);
}

export function assertVerdicts(schema, { accept = [], reject = [] }, options) {
  const validate = compile(schema, options);
  const explain = (verb, value) => `should ${verb} ${JSON.stringify(value)}\n${JSON.stringify(schema)}`;
  for (const value of accept) assert.ok(validate(value), explain("accept", value));
  for (const value of reject) assert.not.ok(validate(value), explain("reject", value));
}
