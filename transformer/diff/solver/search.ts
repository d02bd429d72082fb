import { type JsonValue, typeOfValue, VALUE_TYPES } from "../../../runtime/schema/schema.js";
import { makeArray } from "../values/arrays.js";
import { makeNumber } from "../values/numbers.js";
import { makeObject } from "../values/objects.js";
import { makeString } from "../values/strings.js";
import { type Answer, EMPTY, firstFound, found, type Goal, type Solving, unknown } from "./answer.js";
import type { Case, Choice } from "./case.js";
import type { SolverContext } from "./context.js";

const UNEVALUATED = unknown("what unevaluatedProperties or unevaluatedItems covers depends on a branch");

/** Looks for a value of any type, which the interpreter must confirm. */
export function* searchAll(goal: Goal, context: SolverContext): Solving {
  const answer = yield* firstFound(VALUE_TYPES, function* (type) {
    const all = context.caseOf(goal, type);
    return all ? yield* search(all, context) : EMPTY;
  });
  const isRefuted =
    answer.kind === "found" && !goal.every((node) => context.fits(node, answer.value, answer.size));
  return isRefuted ? unknown("the validator did not confirm the value that was found") : answer;
}

/**
 * Looks for a value of a case. It makes the simplest value that the facts allow, and splits only on a
 * condition which that value breaks. So most branches of a union that must fail are never looked into.
 */
export function* search(current: Case, context: SolverContext): Solving {
  const { literals, unions, conditions } = current;
  if (literals) return firstFitting(literals, current, context);
  if (unions[0]) return yield* firstFound(current.split(unions[0]), (next) => search(next, context));

  const draft = yield* makeValue(current, context);
  if (draft.kind === "empty") return draft;
  const broken = conditions.filter(
    ({ node }) => draft.kind !== "found" || !context.fits(node, draft.value, draft.size),
  );
  if (broken.length === 0) {
    // The makers of values know every keyword but these two.
    const rest = [
      ...current.facts.filter((fact) => fact.unevaluatedItems ?? fact.unevaluatedProperties),
      ...current.denials,
    ];
    return draft.kind !== "found" || rest.every((node) => context.fits(node, draft.value, draft.size))
      ? draft
      : UNEVALUATED;
  }

  // A condition with no way to meet it ends the search, and one with a single way costs no guess.
  let forced: Choice | undefined;
  if (broken.length > 1 || draft.kind === "unknown") {
    for (const condition of broken) {
      const ways = yield* countWays(current, condition, forced ? 1 : 2, context);
      if (ways === 0) return EMPTY;
      if (ways === 1) forced ??= condition;
    }
    if (!forced && draft.kind === "unknown") return draft;
  }
  return yield* firstFound(current.split(forced ?? broken[0]!), (next) => search(next, context));
}

/** How many options of a choice the facts leave possible, counted no further than `enough`. */
function* countWays(current: Case, choice: Choice, enough: number, context: SolverContext): Solving<number> {
  let ways = 0;
  for (const next of current.split(choice)) {
    const answer = next.literals
      ? firstFitting(next.literals, next, context)
      : yield* makeValue(next, context);
    if (answer.kind !== "empty" && ++ways === enough) break;
  }
  return ways;
}

function firstFitting(literals: readonly JsonValue[], { type, goal }: Case, context: SolverContext): Answer {
  const value = literals.find(
    (literal) => typeOfValue(literal) === type && goal.every((node) => context.fits(node, literal)),
  );
  return value === undefined ? EMPTY : found(value);
}

/** A value for the facts and denials of a case, whatever its open choices say. */
function* makeValue(current: Case, context: SolverContext): Solving {
  if (current.type === "object") return yield* makeObject(current, context);
  if (current.type === "array") return yield* makeArray(current, context);
  return (current.type === "string" ? makeString : makeNumber)(current, context);
}
