import type { Engine } from "../engine.js";
import { distinct, type Failure } from "../interpret/failure.js";
import type { Standard, StandardIssue } from "./types.js";

export function standardOf(engine: Engine): Standard<unknown, unknown> {
  return {
    version: 1,
    vendor: "schema-of",
    validate(value) {
      const outcome = engine.judge(value);
      return outcome.ok ? { value: outcome.value } : { issues: outcome.failures.flatMap(issuesOf) };
    },
    jsonSchema: {
      input: ({ target }) => engine.publish(target, true),
      output: ({ target }) => engine.publish(target, false),
    },
  };
}

const NAMES_THE_MEMBER = /^must have the member "(?:\\.|[^"\\])*"/;

/** A flat list cannot show alternatives, so a union is followed by the issues of its closest branch. */
function issuesOf({ reason, path, missing, branches, isWorded }: Failure): StandardIssue[] {
  const reworded = (ours: RegExp, words: string) => (isWorded ? reason : reason.replace(ours, words));
  // A form shows an issue at its field, so that of a missing member gets the member's path.
  if (missing !== undefined)
    return [{ message: reworded(NAMES_THE_MEMBER, "is required"), path: [...path, missing] }];
  if (!branches) return [{ message: reason, path }];
  return [{ message: reworded(/;.*below$/, ""), path }, ...distinct(branches[0] ?? []).flatMap(issuesOf)];
}
