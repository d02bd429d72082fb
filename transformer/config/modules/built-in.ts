import { Code, fail } from "../../diagnostics.js";
import { didYouMean } from "../../suggest.js";
import type { Module } from "../module.js";
import { integers, plainObjects } from "./primitives.js";

interface OptionRule {
  /** Completes "must be …". */
  expects: string;
  accepts(value: unknown): boolean;
}

const NAMES: OptionRule = {
  expects: "a list of names",
  accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
};
const FLAG: OptionRule = { expects: "true or false", accepts: (value) => typeof value === "boolean" };
const NUMBER: OptionRule = { expects: "a number", accepts: Number.isFinite };

const BUILT_IN: Record<string, { takes: Record<string, OptionRule>; load(): (options: object) => Module }> = {
  "class-validator": {
    takes: { groups: NAMES, patterns: FLAG, quiet: NAMES },
    load: () => (require("./class-validator.js") as typeof import("./class-validator.js")).classValidator,
  },
  "class-transformer": {
    takes: { groups: NAMES, version: NUMBER, quiet: NAMES },
    load: () =>
      (require("./class-transformer.js") as typeof import("./class-transformer.js")).classTransformer,
  },
  "nestjs-swagger": {
    takes: { quiet: NAMES },
    load: () => (require("./nestjs-swagger.js") as typeof import("./nestjs-swagger.js")).nestjsSwagger,
  },
  integers: { takes: {}, load: () => integers },
  "plain-objects": { takes: {}, load: () => plainObjects },
};

export function isBuiltIn(name: unknown): name is string {
  return typeof name === "string" && Object.hasOwn(BUILT_IN, name);
}

/** Makes a built-in module, once its name and its options have been checked. */
export function builtInModule(name: string, options: Record<string, unknown>, source: string): Module {
  const names = Object.keys(BUILT_IN);
  if (!names.includes(name)) {
    const hint = didYouMean(name, names) || ` The built-in ones are ${names.join(", ")}.`;
    fail(Code.badOption, `Unknown module "${name}" in ${source}.${hint}`);
  }
  const { takes, load } = BUILT_IN[name]!;
  const known = Object.keys(takes);
  for (const [option, value] of Object.entries(options)) {
    const what = `option "${option}" of the module "${name}" in ${source}`;
    if (!known.includes(option))
      fail(
        Code.badOption,
        `Unknown ${what}.${didYouMean(option, known) || ` It takes ${known.join(", ") || "none"}.`}`,
      );
    const { accepts, expects } = takes[option]!;
    if (value !== undefined && !accepts(value)) fail(Code.badOption, `The ${what} must be ${expects}.`);
  }
  return load()(options);
}
