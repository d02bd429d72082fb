import { closedTo, equals, firstRepeat, isMultiple, isRecord, lengthOf, refuseDeeper } from "./helpers.js";
import type { HelperName } from "../keywords/keyword.js";
import type { Matcher } from "../options.js";
import type { Vocabulary } from "../vocabulary.js";

/** What generated code gets from the validator that runs it, as `$`. See `RUN_TIME_LINKER`. */
export interface Links extends Pick<Vocabulary, "matcher" | "native"> {
  helpers: Record<HelperName, unknown>;
  format(name: string, type: "string" | "number"): Matcher;
  recover(value: unknown, error: unknown): boolean;
}

/** Generated code. */
export type TestMaker = (links: Links) => (value: unknown) => boolean;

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
export function linksTo(vocabulary: Vocabulary, interpret: (value: unknown) => boolean): Links {
  return {
    ...vocabulary,
    helpers: HELPERS,
    format(name, type) {
      const format = vocabulary.format(name);
      return format?.type === type ? format : ANYTHING;
    },
    recover(value, error) {
      // Firefox has its own name for a stack overflow.
      if (error instanceof RangeError || (error as Error)?.name === "InternalError") return interpret(value);
      throw error;
    },
  };
}
