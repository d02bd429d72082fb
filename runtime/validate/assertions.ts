import type { JsonValue } from "../targets/schema.js";
import type { Format } from "./formats.js";
import { equals, isContainer, isObject, type Members } from "./json.js";
import type { Matcher } from "./patterns.js";
import { childCursor, type Cursor } from "./cursor.js";
import { counted, either, quote } from "./wording.js";

/** What one keyword asks of a value, where that needs no subschema. */
export interface Assertion {
  holds(value: unknown, cursor: Cursor): boolean;
  message(cursor: Cursor): string;
}

/** What the options make of a schema's patterns and formats. */
export interface Vocabulary {
  matcher(pattern: string): Matcher;
  format(name: string): Format | undefined;
}

const on =
  <Value>(applies: (value: unknown) => value is Value) =>
  (test: (value: Value) => boolean, message: string): Assertion => ({
    holds: (value) => !applies(value) || test(value),
    message: () => message,
  });

const anything = on((_value): _value is unknown => true);
const numbers = on((value): value is number => Number.isFinite(value));
const strings = on((value) => typeof value === "string");
const arrays = on<unknown[]>(Array.isArray);
const objects = on<Members>(isObject);

const ASSERTIONS: Record<string, (argument: never, vocabulary: Vocabulary) => Assertion | undefined> = {
  const: (literal: JsonValue) => amongLiterals([literal]),
  enum: amongLiterals,
  minimum: (limit: number) => numbers((value) => value >= limit, `must be at least ${limit}`),
  maximum: (limit: number) => numbers((value) => value <= limit, `must be at most ${limit}`),
  exclusiveMinimum: (limit: number) => numbers((value) => value > limit, `must be greater than ${limit}`),
  exclusiveMaximum: (limit: number) => numbers((value) => value < limit, `must be less than ${limit}`),
  multipleOf: (step: number) => numbers((value) => isMultiple(value, step), `must be a multiple of ${step}`),
  minLength: (limit: number) =>
    strings((text) => lengthOf(text) >= limit, `must have at least ${counted(limit, "character")}`),
  maxLength: (limit: number) =>
    strings((text) => lengthOf(text) <= limit, `must have at most ${counted(limit, "character")}`),
  minItems: (limit: number) =>
    arrays((items) => items.length >= limit, `must have at least ${counted(limit, "item")}`),
  maxItems: (limit: number) =>
    arrays((items) => items.length <= limit, `must have at most ${counted(limit, "item")}`),
  minProperties: (limit: number) =>
    objects((object) => sizeOf(object) >= limit, `must have at least ${counted(limit, "member")}`),
  maxProperties: (limit: number) =>
    objects((object) => sizeOf(object) <= limit, `must have at most ${counted(limit, "member")}`),
  pattern(pattern: string, vocabulary) {
    const matcher = vocabulary.matcher(pattern);
    return strings((text) => matcher.test(text), `must match the pattern ${pattern}`);
  },
  format(name: string, vocabulary) {
    const format = vocabulary.format(name);
    return format && (format.type === "number" ? numbers : strings)(format.test as never, format.message);
  },
  uniqueItems: (isAsked: boolean) => (isAsked ? UNIQUE_ITEMS : undefined),
};

/** `undefined` if the keyword is no assertion, or asks for nothing. */
export function assertionOf(
  keyword: string,
  argument: unknown,
  vocabulary: Vocabulary,
): Assertion | undefined {
  return ASSERTIONS[keyword]?.(argument as never, vocabulary);
}

function amongLiterals(literals: JsonValue[]): Assertion {
  const scalars = new Set<unknown>(literals);
  return anything(
    (value) => (isContainer(value) ? literals.some((literal) => equals(literal, value)) : scalars.has(value)),
    `must be ${either(literals.map(quote))}`,
  );
}

function sizeOf(object: Members): number {
  return Object.keys(object).length;
}

/** In code points. */
function lengthOf(text: string): number {
  let length = 0;
  for (let at = 0; at < text.length; length++) at += text.codePointAt(at)! > 0xffff ? 2 : 1;
  return length;
}

/** Divides the decimals as they are written: in binary, 19.99 is no multiple of 0.01. */
function isMultiple(value: number, step: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return value % step === 0;
  const [dividend, divisor] = [toDecimal(value), toDecimal(step)];
  const lowest = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof divisor) => digits * BigInt(10) ** BigInt(exponent - lowest);
  return !(scaled(dividend) % scaled(divisor));
}

export function toDecimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa = "", exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

const UNIQUE_ITEMS: Assertion = {
  holds: (value, cursor) => !Array.isArray(value) || firstRepeat(value, cursor) === undefined,
  message: (cursor) =>
    `must have unique items, but items ${firstRepeat(cursor.value as unknown[], cursor)?.join(" and ")} are equal`,
};

/** Takes linear time, where comparing each pair would let one long array stall a server. */
function firstRepeat(items: unknown[], cursor: Cursor): [number, number] | undefined {
  const scalars = new Map<unknown, number>();
  const containers = new Map<unknown, number>();
  for (const [at, item] of items.entries()) {
    const seen = isContainer(item) ? containers : scalars;
    const identity = isContainer(item) ? canonical(childCursor(cursor, at, item)) : item;
    const earlier = seen.get(identity);
    if (earlier !== undefined) return [earlier, at];
    seen.set(identity, at);
  }
  return undefined;
}

/** A text that two values share exactly when they are equal. */
function canonical(cursor: Cursor): string {
  const { value } = cursor;
  if (!isContainer(value)) return typeof value === "string" ? quote(value) : String(value);
  if (Array.isArray(value)) return `[${value.map((item, at) => canonical(childCursor(cursor, at, item)))}]`;
  const names = Object.keys(value).sort();
  return `{${names.map((name) => `${quote(name)}:${canonical(childCursor(cursor, name, value[name]))}`)}}`;
}
