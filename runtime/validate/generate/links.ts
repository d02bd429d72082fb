import type { Leniency } from "../convert/leniency.js";
import { closedTo, equals, firstRepeat, isMultiple, isRecord, lengthOf, refuseDeeper } from "./helpers.js";
import type { HelperName } from "../keywords/keyword.js";
import type { Matcher } from "../options.js";
import { VERSION } from "../version.js";
import type { Vocabulary } from "../vocabulary.js";

/** What generated code gets from the validator that runs it, as `$`. See `RUN_TIME_LINKER`. */
export interface Links extends Pick<Vocabulary, "matcher" | "native" | "codecs"> {
  version: string;
  leniency: typeof Leniency | undefined;
  helpers: Record<HelperName, unknown>;
  format(name: string, type: "string" | "number"): Matcher;
  /** The verdict on a value whose test threw. */
  recover(value: unknown, error: unknown): boolean;
  /** Throws an error again, unless it comes from data that is too deep. */
  giveUp(error: unknown): undefined;
}

/** Generated code. */
export interface Program {
  test(value: unknown): boolean;
  /** By the name of their mode. Each gives the result of a value, or `undefined` if it is in doubt. */
  builders: Record<string, ((value: unknown) => unknown) | undefined>;
  /** The tests of some subschemas, by their position in `nodesBelow` the root. */
  nodeTests: Record<number, unknown>;
  /** Runs one of those. It gives `undefined` for data that is too deep. */
  run(nodeTest: unknown, value: unknown, depth: number): boolean | undefined;
}

export type ProgramMaker = (links: Links) => Program;

export const HELPERS: Links["helpers"] = {
  closedTo,
  equals,
  firstRepeat,
  isMultiple,
  isRecord,
  lengthOf,
  refuseDeeper,
};

const ANYTHING = { test: () => true };

/** `interpret` decides what is too deep for generated code. */
export function linksTo(
  vocabulary: Vocabulary,
  leniency: Links["leniency"],
  interpret: (value: unknown) => boolean,
): Links {
  return {
    ...vocabulary,
    version: VERSION,
    leniency,
    helpers: HELPERS,
    format(name, type) {
      const format = vocabulary.format(name);
      return format?.type === type ? format : ANYTHING;
    },
    recover: (value, error) => giveUp(error) ?? interpret(value),
    giveUp,
  };
}

function giveUp(error: unknown): undefined {
  // Firefox has its own name for a stack overflow.
  if (error instanceof RangeError || (error as Error)?.name === "InternalError") return undefined;
  throw error;
}
