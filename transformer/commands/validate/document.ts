import type { Locator, Position } from "./positions.js";

/** One JSON value of a file, or why there is none. */
export type Document =
  { value: unknown; locate: Locator; fault?: undefined } | { fault: Position & { reason: string } };
