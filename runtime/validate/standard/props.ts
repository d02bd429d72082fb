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

/** A flat list cannot show alternatives, so a union is followed by the issues of its closest branch. */
function issuesOf({ reason, path, missing, branches }: Failure): StandardIssue[] {
  // A form shows an issue at its field, so that of a missing member gets the member's path.
  if (missing !== undefined)
    return [
      {
        message: reason.replace(/^must have the member "(?:\\.|[^"\\])*"/, "is required"),
        path: [...path, missing],
      },
    ];
  return [
    { message: reason.replace(/;.*below$/, ""), path },
    ...distinct(branches?.[0] ?? []).flatMap(issuesOf),
  ];
}
