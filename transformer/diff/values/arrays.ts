import type { JsonValue } from "../../../runtime/schema/schema.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { having, highest, lowest, nodeOf, noneOf, not, schemasOfItem } from "../nodes.js";
import {
  allFound,
  type Answer,
  EMPTY,
  firstFound,
  type Found,
  found,
  type Goal,
  MAX_SIZE,
  type Solving,
  TOO_LARGE,
  unknown,
} from "../solver/answer.js";
import type { Case } from "../solver/case.js";
import type { SolverContext } from "../solver/context.js";
import { DENIED } from "../solver/rules.js";

/** Between `least` and `most` of the items from position `from` on must fit `node`. */
interface Quota {
  node: SchemaNode;
  from: number;
  least: number;
  most: number;
}

/** The goals of an array's first items, from the last one back, and how far they go to meet each quota. */
interface Prefix {
  counts: readonly number[];
  last?: { goal: Goal; before: Prefix };
}

const NOT_UNIQUE = unknown("uniqueItems meets other rules on the same items");

/** An array with the fewest items that the facts and denials allow. */
export function* makeArray({ facts, denials }: Case, context: SolverContext): Solving {
  const quotas = facts.flatMap(({ contains: node, minContains: least = 1, maxContains: most = Infinity }) =>
    node ? [{ node, from: 0, least, most }] : [],
  );
  for (const { not: denied } of denials.filter((denial) => denial[DENIED] === "items"))
    quotas.push({ node: not(denied.items!), from: denied.prefixItems!.length, least: 1, most: Infinity });

  const mustDiffer = facts.some(({ uniqueItems }) => uniqueItems);
  const mustRepeat = denials.some((denial) => denial[DENIED] === "uniqueItems");
  if (mustRepeat) return mustDiffer ? EMPTY : yield* withRepeat(facts, quotas, context);
  const goals = yield* shortestPlan(facts, quotas, context);
  if (!Array.isArray(goals)) return goals;
  return mustDiffer ? yield* withDistinctItems(goals, facts, context) : arrayOf(yield* allFound(goals));
}

function arrayOf(items: Found[] | Answer): Answer {
  if (!Array.isArray(items)) return items;
  return found(
    items.map(({ value }) => value),
    items,
  );
}

/** From this position on, all items are under the same rules. */
export function tailStart(facts: readonly SchemaNode[], quotas: readonly Quota[] = []): number {
  return Math.max(
    0,
    ...facts.map(({ prefixItems = [] }) => prefixItems.length),
    ...quotas.map(({ from }) => from),
  );
}

/** A goal for each item of the shortest array, by a breadth-first search over the counts. */
function* shortestPlan(
  facts: readonly SchemaNode[],
  quotas: Quota[],
  context: SolverContext,
): Solving<Goal[] | Answer> {
  const [least, most] = [highest(facts, "minItems", 0), lowest(facts, "maxItems")];
  if (least > most || quotas.some((quota) => quota.least > Math.min(quota.most, most))) return EMPTY;
  const tail = tailStart(facts, quotas);
  const settledAt = Math.max(least, tail);
  const visited = new Set<string>();
  let failure: Answer = EMPTY;

  let prefixes: Prefix[] = [{ counts: quotas.map(() => 0) }];
  for (let length = 0; prefixes.length > 0; length++) {
    const complete = prefixes.find(({ counts }) => quotas.every((quota, at) => counts[at]! >= quota.least));
    if (complete && length >= least) return goalsOf(complete);
    if (length === most) break;
    if (length === MAX_SIZE || (least > MAX_SIZE && length > tail)) return TOO_LARGE;

    const longer: Prefix[] = [];
    for (const before of prefixes)
      for (const { goal, counts } of nextItems(schemasOfItem(facts, length), length, quotas, before.counts)) {
        context.budget.spend();
        const key = `${Math.min(length, settledAt)}:${counts}`;
        const answer = visited.has(key) ? EMPTY : yield goal;
        if (answer.kind === "unknown") failure = answer;
        if (answer.kind !== "found") continue;
        visited.add(key);
        longer.push({ counts, last: { goal, before } });
      }
    prefixes = longer;
  }
  return failure;
}

/** Each way in which the item at `position` can count towards the quotas, or not. */
function* nextItems(
  goal: Goal,
  position: number,
  quotas: readonly Quota[],
  counts: readonly number[],
  at = 0,
): Generator<{ goal: Goal; counts: readonly number[] }> {
  if (at === quotas.length) return yield { goal, counts };
  const { node, from, least, most } = quotas[at]!;
  const rest = (more: Goal, next = counts) => nextItems([...goal, ...more], position, quotas, next, at + 1);
  if (position < from) return yield* rest([]);
  yield* rest(most === Infinity ? [] : [not(node)]);
  if (counts[at]! < (most === Infinity ? least : most)) yield* rest([node], counts.with(at, counts[at]! + 1));
}

function goalsOf(prefix: Prefix): Goal[] {
  const goals: Goal[] = [];
  for (let { last } = prefix; last; last = last.before.last) goals.push(last.goal);
  return goals.reverse();
}

function* withDistinctItems(goals: Goal[], facts: readonly SchemaNode[], context: SolverContext): Solving {
  const ranked = [...goals.entries()].sort(([, a], [, b]) => b.length - a.length);
  const items = yield* distinctValues(
    ranked.map(([, goal]) => goal),
    context,
  );
  if (Array.isArray(items)) {
    const placed: Found[] = [];
    for (const [rank, [at]] of ranked.entries()) placed[at] = items[rank]!;
    return arrayOf(placed);
  }
  if (items.kind === "unknown") return items;

  // There is no such array if the rest element has too few values to reach the least length.
  const start = tailStart(facts);
  const needed = goals.slice(start, highest(facts, "minItems", 0));
  const tail = yield* distinctValues(
    needed.map(() => schemasOfItem(facts, start)),
    context,
  );
  return !Array.isArray(tail) && tail.kind === "empty" ? EMPTY : NOT_UNIQUE;
}

/** Takes the first value that is left for each goal. `"empty"` is a proof only if the goals are all the same. */
function* distinctValues(goals: readonly Goal[], context: SolverContext): Solving<Found[] | Answer> {
  const items: Found[] = [];
  for (const goal of goals) {
    context.budget.spend(items.length);
    const answer = yield [...goal, noneOf(items.map(({ value }): JsonValue => value))];
    if (answer.kind !== "found") return answer;
    items.push(answer);
  }
  return items;
}

/** Tries each pair of positions for two equal items. Two in the tail stand for all later ones. */
function withRepeat(facts: readonly SchemaNode[], quotas: Quota[], context: SolverContext): Solving {
  const length = Math.min(tailStart(facts, quotas) + 2, lowest(facts, "maxItems"));
  const positions = Array.from({ length }, (_, at) => at);
  const pairs = positions.flatMap((second) => positions.slice(0, second).map((first) => [first, second]));
  return firstFound(pairs, function* (pair) {
    const item = yield pair.flatMap((at) => schemasOfItem(facts, at));
    if (item.kind !== "found") return item;
    const pins = pair.map((at) => having(at, nodeOf({ const: item.value })));
    const goals = yield* shortestPlan([...facts, ...pins], quotas, context);
    if (Array.isArray(goals)) return arrayOf(yield* allFound(goals));
    // Another value, or a later position, might have left the quotas within reach.
    return quotas.length > 0 && goals.kind === "empty" ? NOT_UNIQUE : goals;
  });
}
