import type { Module } from "../module.js";

/** Makes `number` whole. A `@asType number` is applied later, and so has the last word. */
export function integers(): Module {
  return {
    name: "integers",
    type(type, context) {
      const usual = type.kind === "number" && !type.name ? context.default() : undefined;
      return usual?.type === "number" ? { ...usual, type: "integer" } : undefined;
    },
  };
}

/** Keeps arrays out of `object`. */
export function plainObjects(): Module {
  return {
    name: "plain-objects",
    type(type, context) {
      const usual = type.kind === "object" && !type.name ? context.default() : undefined;
      return JSON.stringify(usual) === OBJECT_OR_ARRAY ? { type: "object" } : undefined;
    },
  };
}

const OBJECT_OR_ARRAY = JSON.stringify({ anyOf: [{ type: "object" }, { type: "array" }] });
