import { isObject } from "../../runtime/validate/json.js";
import { checkOptions } from "../../runtime/validate/options.js";
import { didYouMean } from "../suggest.js";
import type { Direction } from "./changes/wording.js";
import type { ReadOptions } from "./side.js";

export const DEFAULT_MAX_STEPS = 5_000_000;

export interface DiffOptions {
  /** Look for the breaks of one direction alone. Default: both. */
  for?: Direction;
  /** Let `ok` be true although something is undecided. */
  allowUndecided?: boolean;
  /** What each entry gives as its `schema`. Default: `""`. */
  name?: string;
  /** The dialect of a schema that has no `$schema`. By default its keywords say, or else it is draft-07. */
  draft?: ReadOptions["draft"];
  /** `false` takes `format` for an annotation. */
  formats?: boolean;
  /** The limit of work, past which the answer is "undecided". */
  maxSteps?: number;
  /** How to read the old schema, and to find what it refers to. */
  old?: ReadOptions;
  /** The same for the new schema. */
  new?: ReadOptions;
}

const isFlag = (value: unknown) => typeof value === "boolean";
const READ_OPTIONS = ["draft", "baseUri", "schemas", "load"];
const isReadOptions = (value: unknown) =>
  isObject(value) && Object.keys(value).every((key) => READ_OPTIONS.includes(key));

const EXPECTED: Record<keyof DiffOptions, [description: string, test: (value: unknown) => boolean]> = {
  for: ['"input" or "output"', (value) => value === "input" || value === "output"],
  allowUndecided: ["a boolean", isFlag],
  name: ["a string", (value) => typeof value === "string"],
  draft: ["a string", (value) => typeof value === "string"],
  formats: ["a boolean", isFlag],
  maxSteps: ["a positive number", (value) => typeof value === "number" && value > 0],
  old: [`an object with any of ${READ_OPTIONS.join(", ")}`, isReadOptions],
  new: [`an object with any of ${READ_OPTIONS.join(", ")}`, isReadOptions],
};

export function checkDiffOptions(options: DiffOptions): void {
  if (!isObject(options)) throw new TypeError("The options of diffSchemas must be an object.");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(EXPECTED, name))
      throw new TypeError(`Unknown option "${name}".${didYouMean(name, Object.keys(EXPECTED))}`);
    const [description, test] = EXPECTED[name as keyof DiffOptions];
    if (value !== undefined && !test(value))
      throw new TypeError(`The option "${name}" takes ${description}.`);
  }
  for (const reading of [{ draft: options.draft }, options.old, options.new]) checkOptions(reading ?? {});
}
