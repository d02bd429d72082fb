import type { Shape, Type } from "../../compiler/port.js";
import { remember } from "../../memoize.js";
import { hasNullableTag, hasSwallowedLiteral, indexSignatures, ownDocs } from "../trails/lookup.js";
import { select } from "../trails/select.js";
import type { Trails } from "../trails/store.js";
import {
  innerOf,
  isDerived,
  isLayer,
  leavesOf,
  operandsOf,
  type Trail,
  writtenCoreOf,
} from "../trails/trail.js";

const STRUCTURED = new Set<Trail["kind"]>(["instance", "object", "mapped", "array", "tuple"]);

/** Whether a trail needs nothing from the type around it: it has no tags, or can look itself up in the copy. */
export function isComplete(trail: Trail): boolean {
  return (
    trail.kind === "exact" ||
    trail.kind === "extra" ||
    (trail.known !== undefined && trail.inCopy !== undefined)
  );
}

/** Whether syntax cannot tell which tags a type has or, given the `type`, which of its members they are on. */
export function needsCopy(trails: Trails, trail: Trail, type?: () => Type): boolean {
  return (
    hasUnknowns(trails, trail, type) ||
    (type !== undefined && !isComplete(trail) && isAmbiguous(trails, trail, type))
  );
}

function hasUnknowns(trails: Trails, trail: Trail, type: (() => Type) | undefined): boolean {
  if (isComplete(trail)) return false;
  if (trail.isLoose || trail.kind === "derived") return true;
  const inner = (part: Trail) => hasUnknowns(trails, part, type);
  switch (trail.kind) {
    case "keys":
      return type ? holdsWideKey(trails, type()) : indexSignatures(trails, trail.of).length > 0;
    case "choice":
      return trail.options.some(inner);
    case "intersection":
      // It may take away the null of `@nullable`, or keep a literal that a tagged `string` had swallowed.
      return (
        trail.parts.some(
          (part) => inner(part) || hasNullableTag(trails, part) || hasSwallowedLiteral(trails, part),
        ) ||
        (trail.parts.some((part) => writtenCoreOf(part).kind === "choice") &&
          narrowsTaggedPrimitive(trails, trail.parts))
      );
    default:
      return isLayer(trail) && inner(innerOf(trail));
  }
}

/** `keyof Record<Email, X>` is `Email`. */
function holdsWideKey({ compiler }: Trails, type: Type): boolean {
  return compiler
    .unionMembers(type)
    .some((member) => compiler.isKind(member, "string", "number", "template", "casing"));
}

/** To the checker, `(Email | null) & Lowercase<string>` has nothing of its first part left in it. */
function narrowsTaggedPrimitive(trails: Trails, parts: readonly Trail[]): boolean {
  const holds = (part: Trail, ...kinds: Shape["kind"][]) =>
    leavesOf(part).some((leaf) => trails.isKnownAs(leaf, ...kinds));
  return parts.some(
    (wide) =>
      holds(wide, "string", "number", "bigint", "template", "casing") &&
      hasTags(trails, wide) &&
      parts.some((other) => other !== wide && holds(other, "literal", "template", "casing")),
  );
}

/** `Box<T> | Box<U>` may be one type to the checker, or two that the syntax cannot tell apart. */
function isAmbiguous(trails: Trails, trail: Trail, type: () => Type): boolean {
  let [isUnion, isOpen] = [false, false];
  const gather = (part: Trail): void => {
    if (isComplete(part)) return;
    isUnion ||= part.kind === "choice" && part.options.length > 1;
    if (part.kind === "choice" || part.kind === "intersection") operandsOf(part).forEach(gather);
    else if (isLayer(part)) gather(innerOf(part));
    else isOpen ||= STRUCTURED.has(part.kind);
  };
  gather(trail);
  if (!isUnion || !isOpen) return false;

  const { compiler } = trails;
  const members = new Set(compiler.unionMembers(type()));
  const rivals = new Map<Type, Trail[]>();
  for (const option of optionsOf(trail))
    for (const member of select(trails, option, members)) remember(rivals, member, () => []).push(option);
  return [...rivals].some(
    ([member, options]) => !options.every(isComplete) && mayShareAPiece(trails, options, member),
  );
}

/** The options of a union, through its aliases. A complete one is not taken apart, since it may be huge. */
function optionsOf(trail: Trail): readonly Trail[] {
  if (isComplete(trail)) return [trail];
  if (trail.kind === "choice") return trail.options.flatMap(optionsOf);
  return isLayer(trail) && !isDerived(trail) ? optionsOf(innerOf(trail)) : [trail];
}

/** Whether two parts of `options`, which may have different tags, both match one piece of a union's member. */
function mayShareAPiece(trails: Trails, options: readonly Trail[], member: Type): boolean {
  const candidates = options
    .flatMap((option) => piecesIn(option))
    .filter(({ kind }) => kind !== "exact" && kind !== "keys");
  const leaves = new Map(candidates.map((leaf) => [leaf.id, leaf]));
  if (leaves.size < 2) return false;
  const pieces = new Set(trails.compiler.intersectionParts(member));
  // `Pick<A, "x">` and `Pick<B, "x">` look alike, yet take their tags from inside of `A` and of `B`.
  const mayDiffer = (leaf: Trail) =>
    argumentsOf(leaf).some(
      (operand) => hasTags(trails, operand) || (leaf.kind !== "instance" && hasMembers(operand)),
    );
  const claimed = new Map<Type, Trail>();
  return [...leaves.values()].some((leaf) =>
    select(trails, leaf, pieces).some((piece) => {
      const other = claimed.get(piece);
      claimed.set(piece, leaf);
      return other !== undefined && !(isComplete(other) && isComplete(leaf)) && [other, leaf].some(mayDiffer);
    }),
  );
}

function hasMembers(trail: Trail): boolean {
  return piecesIn(trail).some(({ kind }) => STRUCTURED.has(kind));
}

/** Whether tags could set two instances of one generic apart. Those inside a declaration are in both. */
export function hasTags(trails: Trails, trail: Trail): boolean {
  const verdict = trails.cached(`has tags ${trail.id}`, () => ({ value: undefined as boolean | undefined }));
  if (verdict.value !== undefined) return verdict.value;
  verdict.value = true; // A recursive alias is taken to have some.
  const isTagged = trail.kind !== "instance" && ownDocs(trails, trail).length > 0;
  return (verdict.value =
    isTagged || isDerived(trail) || argumentsOf(trail).some((inner) => hasTags(trails, inner)));
}

/** The trails that a trail is built from. */
function argumentsOf(trail: Trail): readonly Trail[] {
  switch (trail.kind) {
    case "instance":
      return trail.typeArguments;
    case "array":
      return [trail.element];
    case "tuple":
      return trail.elements.map((element) => element.trail);
    case "object":
    case "mapped":
      return [...trail.scope.bindings.values()];
    default:
      return isLayer(trail) ? [innerOf(trail)] : operandsOf(trail);
  }
}

/** The leaves of a trail, with its intersections taken apart. */
export function piecesIn(trail: Trail, toCore: (trail: Trail) => Trail = writtenCoreOf): Trail[] {
  return leavesOf(trail, toCore).flatMap((leaf) =>
    leaf.kind === "intersection" ? leaf.parts.flatMap((part) => piecesIn(part, toCore)) : leaf,
  );
}
