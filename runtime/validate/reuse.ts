import { mapValues } from "../targets/edit.js";
import { isContainer, type Members } from "./json.js";

/** A call site that passes a new function each time must not fill the memory with validators. */
const KEPT_PER_SCHEMA = 8;

const made = new WeakMap<object, { options: unknown; product: unknown }[]>();

/** Calls `make` unless it was lately called for the same schema object and equal options. */
export function reuse<Product>(schema: object, options: object, make: () => Product): Product {
  const entries = made.get(schema) ?? [];
  const earlier = entries.find((entry) => isSame(entry.options, options));
  if (earlier) return earlier.product as Product;
  const product = make();
  made.set(schema, [{ options: snapshot(options), product }, ...entries].slice(0, KEPT_PER_SCHEMA));
  return product;
}

/** The caller may go on to change the options that it passed. */
function snapshot(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(snapshot);
  return isData(value) ? mapValues(value, snapshot) : value;
}

/** An instance of a class, as a codec may be, is compared by identity. */
function isData(value: unknown): value is Members {
  return (
    Array.isArray(value) ||
    (isContainer(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype))
  );
}

function isSame(first: unknown, second: unknown): boolean {
  if (first instanceof RegExp && second instanceof RegExp) return String(first) === String(second);
  if (!isData(first) || !isData(second)) return Object.is(first, second);
  const covers = (one: Members, other: Members) =>
    Object.keys(one).every((name) => name in other || one[name] === undefined);
  return covers(second, first) && Object.keys(first).every((name) => isSame(first[name], second[name]));
}
