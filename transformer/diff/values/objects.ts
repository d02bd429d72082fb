import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { allOf, highest, lowest, not, perNode } from "../nodes.js";
import {
  allFound,
  type Answer,
  EMPTY,
  firstFound,
  found,
  type Goal,
  MAX_SIZE,
  type Solving,
  TOO_LARGE,
} from "../solver/answer.js";
import type { Case } from "../solver/case.js";
import type { SolverContext } from "../solver/context.js";
import { DENIED } from "../solver/rules.js";
import { declaredNames, otherNames } from "./names.js";

/** The members that an object is to have, each with the goal of its value. */
type MemberGoals = ReadonlyMap<string, Goal>;

const requiredBy = perNode((node) => new Set(node.required));

/** An object with the fewest members that the facts and denials allow. */
export function* makeObject({ facts, denials }: Case, context: SolverContext): Solving {
  const [least, most] = [highest(facts, "minProperties", 0), lowest(facts, "maxProperties")];
  const isAllowed = (name: string) =>
    facts.every(({ propertyNames }) => !propertyNames || context.fits(propertyNames, name));
  const goalOf = (name: string) => context.schemasOfMember(facts, name);

  /** Gives each denied node a member that fails it. That may be one which the object has already. */
  function* offend(members: MemberGoals, [denied, ...rest]: readonly SchemaNode[]): Solving {
    if (members.size > most) return EMPTY;
    const values = yield* allFound(members.values());
    if (!Array.isArray(values) && values.kind === "empty") return EMPTY;
    if (!denied) return yield* fill(members);

    function* through(name: string): Solving {
      context.budget.spend();
      const { propertyNames } = denied!;
      if (!isAllowed(name) || (propertyNames && context.fits(propertyNames, name))) return EMPTY;
      const failure = propertyNames ? [] : [not(allOf(context.schemasOfMember([denied!], name)))];
      const goal = [...(members.get(name) ?? goalOf(name)), ...failure];
      return (yield goal).kind === "empty" ? EMPTY : yield* offend(new Map(members).set(name, goal), rest);
    }

    const known = [...new Set([...members.keys(), ...declaredNames([...facts, denied, ...rest])])];
    const declared = yield* firstFound(known, through);
    if (declared.kind === "found") return declared;
    const { names, undecided } = yield* otherNames(facts, [denied, ...rest], known);
    const other = yield* firstFound(names, through);
    return other.kind === "empty" ? (undecided ?? declared) : other;
  }

  /** Adds members until there are enough, and makes the object. */
  function* fill(chosen: MemberGoals): Solving {
    const members = new Map(chosen);
    const tried = new Set(members.keys());
    let shortfall: Answer = EMPTY;
    function* add(names: readonly string[]): Solving<void> {
      for (const name of names) {
        if (members.size >= least || tried.has(name)) continue;
        tried.add(name);
        const answer = isAllowed(name) ? yield goalOf(name) : EMPTY;
        if (answer.kind === "found") members.set(name, goalOf(name));
        else if (answer.kind === "unknown") shortfall = answer;
      }
    }

    if (members.size < least) yield* add(declaredNames(facts));
    while (members.size < least) {
      const before = members.size;
      context.budget.spend(tried.size);
      const { names, undecided } = yield* otherNames(facts, [], [...tried]);
      yield* add(names);
      if (members.size === before) return undecided ?? shortfall;
      if (least > MAX_SIZE) return TOO_LARGE;
    }

    const names = [...new Set([...declaredNames(facts), ...members.keys()])].filter((name) =>
      members.has(name),
    );
    const values = yield* allFound(names.map((name) => members.get(name)!));
    if (!Array.isArray(values)) return values;
    return found(Object.fromEntries(names.map((name, at) => [name, values[at]!.value])), values);
  }

  // The latest fact is mostly about one member, and mostly cannot hold. A wide object is then not read at all.
  for (const name of facts.length > 1 ? declaredNames(facts.slice(-1)) : [])
    if (facts.some((fact) => requiredBy(fact).has(name)) && (yield goalOf(name)).kind === "empty")
      return EMPTY;

  const required = facts.flatMap((fact) => fact.required ?? []);
  if (least > most || !required.every(isAllowed)) return EMPTY;
  // The latest denial is the likeliest to be impossible. `search` checks those of `unevaluatedProperties`.
  const denied = denials
    .filter((denial) => denial[DENIED] !== "unevaluatedProperties")
    .map((denial) => denial.not);
  return yield* offend(new Map(required.map((name) => [name, goalOf(name)])), denied.reverse());
}
