// The keywords that need no subschema.
import type { JsonType, JsonValue } from "../../schema/schema.js";
import { literal, or } from "../generate/code.js";
import { childCursor, type Cursor, MAX_DEPTH } from "../interpret/cursor.js";
import { equals, firstRepeat, isMultiple, lengthOf } from "../generate/helpers.js";
import { isA, isContainer, keysOf, type Members } from "../json.js";
import { NATIVE } from "../marks.js";
import type { SchemaNode } from "../load/node.js";
import { DIGITS } from "../strings/patterns.js";
import type { Vocabulary } from "../vocabulary.js";
import { counted, either, quote } from "../interpret/wording.js";
import type { CodeWriter, Step } from "./keyword.js";

export type AssertedType = "number" | "string" | "array" | "object";

interface Assertion<Argument, Value> {
  /** Values of any other type pass. */
  on?: AssertedType;
  /** Gives the check of a value, which says what is wrong with it, if anything. */
  check(argument: Argument, vocabulary: Vocabulary): (value: Value, cursor: Cursor) => string | undefined;
  code(argument: Argument, variable: string, writer: CodeWriter): string | undefined;
}

/** Most keywords have one message, whatever the value. */
function simple<Argument, Value>(
  on: AssertedType | undefined,
  holds: (value: Value, argument: Argument) => boolean,
  code: Assertion<Argument, Value>["code"],
  message: (argument: Argument) => string,
): Assertion<Argument, Value> {
  return {
    on,
    check(argument) {
      const reason = message(argument);
      return (value) => (holds(value, argument) ? undefined : reason);
    },
    code,
  };
}

const bound = (operator: string, words: string, holds: (value: number, limit: number) => boolean) =>
  simple(
    "number",
    holds,
    (limit, value) => value + operator + literal(limit),
    (limit) => `must be ${words} ${limit}`,
  );

/** The `min…` and `max…` keywords of one type. */
function sizes<Value>(
  on: AssertedType,
  noun: string,
  sizeOf: (value: Value) => number,
  code: (value: string, operator: string, limit: number, writer: CodeWriter) => string,
): Assertion<number, Value>[] {
  return [true, false].map((isMin) =>
    simple(
      on,
      (value: Value, limit: number) => (isMin ? sizeOf(value) >= limit : sizeOf(value) <= limit),
      (limit, value, writer) => code(value, isMin ? ">=" : "<=", Number(limit), writer),
      (limit) => `must have at ${isMin ? "least" : "most"} ${counted(limit, noun)}`,
    ),
  );
}

const [minLength, maxLength] = sizes("string", "character", lengthOf, (text, operator, limit, writer) => {
  // A code point takes one or two units, so the length in units mostly decides.
  const surely = `${text}.length${operator}${operator === ">=" && limit > 0 ? 2 * limit - 1 : limit}`;
  const isDecisive = limit === 0 || (limit === 1 && operator === ">=");
  return isDecisive ? surely : or([surely, `${writer.helper("lengthOf")}(${text})${operator}${limit}`]);
});

const [minItems, maxItems] = sizes(
  "array",
  "item",
  (items: unknown[]) => items.length,
  (items, operator, limit) => `${items}.length${operator}${limit}`,
);

const [minProperties, maxProperties] = sizes(
  "object",
  "member",
  (object: Members) => Object.keys(object).length,
  (object, operator, limit) => `Object.keys(${object}).length${operator}${limit}`,
);

/** Past this many values, a look-up is faster than comparing with each. */
const COMPARED_VALUES = 12;

/** Whether a variable holds one of the values. */
export function amongCode(values: readonly JsonValue[], variable: string, writer: CodeWriter): string {
  const scalars = values.filter((value) => !isContainer(value)).map(literal);
  const comparisons =
    scalars.length > COMPARED_VALUES
      ? [`${writer.constant(`new Set([${scalars}])`)}.has(${variable})`]
      : scalars.map((scalar) => `${variable}===${scalar}`);
  for (const value of values.filter(isContainer))
    comparisons.push(`${writer.helper("equals")}(${writer.constant(literal(value))},${variable})`);
  return or(comparisons);
}

const among: Assertion<JsonValue[], unknown> = {
  check(values) {
    const scalars = new Set<unknown>(values);
    let reason: string | undefined;
    return (value) =>
      (isContainer(value) ? values.some((it) => equals(it, value)) : scalars.has(value))
        ? undefined
        : (reason ??= `must be ${either(values.map(quote))}`);
  },
  code: amongCode,
};

const format = (on: "string" | "number"): Assertion<string, never> => ({
  on,
  check(name, vocabulary) {
    const known = vocabulary.format(name);
    return (value) => (known?.type !== on || known.test(value) ? undefined : known.message(value));
  },
  code(name, value, writer) {
    const known = writer.format(name, on);
    return known && `${known}.test(${value})`;
  },
});

