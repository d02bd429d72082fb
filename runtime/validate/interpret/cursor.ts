import { isContainer, type Key } from "../json.js";

/** How many objects and arrays may lie within each other. */
export const MAX_DEPTH = 256;

/** A value, and the way to it from the root of the data. */
export interface Cursor<Value = unknown> {
  readonly value: Value;
  readonly depth: number;
  readonly parent: Cursor | undefined;
  readonly key: Key;
}

export function rootCursor(value: unknown): Cursor {
  return { value, depth: 0, parent: undefined, key: "" };
}

/** Every descent into data goes through here, which is what bounds it. */
export function childCursor(parent: Cursor, key: Key, value: unknown): Cursor {
  const cursor = { value, depth: parent.depth + 1, parent, key };
  if (cursor.depth >= MAX_DEPTH && isContainer(value)) throw new TooDeep(cursor);
  return cursor;
}

export function pathTo(cursor: Cursor): Key[] {
  const path: Key[] = [];
  for (let step = cursor; step.parent; step = step.parent) path.push(step.key);
  return path.reverse();
}

function ancestry(cursor: Cursor): Cursor[] {
  const steps: Cursor[] = [];
  for (let step: Cursor | undefined = cursor; step; step = step.parent) steps.push(step);
  return steps.reverse();
}

/** Ends a check at once: no verdict on such data can be trusted, least of all under `not`. */
export class TooDeep extends Error {
  readonly path: Key[];

  constructor(cursor: Cursor) {
    const seen = new Set<unknown>();
    const repeated = ancestry(cursor).find(({ value }) => seen.size === seen.add(value).size);
    super(
      repeated
        ? "is circular: it contains itself, and JSON cannot hold a cycle"
        : `is nested too deeply: the limit is ${MAX_DEPTH} levels`,
    );
    this.path = pathTo(repeated ?? cursor);
  }
}
