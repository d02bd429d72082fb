import type { JsonValue } from "../../../runtime/schema/schema.js";
import { MAX_DEPTH } from "../../../runtime/validate/interpret/cursor.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";

/** Subschemas that one value must fit all at once. */
export type Goal = readonly SchemaNode[];

/** A value that meets a goal. Its `size` counts values and characters. */
export interface Found {
  kind: "found";
  value: JsonValue;
  size: number;
  /** How many objects and arrays lie within each other. */
  depth: number;
}

export interface Unknown {
  kind: "unknown";
  reason: string;
}

/** `"empty"` is a proof that no value meets the goal. */
export type Answer = Found | Unknown | { kind: "empty" };

/** Work that yields the goals of members and items, and is resumed with their answers. */
export type Solving<Result = Answer> = Generator<Goal, Result, Answer>;

export const EMPTY: Answer = { kind: "empty" };

export const MAX_SIZE = 200_000;

export const TOO_LARGE: Unknown = unknown(`a witness would hold over ${MAX_SIZE} values and characters`);

const TOO_DEEP = unknown(
  `a witness would be nested deeper than the ${MAX_DEPTH} levels that a validator takes`,
);

export function unknown(reason: string): Unknown {
  return { kind: "unknown", reason };
}

/** `parts` are those of an array or an object that was put together from them. */
export function found(value: JsonValue, parts?: readonly Found[]): Found | Unknown {
  const size = parts ? parts.reduce((sum, part) => sum + part.size, 1) : sizeOf(value);
  const depth = parts ? parts.reduce((most, part) => Math.max(most, part.depth), 0) + 1 : 0;
  return size > MAX_SIZE ? TOO_LARGE : depth > MAX_DEPTH ? TOO_DEEP : { kind: "found", value, size, depth };
}

function sizeOf(value: JsonValue): number {
  if (typeof value === "string") return 1 + value.length;
  return typeof value === "object" ? JSON.stringify(value).length : 1;
}

/** The first value that one of the options leads to. It is `"empty"` only if they all are. */
export function* firstFound<Option>(options: Iterable<Option>, solve: (option: Option) => Solving): Solving {
  let result = EMPTY;
  for (const option of options) {
    const answer = yield* solve(option);
    if (answer.kind === "found") return answer;
    if (result.kind === "empty") result = answer;
  }
  return result;
}

/** The value of each goal. One empty goal settles the matter, even if another is unknown. */
export function* allFound(goals: Iterable<Goal>): Solving<Found[] | Answer> {
  const values: Found[] = [];
  let undecided: Unknown | undefined;
  for (const goal of goals) {
    const answer = yield goal;
    if (answer.kind === "empty") return answer;
    if (answer.kind === "found") values.push(answer);
    else undecided ??= answer;
  }
  return undecided ?? values;
}
