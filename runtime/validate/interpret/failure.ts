import { toPointer, type Key } from "../json.js";
import type { ValidatorOptions } from "../options.js";
import { ValidationError } from "../validation-error.js";

/** A fault put into words. */
export interface Failure {
  keyword: string;
  reason: string;
  path: Key[];
  schemaPointer: string;
  /** The member that is missing from the value at `path`. */
  missing?: string;
  /** The member at `path`, if it must not be there. */
  extra?: string;
  expected?: unknown;
  /** Whether `reason` is in the user's words, which are passed on as they are. */
  isWorded?: boolean;
  /** For a union that could not be narrowed to one branch, what is wrong in each. */
  branches?: Failure[][];
}

/** Several subschemas may ask for the same thing. A later one that says more takes the earlier one's place. */
export function distinct(failures: Failure[]): Failure[] {
  if (failures.length < 2) return failures;
  const kept = new Map<unknown, Failure>();
  for (const failure of failures) {
    const { path, missing, reason, branches } = failure;
    const identity = branches ? failure : JSON.stringify([path, missing === undefined ? reason : [missing]]);
    if (reason.length > (kept.get(identity)?.reason.length ?? -1)) kept.set(identity, failure);
  }
  return [...kept.values()];
}

/** Puts the failures that have no `@errorMessage` into the words that `messages` has for them. */
export function reworded(failures: Failure[], messages: Required<ValidatorOptions>["messages"]): Failure[] {
  const all = failures.map((failure): Failure => {
    const { keyword, expected, path, missing, extra, reason, isWorded } = failure;
    const member = missing ?? extra;
    const fault = { keyword, expected, path: [...path], ...(member !== undefined && { member }), reason };
    const words = isWorded ? undefined : messages(fault);
    const branches = failure.branches?.map((branch) => reworded(branch, messages));
    return { ...failure, branches, ...(typeof words === "string" && { reason: words, isWorded: true }) };
  });
  return distinct(all);
}

/** An error without a stack trace, which would cost more than the whole check. Whoever throws it adds one. */
export function toError(failures: Failure[], isCut: boolean): ValidationError {
  const { stackTraceLimit } = Error;
  const isLowered = stackTraceLimit > 0 && setStackTraceLimit(0);
  try {
    return toTree(failures, isCut);
  } finally {
    if (isLowered) setStackTraceLimit(stackTraceLimit);
  }
}

/** `false` where `Error` is frozen. */
function setStackTraceLimit(limit: number): boolean {
  try {
    Error.stackTraceLimit = limit;
    return true;
  } catch {
    return false;
  }
}

/** One failure is one error. Several are grouped under the deepest value that holds them all. */
function toTree(all: Failure[], isCut = false): ValidationError {
  const failures = distinct(all);
  const first = failures[0]!;
  if (failures.length === 1) {
    const causes = first.branches?.map((branch) => toTree(branch)) ?? [];
    const { reason, keyword, schemaPointer, path } = first;
    return new ValidationError({ reason, keyword, pointer: toPointer(path, "#"), schemaPointer, causes });
  }

  const parent = commonStart(failures.map(({ path }) => path));
  const byChild = new Map<unknown, Failure[]>();
  for (const failure of failures) {
    const child = failure.path[parent.length] ?? failure;
    byChild.set(child, [...(byChild.get(child) ?? []), failure]);
  }
  return new ValidationError({
    keyword: "group",
    reason: `${failures.length} faults${isCut ? ", and more that are not listed" : ""}`,
    pointer: toPointer(parent, "#"),
    schemaPointer: commonSchema(failures),
    causes: [...byChild.values()].map((group) => toTree(group)),
  });
}

function commonStart<Step>([first = [], ...others]: Step[][]): Step[] {
  const parting = first.findIndex((step, at) => others.some((other) => other[at] !== step));
  return parting < 0 ? first : first.slice(0, parting);
}

/** The deepest subschema that holds the keywords of all. */
function commonSchema(failures: Failure[]): string {
  const shared = commonStart(failures.map(({ schemaPointer }) => schemaPointer.split("/").slice(0, -1)));
  const pointer = shared
    .join("/")
    .replace(/\/(?:properties|patternProperties|\$defs|definitions|allOf)$/, "");
  return pointer.includes("#") ? pointer : "#";
}
