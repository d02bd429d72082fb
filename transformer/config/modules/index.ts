import { isSchemaObject } from "../../../runtime/schema/schema.js";
import { Code, fail } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { didYouMean } from "../../suggest.js";
import type { Module } from "../module.js";
import { builtInModule, isBuiltIn } from "./built-in.js";

const HOOKS = ["type", "member", "definitionName", "subtypes", "finish"];

// Equal entries give one object, so that calls with equal options share their mapped types.
const made = new Map<string, Module>();

/** Checks one entry of the `modules` option, and gives the module that it stands for. */
export function resolveModule(entry: unknown, source: string): Module {
  const given = typeof entry === "string" ? { use: entry } : entry;
  if (!isSchemaObject(given)) {
    fail(Code.badOption, `A module in ${source} must be a name, { use: name } or an object of hooks.`);
  }
  const { use, ...options } = given;
  if (use === undefined) return checkedHooks(given, source);
  return remember(made, JSON.stringify(given), () => builtInModule(String(use), options, source));
}

function checkedHooks(module: Record<string, unknown>, source: string): Module {
  const owner = `the module ${typeof module.name === "string" ? `"${module.name}" ` : ""}in ${source}`;
  // An instance of a class may keep state of its own beside its hooks.
  const isPlain = Object.getPrototypeOf(module)?.constructor?.name === "Object";
  for (const key of isPlain ? Object.keys(module) : []) {
    if (key !== "name" && !HOOKS.includes(key)) {
      fail(Code.badOption, `Unknown hook "${key}" of ${owner}.${didYouMean(key, HOOKS)}`);
    }
  }
  for (const hook of HOOKS) {
    if (module[hook] !== undefined && typeof module[hook] !== "function") {
      fail(Code.badOption, `The hook "${hook}" of ${owner} must be a function.`);
    }
  }
  if (isBuiltIn(module.name) && HOOKS.every((hook) => !module[hook]))
    fail(
      Code.badOption,
      `There are no hooks in ${owner}. For the built-in one, write { use: "${module.name}" }.`,
    );
  return module;
}
