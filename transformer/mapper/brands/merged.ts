// Twins are types of one shape with different tags. The real program keeps one of them, and the copy all.
import type { Compiler, Copy, Node, Type } from "../../compiler/port.js";
import { compareText } from "../order.js";
import type { Trails } from "../trails/store.js";
import type { Override, Trail } from "../trails/trail.js";
import { type Counterpart, piecesOf } from "./pairing.js";

/** The trail of a type whose schema must differ from what its declaration says. */
export function withOverride(trails: Trails, type: Type, override: Override): Trail {
  const inside = "trail" in override ? [override.trail] : [];
  const detail = `${override.kind} ${trails.compiler.idOf(type)}`;
  const trail = trails.make({ kind: "mirrored", body: () => trails.exact(type), override }, detail, inside);
  return { ...trail, known: () => type, inCopy: { origins: [], find: () => undefined } };
}

/** The interface, class, `{ … }` or mapped type that a type was made from. Those of the compiler's library count as none. */
function sourceNodeOf(compiler: Compiler, type: Type): Node | undefined {
  if (!compiler.isKind(type, "object")) return undefined;
  const node = compiler.declarationOf(type)?.nodes[0] ?? compiler.literalNodeOf(type);
  return node && compiler.originOf(node) !== "library" ? node : undefined;
}

/** Whether `real` is made from a declaration that `branded` is not, so that its tags are not true of `branded`. */
export function isOfOtherSource(compiler: Compiler, real: Type, copy: Copy, branded: Type): boolean {
  const pieces = compiler.intersectionParts(real).filter((piece) => !compiler.isAnnotation(piece));
  if (!pieces.every((piece) => compiler.isKind(piece, "object"))) return false;
  const sources = piecesOf(copy, branded).flatMap((piece) => sourceNodeOf(copy.compiler, piece) ?? []);
  const originals = sources.map(copy.originalOf);
  return pieces
    .flatMap((piece) => sourceNodeOf(compiler, piece) ?? [])
    .some((node) => !originals.includes(node));
}

/** The real program's type for a plain interface, class or `{ … }` of the copy. */
function originalType(compiler: Compiler, copy: Copy, branded: Type): Type | undefined {
  const [piece, ...others] = piecesOf(copy, branded);
  const source = piece && others.length === 0 ? sourceNodeOf(copy.compiler, piece) : undefined;
  const node = source && copy.originalOf(source);
  if (!node || compiler.typeParametersOf(node).length + compiler.parametersAround(node).length > 0)
    return undefined;
  if (compiler.kindOfDeclaration(node) === "other") return compiler.typeAt(node);
  const declaration = compiler.declarationOfNode(node);
  return declaration && compiler.declaredType(declaration);
}

/**
 * Pairs each type of the copy that the real program has dropped for a twin with its own original. Which twin the
 * checker keeps depends on the order of its work. `realOf` leads back from each original to the kept type.
 */
export function withTwins(
  compiler: Compiler,
  copy: Copy,
  reals: readonly Type[],
  pairs: readonly Counterpart[],
): { pairs: Counterpart[]; realOf: Map<Type, Type> } | undefined {
  const realOf = new Map<Type, Type>();
  const repaired = pairs.map((pair) => {
    const isPaired = pair.reals.some((real) => !isOfOtherSource(compiler, real, copy, pair.branded));
    const original = isPaired ? undefined : originalType(compiler, copy, pair.branded);
    const isTwin = (real: Type) =>
      compiler.isAssignable(real, original!) && compiler.isAssignable(original!, real);
    const kept =
      original && reals.filter((real) => compiler.isKind(real, "object", "intersection")).find(isTwin);
    if (kept) realOf.set(original, kept);
    return kept ? { ...pair, reals: [original] } : pair;
  });
  if (realOf.size === 0) return undefined;
  // Twins look alike to `sortTypes`, which keeps the order that it is given.
  const textOf = ({ reals: [real] }: Counterpart) => {
    const node = real && sourceNodeOf(compiler, real);
    return node ? (compiler.aliasOf(real)?.declaration.name ?? "") + compiler.textOf(node) : "";
  };
  return { pairs: repaired.sort((a, b) => compareText(textOf(a), textOf(b))), realOf };
}
