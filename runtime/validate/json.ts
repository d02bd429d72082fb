import type { JsonType } from "../schema/schema.js";
import { isRecord } from "./generate/helpers.js";

export type Key = string | number;
export type Members = Record<string, unknown>;

/** JSON's type for a value. `undefined`, `NaN`, a function, a `Date`, a `Map` and the like have none. */
export function typeOf(value: unknown): JsonType | undefined {
  if (typeof value === "string") return "string";
  if (typeof value === "number")
    return Number.isInteger(value) ? "integer" : Number.isFinite(value) ? "number" : undefined;
  if (typeof value === "boolean") return "boolean";
  return value === null ? "null" : Array.isArray(value) ? "array" : isObject(value) ? "object" : undefined;
}

export function hasType(value: unknown, types: readonly JsonType[]): boolean {
  const type = typeOf(value);
  return type !== undefined && (types.includes(type) || (type === "integer" && types.includes("number")));
}

export function isContainer(value: unknown): value is Members {
  return typeof value === "object" && value !== null;
}

/** Whether a value is what JSON calls an object. */
export function isObject(value: unknown): value is Members {
  return isContainer(value) && (value.constructor === Object || isRecord(value));
}

/** Whether a value is of a built-in class. Unlike `instanceof`, this holds across realms. */
export function isA(name: string, value: unknown): boolean {
  return {}.toString.call(value) === `[object ${name}]`;
}

export function keysOf(container: object): Key[] {
  return Array.isArray(container) ? [...container.keys()] : Object.keys(container);
}

/** A member's value. What every object inherits, such as `constructor`, is no member. */
export function memberOf<Value>(object: Record<string, Value> | undefined, name: string): Value | undefined {
  if (object === undefined || (name in Object.prototype && !Object.hasOwn(object, name))) return undefined;
  return object[name];
}

export function toPointer(path: readonly Key[], start: string = ""): string {
  const steps: Key[] = [start];
  for (const key of path) {
    const needsEscapes = typeof key === "string" && (key.includes("~") || key.includes("/"));
    steps.push(needsEscapes ? key.replaceAll("~", "~0").replaceAll("/", "~1") : key);
  }
  return steps.join("/");
}

export function fromPointer(pointer: string): string[] {
  const [, ...keys] = pointer.split("/");
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}
