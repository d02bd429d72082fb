// What is left of a doc comment's constraints on a type that is made from the one that it is written on.
import { fitOf } from "./constrain.js";
import type { Constraint, Doc } from "./doc.js";

/** Whether a constraint lets an object have members that its type does not declare. */
export function opensObject({ keyword, value }: Constraint): boolean {
  return keyword === "additionalProperties" && value === true;
}

const NEVER_REFUSING = [
  "~message",
  "~tidy",
  "discriminator",
  "expectedType",
  "contentEncoding",
  "contentMediaType",
];

/** Whether a constraint can refuse a value that the type takes. */
export function mayRefuse(constraint: Constraint): boolean {
  const { keyword, value } = constraint;
  return keyword === "asType"
    ? value === "integer"
    : !NEVER_REFUSING.includes(keyword) && !opensObject(constraint);
}

/** A doc that refuses no value. Its `$id` is dropped too, since that names the constrained schema. */
export function withoutRefusals(doc: Doc): Doc {
  const constraints = doc.constraints.flatMap((constraint) => {
    const { keyword, value } = constraint;
    const admitsKeys =
      keyword === "patternProperties" || (keyword === "additionalProperties" && value !== false);
    if (admitsKeys) return { ...constraint, keyword: "additionalProperties", value: true };
    return mayRefuse(constraint) ? [] : constraint;
  });
  const flags = new Set([...doc.flags].filter((flag) => flag !== "required"));
  return { ...doc, constraints, flags, identity: {} };
}

const isLength = ({ keyword }: Constraint) => keyword === "minItems" || keyword === "maxItems";

/** Whether a constraint on a list depends on what its elements are, as `uniqueItems` does. */
export function isAboutElements(constraint: Constraint): boolean {
  return (
    (fitOf(constraint.keyword) === "array" || constraint.keyword === "containsType") && !isLength(constraint)
  );
}

/** The lengths of a list, for a tuple that holds `count` other elements beside it. */
export function lengthsWith({ constraints }: Doc, count: number): Constraint[] {
  const bounds = constraints.filter((it) => isLength(it) && !(it.keyword === "minItems" && it.value === 0));
  return bounds.map((bound) => ({ ...bound, value: (bound.value as number) + count }));
}
