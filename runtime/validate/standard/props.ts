import type { Engine } from "../engine.js";
import { distinct, type Failure } from "../interpret/failure.js";
import type { Standard, StandardIssue } from "./types.js";

export function standardOf(engine: Engine): Standard<unknown, unknown> {
  return {
    version: 1,
    vendor: "schema-of",
    validate(value) {
      const outcome = engine.judge(value);
      return outcome.ok ? { value: outcome.value } : { issues: issuesOf(outcome.failures) };
    },
    jsonSchema: {
      input: ({ target }) => engine.publish(target, true),
      output: ({ target }) => engine.publish(target, false),
    },
  };
}

const NAMES_THE_MEMBER = /^must have the member "(?:\\.|[^"\\])*"/;

/** A flat list cannot show alternatives, so a union is followed by the issues of its closest branch. */
function issuesOf(failures: Failure[], issues: StandardIssue[] = []): StandardIssue[] {
  for (const { reason, path, missing, branches, isWorded } of failures) {
    if (missing !== undefined) {
      // A form shows an issue at its field, so that of a missing member gets the member's path.
      const message = isWorded ? reason : reason.replace(NAMES_THE_MEMBER, "is required");
      issues.push({ message, path: [...path, missing] });
    } else if (branches) {
      issues.push({ message: isWorded ? reason : reason.replace(/;.*below$/, ""), path });
      issuesOf(distinct(branches[0] ?? []), issues);
    } else issues.push({ message: reason, path });
  }
  return issues;
}
