// Patterns for the keys of number and template index signatures.
import { literalsOf } from "../../runtime/schema/schema.js";
import type { Fragment, Graph } from "../graph/graph.js";
import { NUMBER_KEY, type Pattern } from "./patterns.js";

/** The keys that JavaScript prints for the numbers of a schema. */
export function numberKeyPattern(graph: Graph, numbers: Fragment): Pattern {
  const schema = graph.open(numbers);
  const parts = (schema.anyOf ?? [schema])
    .map(graph.open, graph)
    .filter(({ type }) => type !== "null")
    .map(patternsFor);
  if (parts.some(({ sources }) => sources === undefined))
    return { source: NUMBER_KEY, exact: parts.every((it) => it.exact) };
  return {
    source: `^(?:${parts.flatMap(({ sources }) => sources!).join("|") || "[^\\s\\S]"})$`,
    exact: parts.every((it) => it.exact),
  };
}

/** `sources` is left out for any number. */
function patternsFor(schema: Fragment): { sources?: string[]; exact: boolean } {
  const literals = literalsOf(schema);
  if (literals) return { sources: literals.map((value) => `${value}`.replace(/[.+]/g, "\\$&")), exact: true };
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
    multipleOf = 0,
  } = schema as Record<string, number>;
  const low = Math.max(Math.ceil(minimum), Math.floor(exclusiveMinimum) + 1);
  const high = Math.min(Math.floor(maximum), Math.ceil(exclusiveMaximum) - 1);
  if (![schema.type].flat().includes("integer") && multipleOf !== 1)
    return { exact: low === -Infinity && high === Infinity && multipleOf === 0 };
  const negatives = naturals(Math.max(1, -high), -low).map((source) => `-${source}`);
  return {
    sources: [...naturals(Math.max(0, low), high), ...negatives],
    exact: multipleOf <= 1 && !schema.allOf,
  };
}

/** JavaScript prints larger numbers with an exponent. */
const MAX_DIGITS = 21;

function naturals(low: number, high: number): string[] {
  if (low > high || low >= 10 ** MAX_DIGITS) return [];
  const first = `${low}`;
  if (high >= 10 ** MAX_DIGITS)
    return [...between(first, "9".repeat(first.length)), `[1-9]\\d{${first.length},}`];
  const last = `${high}`;
  return Array.from({ length: last.length - first.length + 1 }, (_, at) => first.length + at).flatMap(
    (digits) =>
      between(
        digits === first.length ? first : "1".padEnd(digits, "0"),
        digits === last.length ? last : "9".repeat(digits),
      ),
  );
}

/** Patterns for the whole numbers from `low` to `high`, which have the same number of digits. */
function between(low: string, high: string): string[] {
  if (low === high) return [low];
  const [from, to, rest] = [Number(low[0]), Number(high[0]), low.length - 1];
  const after = (digit: number, tails: string[]) => tails.map((tail) => digit + tail);
  if (from === to) return after(from, between(low.slice(1), high.slice(1)));
  const [zeros, nines] = ["0".repeat(rest), "9".repeat(rest)];
  const [start, end] = [low.endsWith(zeros) ? from : from + 1, high.endsWith(nines) ? to : to - 1];
  return [
    ...(start > from ? after(from, between(low.slice(1), nines)) : []),
    ...(start <= end ? [`[${start}-${end}]${rest > 0 ? `\\d{${rest}}` : ""}`] : []),
    ...(end < to ? after(to, between(zeros, high.slice(1))) : []),
  ];
}

/** The keys that match all of `within`, and none of `outside`. */
export interface KeyRegion<Index> {
  within: readonly Index[];
  outside: readonly Index[];
}

/** Cuts sets of keys that overlap into regions that do not. */
export function regionsOf<Index>(
  indexes: readonly Index[],
  { mayOverlap, isWithin }: Record<"mayOverlap" | "isWithin", (inner: Index, outer: Index) => boolean>,
): KeyRegion<Index>[] {
  return indexes.reduce((regions: KeyRegion<Index>[], index, at) => {
    const earlier = indexes.slice(0, at).filter((other) => mayOverlap(other, index));
    const cut = regions.flatMap(({ within, outside }) =>
      within.every((other) => earlier.includes(other))
        ? [
            { within: [...within, index], outside },
            { within, outside: [...outside, index] },
          ]
        : [{ within, outside }],
    );
    const isEmpty = ({ within, outside }: KeyRegion<Index>) =>
      within.some((inner) => outside.some((outer) => isWithin(inner, outer)));
    return [...cut, { within: [index], outside: earlier }].filter((region) => !isEmpty(region));
  }, []);
}

/** Joins anchored patterns with lookahead. */
export function regionPattern({ within: [first, ...others], outside }: KeyRegion<string>): string {
  const ahead = (sign: string) => (pattern: string) => `(?${sign}${pattern.slice(1)})`;
  return `^${others.map(ahead("=")).join("")}${outside.map(ahead("!")).join("")}${first!.slice(1)}`;
}
