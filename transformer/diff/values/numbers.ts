import { toDecimal } from "../../../runtime/validate/generate/helpers.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { asksForInteger, highest, lowest } from "../nodes.js";
import { type Answer, EMPTY, found, unknown } from "../solver/answer.js";
import type { Case } from "../solver/case.js";
import type { SolverContext } from "../solver/context.js";

/** `digits` times ten to the `exponent`. Steps are compared as decimals, as the validator does. */
interface Decimal {
  digits: bigint;
  exponent: number;
}

const NO_NUMBER = unknown("no number was found that meets all the bounds and steps");

/** How many multiples are tried, besides those that a list excludes. */
const TRIES = 200;

/** Where any fraction would do, the steps to try in turn. */
const ROUND_STEPS = [1, 0.5, ...Array.from({ length: 20 }, (_, at) => Number(`1e-${at + 1}`))];

/** The number nearest to zero that the facts and denials allow, with few decimals. */
export function makeNumber(current: Case, context: SolverContext): Answer {
  const { facts, denials } = current;
  const [above, below] = [highest(facts, "exclusiveMinimum", -Infinity), lowest(facts, "exclusiveMaximum")];
  const [low, high] = [highest(facts, "minimum", above), Math.min(lowest(facts, "maximum"), below)];
  if (low > high || low === below || high === above) return EMPTY;

  const fits = (value: number) => Number.isFinite(value) && context.fitsFacts(current, value);
  if (low === high) return fits(low) ? found(low) : EMPTY;

  const tries = denials.reduce((sum, denial) => sum + (denial.not.enum?.length ?? 0), TRIES);
  const amongMultiples = (step: Decimal): Answer => {
    let left = tries;
    for (const value of multiplesOf(step, low, high)) {
      if (fits(value)) return found(value);
      if (--left === 0) return NO_NUMBER;
    }
    return EMPTY;
  };
  const isDenied = (step: Decimal) =>
    denials.flatMap((denial) => stepsOf(denial.not)).some((denied) => divides(denied, step));

  const steps = facts.flatMap(stepsOf);
  if (steps.length > 0) {
    const step = steps.reduce(leastCommonMultiple);
    const answer = isDenied(step) ? EMPTY : amongMultiples(step);
    if (answer.kind !== "unknown") return answer;
  }
  for (const step of steps.length > 0 ? [] : ROUND_STEPS.map(toDecimal)) {
    const answer = isDenied(step) ? EMPTY : amongMultiples(step);
    if (answer.kind === "found") return answer;
  }
  // Beside a huge bound, or between two close ones, the steps are lost in rounding.
  const last = [low, high, low / 2 + high / 2, low * 2, high * 2].find(fits);
  return last === undefined ? NO_NUMBER : found(last);
}

function stepsOf(node: SchemaNode): Decimal[] {
  const { multipleOf } = node as { multipleOf?: number };
  return [...(asksForInteger(node) ? [1] : []), ...(multipleOf ? [multipleOf] : [])].map(toDecimal);
}

/** The multiples from the one nearest to zero outwards. Those just outside the bounds may be among them. */
function* multiplesOf(step: Decimal, low: number, high: number): Generator<number> {
  const [nearest, unit] = aligned(toDecimal(Math.min(Math.max(0, low), high)), step);
  const start = nearest / unit;
  const times = (count: bigint) => Number(`${count * step.digits}e${step.exponent}`);
  for (let distance = 0n; ; distance++) {
    const [up, down] = [times(start + distance), times(start - distance)];
    if (up > high && down < low) return;
    if (up <= high) yield up;
    if (down >= low && distance > 0n) yield down;
  }
}

/** The digits of both, at the lower of their exponents. */
function aligned(a: Decimal, b: Decimal): [bigint, bigint] {
  const exponent = Math.min(a.exponent, b.exponent);
  const scaled = (decimal: Decimal) => decimal.digits * 10n ** BigInt(decimal.exponent - exponent);
  return [scaled(a), scaled(b)];
}

function divides(divisor: Decimal, multiple: Decimal): boolean {
  const [a, b] = aligned(multiple, divisor);
  return a % b === 0n;
}

function leastCommonMultiple(first: Decimal, second: Decimal): Decimal {
  const [a, b] = aligned(first, second);
  let [divisor, rest] = [a, b];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return { digits: (a / divisor) * b, exponent: Math.min(first.exponent, second.exponent) };
}
