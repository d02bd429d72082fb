import { DIGITS } from "../../../runtime/validate/strings/patterns.js";
import type { Type } from "../../compiler/port.js";
import type { Mapper } from "../mapper.js";
import type { Constraint } from "./doc.js";

/** Under `@asType string` a `bigint` is its digits, and no other text. Gives the constraint that says so. */
export function digitsOfBigint(
  { compiler }: Mapper,
  constraints: readonly Constraint[],
  types: Iterable<Type>,
): Constraint[] {
  if (!constraints.some(({ keyword, value }) => keyword === "asType" && value === "string")) return [];
  const shapes = [...types]
    .map((type) => compiler.intersectionParts(type).map(compiler.shapeOf))
    .map((parts) => parts.find(({ kind }) => kind !== "object") ?? parts[0]!)
    .filter(({ kind }) => kind !== "null");
  const literals = shapes.flatMap((shape) =>
    shape.kind === "literal" && typeof shape.value === "bigint" ? `${shape.value}` : [],
  );
  if (shapes.length === 0) return [];
  if (literals.length === shapes.length) return [{ keyword: "enum", value: literals }];
  return shapes.every(({ kind }) => kind === "bigint") ? [{ keyword: "pattern", value: DIGITS }] : [];
}
