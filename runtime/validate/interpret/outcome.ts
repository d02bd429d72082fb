import { rootCursor, TooDeep } from "./cursor.js";
import { Evaluation } from "./evaluation.js";
import { Explanation } from "./explanation.js";
import { distinct, type Failure } from "./failure.js";
import type { Fault } from "../keywords/keyword.js";
import type { ValidatorOptions } from "../options.js";
import type { PreparedSchema } from "../prepared-schema.js";

export type Outcome = { ok: true; value: unknown } | { ok: false; failures: Failure[]; isCut: boolean };

/** Has the interpreter judge a value, and put up to `limit` faults into words. */
export function interpret(
  prepared: PreparedSchema,
  value: unknown,
  limit: number,
  listener?: ValidatorOptions["listener"],
): Outcome {
  const evaluation = new Evaluation(prepared, listener);
  try {
    const faults = evaluation.faults(prepared.bundle.root, rootCursor(value), faultsToFind(limit));
    if (faults.length === 0) return { ok: true, value };
    return explained(faults, listener ? new Evaluation(prepared) : evaluation, limit);
  } catch (error) {
    return beyondLimits(error);
  }
}

/** One more than is reported, to know whether there are more. */
export function faultsToFind(limit: number): number {
  return limit > 1 ? limit + 1 : 1;
}

export function explained(faults: Fault[], evaluation: Evaluation, limit: number): Outcome {
  const explanation = new Explanation(evaluation, limit);
  const failures = distinct(explanation.explain(faults));
  return { ok: false, failures, isCut: explanation.isCut && limit > 1 };
}

/** The outcome for data that is too deep. Any other error is thrown again. */
export function beyondLimits(error: unknown): Outcome {
  if (!(error instanceof TooDeep) && !isStackOverflow(error)) throw error;
  const { path, message: reason } =
    error instanceof TooDeep
      ? error
      : { path: [], message: "is too long or nested too deeply to be checked" };
  return { ok: false, failures: [{ keyword: "depth", reason, path, schemaPointer: "#" }], isCut: false };
}

/** A pattern can exhaust the stack on a long string, and so can data within the limit if little was left. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/i.test(error.message);
}
