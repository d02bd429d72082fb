import { isDeepStrictEqual } from "node:util";
import { isSchemaObject, type SchemaObject } from "../../../runtime/schema/schema.js";
import { isContainer } from "../../../runtime/validate/json.js";
import type { Direction } from "../../diff/changes/wording.js";
import type { Verdict } from "../../diff/compare.js";
import { digitsOf, isRounded } from "../input/digits.js";
import { cannotJudge, NumberRules, numbersWithin } from "../input/rounding.js";
import type { Parsed } from "../input/document.js";

/** Leaves undecided what may turn on digits that were lost in reading the `old` or the `now` files. */
export function withDoubts(
  verdicts: Verdict[],
  [old, now]: readonly [readonly Parsed[], readonly Parsed[]],
  directions: readonly Direction[],
): Verdict[] {
  const [before, after] = [old, now].map((files) =>
    files.flatMap((it) => Array.from(it.numbers(), ({ text }) => text)),
  ) as [string[], string[]];
  const written = [...before, ...after];
  const long = [...new Set(written.filter(isLong))];
  if (long.length === 0) return verdicts;
  const rules = new NumberRules(
    [...old, ...now].flatMap(({ value }) => objectsWithin(value)),
    written,
  );

  const rounded = new Map(long.filter(isRounded).map((text) => [valueOf(text), text]));
  const checked = verdicts.map((verdict) => {
    const inexact = numbersWithin(verdict.witness?.value).find(
      (it) => rounded.has(it) && rules.compared.has(it),
    );
    if (inexact === undefined) return verdict;
    return { ...verdict, witness: undefined, message: cannotJudge(rounded.get(inexact)!) };
  });

  const longDigitsOf = (texts: string[]) => texts.filter(isLong).map(digitsOf);
  const haveChanged = !isDeepStrictEqual(longDigitsOf(before), longDigitsOf(after));
  const isEdited =
    haveChanged ||
    !isDeepStrictEqual(
      old.map(({ value }) => value),
      now.map(({ value }) => value),
    );
  const isInDoubt = (text: string) => {
    const [digits, value] = [digitsOf(text), valueOf(text)];
    if (haveChanged && (rules.isConfused(digits) || hasNeighbour(value, rules.compared))) return true;
    return isEdited && (rules.listed.has(value) || rules.steps.has(value)) && rules.divisionDiffers(digits);
  };
  const doubted = long.find(isInDoubt);
  if (doubted === undefined) return checked;
  const open = directions.filter((it) => !checked.some(({ breaks, witness }) => breaks === it && !witness));
  return [...checked, ...open.map((breaks) => ({ pointer: "#", breaks, message: cannotJudge(doubted) }))];
}

function valueOf(text: string): number {
  return Number(digitsOf(text));
}

function isLong(text: string): boolean {
  return isRounded(text) || Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER;
}

/** Past 2⁵³ there are integers between a double and the next, and no search in doubles finds them. */
function hasNeighbour(value: number, others: ReadonlySet<number>): boolean {
  const gap = Math.abs(value) * Number.EPSILON;
  return (
    gap >= 2 &&
    others.has(value) &&
    [...others].some((other) => other !== value && Math.abs(other - value) <= gap)
  );
}

function objectsWithin(value: unknown): SchemaObject[] {
  const inner = isContainer(value) ? Object.values(value).flatMap(objectsWithin) : [];
  return isSchemaObject(value) ? [value, ...inner] : inner;
}
