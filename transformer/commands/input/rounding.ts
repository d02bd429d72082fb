// Verdicts are reached in doubles. This finds the cases in which the digits that were lost could change one.
import { type SchemaObject, typesOf } from "../../../runtime/schema/schema.js";
import { isMultiple } from "../../../runtime/validate/generate/helpers.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import { isContainer } from "../../../runtime/validate/json.js";
import { type Digits, digitsOf, isExactMultiple, isRounded, spellingsOf } from "./digits.js";

const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];

export function cannotJudge(text: string): string {
  return `the number ${printable(text)} cannot be judged: the verdict may turn on digits that a double does not hold`;
}

export function numbersWithin(value: unknown): number[] {
  if (typeof value === "number") return [value];
  return isContainer(value) ? Object.values(value).flatMap(numbersWithin) : [];
}

/** What some schemas do with numbers. */
export class NumberRules {
  /** Those in a `const` or an `enum`. */
  readonly listed: ReadonlySet<number>;
  /** Those, and the bounds. */
  readonly compared: ReadonlySet<number>;
  readonly steps: ReadonlySet<number>;
  readonly hasUniqueItems: boolean;
  /** Whether reading has changed any of the schemas' own numbers. */
  readonly hasRounded: boolean;
  private readonly spellings: Map<number, Set<Digits>>;

  /** `subschemas` are all at any depth, and `written` the numbers in their files. */
  constructor(subschemas: readonly SchemaObject[], written: readonly string[]) {
    const under = (keywords: string[]) =>
      subschemas.flatMap((schema) => keywords.flatMap((it) => numbersWithin(schema[it])));
    const asksForInteger = (schema: SchemaObject) =>
      typesOf(schema).includes("integer") || /^int\d+$/.test(`${schema.format}`);
    this.listed = new Set(under(["const", "enum"]));
    this.compared = new Set([...this.listed, ...under(BOUNDS)]);
    this.steps = new Set([...under(["multipleOf"]), ...(subschemas.some(asksForInteger) ? [1] : [])]);
    this.hasUniqueItems = subschemas.some(({ uniqueItems }) => uniqueItems === true);
    this.hasRounded = written.some(isRounded);
    this.spellings = spellingsOf(written);
  }

  /** Whether a verdict on a number of this magnitude can turn on its last digits. Few fractions qualify. */
  readonly looksClosely = (magnitude: number): boolean =>
    this.hasUniqueItems ||
    !Number.isFinite(magnitude) ||
    this.compared.has(magnitude) ||
    this.compared.has(-magnitude) ||
    this.steps.size > (this.steps.has(1) && !Number.isInteger(magnitude) ? 1 : 0);

  /** Whether a number is read as one that it is compared with, although the two differ. */
  isConfused(digits: Digits): boolean {
    const value = Number(digits);
    return this.compared.has(value) && this.spellingsOf(value).some((other) => other !== digits);
  }

  /** Whether a number is a multiple of a step as written and not as read, or the reverse. */
  divisionDiffers(digits: Digits): boolean {
    const value = Number(digits);
    if (this.steps.size === 0) return false;
    if (!Number.isFinite(value) || value === 0) return digits !== "0e0";
    const differsFor = (step: number) =>
      this.spellingsOf(step).some((exact) => isExactMultiple(digits, exact) !== isMultiple(value, step));
    return [...this.steps].filter((step) => step > 0 && Number.isFinite(step)).some(differsFor);
  }

  private spellingsOf(value: number): Digits[] {
    return [...(this.spellings.get(value) ?? [digitsOf(`${value}`)])];
  }
}
