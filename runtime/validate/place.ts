import { isContainer, type Key } from "./json.js";

/** How many objects and arrays may lie within each other. */
export const MAX_DEPTH = 256;

/** A value, and the way to it from the root of the data. */
export interface Place<Value = unknown> {
  readonly value: Value;
  readonly depth: number;
  readonly parent: Place | undefined;
  readonly key: Key;
}

export function rootPlace(value: unknown, depth = 0): Place {
  return { value, depth, parent: undefined, key: "" };
}

/** Every descent into data goes through here, which is what bounds it. */
export function childPlace(parent: Place, key: Key, value: unknown): Place {
  const place = { value, depth: parent.depth + 1, parent, key };
  if (place.depth >= MAX_DEPTH && isContainer(value)) throw new TooDeep(place);
  return place;
}

export function pathTo(place: Place): Key[] {
  return trailTo(place)
    .slice(1)
    .map((step) => step.key);
}

function trailTo(place: Place): Place[] {
  const trail: Place[] = [];
  for (let step: Place | undefined = place; step; step = step.parent) trail.push(step);
  return trail.reverse();
}

/** Ends a check at once: no verdict on such data can be trusted, least of all under `not`. */
export class TooDeep extends Error {
  readonly path: Key[];

  constructor(place: Place) {
    const seen = new Set<unknown>();
    const repeated = trailTo(place).find(({ value }) => seen.size === seen.add(value).size);
    super(
      repeated
        ? "is circular: it contains itself, and JSON cannot hold a cycle"
        : `is nested too deeply: the limit is ${MAX_DEPTH} levels`,
    );
    this.path = pathTo(repeated ?? place);
  }
}