const uniqueItems: Assertion<boolean, unknown[]> = {
  on: "array",
  check: (isAsked) => (items, cursor) => {
    try {
      const repeat = isAsked ? firstRepeat(items, MAX_DEPTH - 1 - cursor.depth) : undefined;
      return repeat && `must have unique items, but items ${repeat.join(" and ")} are equal`;
    } catch (error) {
      descend(cursor, new Set());
      throw error;
    }
  },
  code: (isAsked, items, writer) =>
    isAsked ? `!${writer.helper("firstRepeat")}(${items},${writer.levelsLeft(items)})` : undefined,
};

/** Throws at the place where a value is too deep. */
function descend(cursor: Cursor, done: Set<unknown>): void {
  const { value } = cursor;
  if (!isContainer(value) || done.has(value)) return;
  for (const key of keysOf(value)) descend(childCursor(cursor, key, value[key]), done);
  done.add(value);
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the meta-schema vouches for each argument
const ASSERTIONS = new Map<string, Assertion<any, any>[]>(
  Object.entries({
    enum: among,
    const: {
      check: (value: JsonValue, vocabulary: Vocabulary) => among.check([value], vocabulary),
      code: (value: JsonValue, variable: string, writer: CodeWriter) => amongCode([value], variable, writer),
    },
    minimum: bound(">=", "at least", (value, limit) => value >= limit),
    maximum: bound("<=", "at most", (value, limit) => value <= limit),
    exclusiveMinimum: bound(">", "greater than", (value, limit) => value > limit),
    exclusiveMaximum: bound("<", "less than", (value, limit) => value < limit),
    multipleOf: simple(
      "number",
      isMultiple,
      (step, value, writer) => `${writer.helper("isMultiple")}(${value},${literal(step)})`,
      (step) => `must be a multiple of ${step}`,
    ),
    ...{ minLength, maxLength, minItems, maxItems, minProperties, maxProperties, uniqueItems },
    pattern: {
      on: "string",
      check(pattern, vocabulary) {
        const matcher = vocabulary.matcher(pattern);
        const reason =
          pattern === DIGITS ? "must be an integer in decimal digits" : `must match the pattern ${pattern}`;
        return (text) => (matcher.test(text) ? undefined : reason);
      },
      code: (pattern, text, writer) => `${writer.matcher(pattern)}.test(${text})`,
    } satisfies Assertion<string, string>,
    format: [format("string"), format("number")],
    [NATIVE]: {
      check(name, vocabulary) {
        const native = vocabulary.native(name);
        return (value) => (native.test(value) ? undefined : native.message(value));
      },
      code: (name, value, writer) => `${writer.native(name)}.test(${value})`,
    } satisfies Assertion<string, unknown>,
    // A `File` is a `Blob` too.
    "~binary": simple(
      undefined,
      (value, name: string) => isA("File", value) || isA(name, value),
      (name, value) => `/ (?:File|${name === "File" ? name : "Blob"})]/.test({}.toString.call(${value}))`,
      () => "must be a file",
    ),
  }).map(([keyword, assertions]) => [keyword, [assertions].flat() as never]),
);

export function isAssertion(keyword: string): boolean {
  return ASSERTIONS.has(keyword);
}

function assertionsOf(node: SchemaNode) {
  // The format `regex` goes by the flag `u`, and so refuses the source of some valid `RegExp`s.
  const isWaived = (keyword: string) =>
    keyword === "format" && node[NATIVE] === "RegExp" && node.format === "regex";
  return Object.keys(node).flatMap((keyword) =>
    node[keyword] === undefined || isWaived(keyword)
      ? []
      : (ASSERTIONS.get(keyword) ?? []).map((assertion) => ({ keyword, ...assertion })),
  );
}

export function assertionSteps(node: SchemaNode, type: JsonType | undefined, vocabulary: Vocabulary): Step[] {
  const applying = assertionsOf(node).filter(({ on }) => !on || on === type?.replace("integer", "number"));
  // A value that fails its format cannot be decoded either, which goes without saying.
  applying.sort((a, b) => Number(a.keyword === NATIVE) - Number(b.keyword === NATIVE));
  return applying.map(({ keyword, check }) => {
    const faultOf = check(node[keyword], vocabulary);
    return (_run, cursor, faults) => {
      const reason = faultOf(cursor.value, cursor);
      const isImplied = keyword === NATIVE && faults.list.at(-1)?.cursor === cursor;
      if (reason !== undefined && !isImplied) faults.add({ keyword, node, cursor, reason: () => reason });
    };
  });
}

/** The conditions on a value that is known to be of the type `on`, or without one, those on every value. */
export function assertionCode(
  node: SchemaNode,
  on: AssertedType | undefined,
  variable: string,
  writer: CodeWriter,
): string[] {
  return assertionsOf(node)
    .filter((assertion) => assertion.on === on)
    .flatMap(({ keyword, code }) => code(node[keyword], variable, writer) ?? []);
}
