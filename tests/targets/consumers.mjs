// The validators that judge each target's output, and small builders of 2020-12 input.
import Ajv07 from "ajv";
import Ajv04 from "ajv-draft-04";
import addFormats from "ajv-formats";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import { createRequire } from "node:module";
import * as assert from "uvu/assert";
import { toTarget, toTargetSet } from "../../dist/runtime/targets/index.js";

const draft06 = createRequire(import.meta.url)("ajv/dist/refs/json-schema-draft-06.json");

export const DRAFTS = ["draft-04", "draft-06", "draft-07", "draft-2019-09", "draft-2020-12"];
export const UNIONS = ["anyOf", "if", "discriminator"];

const CLASSES = {
  "draft-04": Ajv04,
  "draft-06": Ajv07,
  "draft-07": Ajv07,
  "draft-2019-09": Ajv2019,
  "openapi-3.0": Ajv04,
  fastify: Ajv07,
};

export function ajvFor(target, options = {}) {
  const ajv = new (CLASSES[target] ?? Ajv2020)({
    strict: true,
    strictTuples: false,
    ownProperties: true,
    discriminator: true,
    allowUnionTypes: target === "fastify",
    ...options,
  });
  if (target === "draft-06") ajv.addMetaSchema(draft06);
  return addFormats(ajv);
}

const shared = new Map();

/** Reuses one instance per target, since a new one spends most of its time on the meta-schema. */
export function compile(target, schema, options = {}) {
  const key = JSON.stringify([target, options]);
  if (!shared.has(key)) shared.set(key, ajvFor(target, { code: { optimize: false }, ...options }));
  const ajv = shared.get(key);
  const known = new Set(Object.keys(ajv.refs));
  try {
    return ajv.compile(schema);
  } finally {
    for (const id of Object.keys(ajv.refs))
      if (!known.has(id) && !id.includes("json-schema.org")) delete ajv.refs[id];
  }
}

let registered = 0;

/** @hyperjump/json-schema checks the meta-schema, and ignores the keywords of other drafts. */
export async function compileStrictly(target, schema) {
  const { registerSchema, unregisterSchema, validate } = await import(`@hyperjump/json-schema/${target}`);
  const uri = `test://schemas/${++registered}`;
  registerSchema(JSON.parse(JSON.stringify(schema)), uri);
  try {
    const check = await validate(uri);
    return (value) => check(value).valid;
  } finally {
    unregisterSchema(uri);
  }
}

export function deepFreeze(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

const DEFAULTS = { unions: "anyOf", schemaKeyword: true };

/** The input is frozen, so a pass that changed it would throw. */
export const respell = (schema, target, options) =>
  toTarget(deepFreeze(schema), { target, ...DEFAULTS, ...options });

export const respellSet = (schemas, target, options) =>
  toTargetSet(deepFreeze(schemas), { target, ...DEFAULTS, ...options });

export const summary = ({ findings }) => findings.map(({ kind, path }) => `${kind} ${path}`.trim());

export function assertVerdicts(check, { accept = [], reject = [] }, label = "") {
  for (const value of accept) assert.ok(check(value), `${label} must accept ${JSON.stringify(value)}`);
  for (const value of reject) assert.not.ok(check(value), `${label} must reject ${JSON.stringify(value)}`);
}

export const string = { type: "string" };
export const number = { type: "number" };
export const nothing = { type: "null" };
export const literal = (value) => ({ type: typeof value, const: value });
export const ref = (name) => ({ $ref: `#/$defs/${name}` });
export const array = (items) => ({ type: "array", items });
export const union = (...anyOf) => ({ anyOf });

/** A closed object. A key that ends in "?" is optional. */
export function object(members) {
  const names = Object.keys(members);
  const required = names.filter((name) => !name.endsWith("?"));
  return {
    type: "object",
    properties: Object.fromEntries(names.map((name) => [name.replace(/\?$/, ""), members[name]])),
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}
