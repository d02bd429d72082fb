import type { JsonType } from "../targets/schema.js";

export type Key = string | number;
export type Members = Record<string, unknown>;

/** JSON's type for a value. `undefined`, `NaN`, functions and the like have none. */
export function typeOf(value: unknown): JsonType | undefined {
  switch (typeof value) {
    case "string":
      return "string";
    case "boolean":
      return "boolean";
    case "number":
      return Number.isInteger(value) ? "integer" : Number.isFinite(value) ? "number" : undefined;
    case "object":
      return value === null ? "null" : Array.isArray(value) ? "array" : "object";
    default:
      return undefined;
  }
}

export function hasType(value: unknown, types: readonly JsonType[]): boolean {
  const type = typeOf(value);
  return type !== undefined && (types.includes(type) || (type === "integer" && types.includes("number")));
}

export function isContainer(value: unknown): value is Members {
  return typeof value === "object" && value !== null;
}

export function isObject(value: unknown): value is Members {
  return isContainer(value) && !Array.isArray(value);
}

export function keysOf(container: object): Key[] {
  return Array.isArray(container) ? [...container.keys()] : Object.keys(container);
}

/** A member's value. What every object inherits, such as `constructor`, is no member. */
export function memberOf<Value>(object: Record<string, Value> | undefined, name: string): Value | undefined {
  if (object === undefined || (name in Object.prototype && !Object.hasOwn(object, name))) return undefined;
  return object[name];
}

/** Descends no further than `literal` does, so `value` may be of any depth. */
export function equals(literal: unknown, value: unknown): boolean {
  if (!isContainer(literal) || !isContainer(value)) return literal === value;
  const names = Object.keys(literal);
  return (
    Array.isArray(literal) === Array.isArray(value) &&
    names.length === Object.keys(value).length &&
    names.every((name) => equals(literal[name], memberOf(value, name)))
  );
}

export function toPointer(path: readonly Key[]): string {
  return path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

export function fromPointer(pointer: string): string[] {
  const [, ...keys] = pointer.split("/");
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}
