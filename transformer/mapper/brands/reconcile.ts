import type { Compiler, Copy, Type } from "../../compiler/port.js";
import { remember } from "../../memoize.js";
import { compareText, sortTypes } from "../order.js";
import type { Doc } from "../tags/doc.js";
import { inKeyOrder } from "../trails/keys.js";
import { applied } from "../trails/named.js";
import { isPrimitive, select } from "../trails/select.js";
import { innerOf, isWrapper, leavesOf, type Trail, writtenCoreOf } from "../trails/trail.js";
import type { Brand } from "./brands.js";
import { mirror } from "./mirror.js";
import { dataIn, type Counterpart, piecesOf } from "./pairing.js";
import type { Tracer } from "./tracer.js";
import { withWarning } from "./warnings.js";

/** A member of the union in hand, with the brands that are still to be turned into tags. */
interface BrandedMember extends Counterpart {
  brands: readonly Brand[];
}

/** Where tags are read from. Without a copy, the real program stands in for it, and has no brands. */
interface Source {
  copy: Copy | undefined;
  compiler: Compiler;
  /** Those that the trail around has applied already. */
  applied: readonly Doc[];
}

/**
 * The trail of a derived type. The real program says what its members are, the copy which tags each has,
 * and `hint` in which order they stand and under which names.
 */
export function reconcile(
  tracer: Tracer,
  type: Type,
  hint: Trail,
  found: { copy: Copy; pairs: readonly Counterpart[] } | undefined,
  appliedDocs: readonly Doc[],
): Trail {
  const { compiler } = tracer;
  const source = { copy: found?.copy, compiler: found?.copy.compiler ?? compiler, applied: appliedDocs };
  const reals = dataIn(compiler, type);
  const pairs = found?.pairs ?? reals.map((real) => ({ branded: real, reals: [real] }));
  const entries = pairs.map((pair): BrandedMember => ({
    ...pair,
    brands: brandsOf(tracer, source, pair.branded),
  }));
  const isNull = (entry: BrandedMember) => source.compiler.shapeOf(entry.branded).kind === "null";
  const isPlaced = (entry: BrandedMember) =>
    entry.reals.length > 0 || entry.absorbedBy !== undefined || isNull(entry);
  const hints = [hint, tracer.ofType(type)];
  const trail =
    reals.length > 0 ? assemble(tracer, source, entries.filter(isPlaced), hints) : tracer.exact(type);
  if (!found) return trail;

  const paired = new Set(pairs.flatMap((pair) => pair.reals));
  const unpaired = reals.filter((real) => !paired.has(real));
  const rest = unpaired.map((real) => ({ branded: real, reals: [real], brands: [] }));
  const whole = tracer.choice([
    trail,
    assemble(tracer, { ...source, copy: undefined, compiler }, rest, hints),
  ]);

  const constrains = (brand: Brand) => brand.doc.constraints.length > 0;
  const inTemplate = entries
    .flatMap((entry) => brandsInHoles(tracer, source, entry.branded))
    .find(constrains);
  if (inTemplate) return withWarning(tracer, whole, "inTemplate", inTemplate.doc);
  const stray = entries.flatMap((entry) => (isPlaced(entry) ? [] : entry.brands)).find(constrains);
  const isLost = unpaired.some((real) => stray !== undefined || mayHaveTags(compiler, real));
  if (isLost) return withWarning(tracer, whole, "flipped", stray?.doc);
  // Over `Email | "none"`, a conditional type makes two objects in the copy and one in the real program.
  const isSplit = entries.some(
    ({ branded, reals }) =>
      reals.length === 0 && !piecesOf(found.copy, branded).some((it) => isPrimitive(source.compiler, it)),
  );
  return isSplit && unpaired.length === 0 ? withWarning(tracer, whole, "swallowed", undefined) : whole;
}

function brandsOf(tracer: Tracer, { copy, applied }: Source, type: Type): Brand[] {
  if (!copy) return [];
  const all = new Set(
    copy.compiler.intersectionParts(type).flatMap((piece) => tracer.brands.on(copy, piece)),
  );
  const textOf = (brand: Brand) => spellBrand(tracer, brand);
  // A member's tags stand outside those of its alias. No order may depend on that of the files.
  return [...all]
    .filter(({ doc }) => !applied.includes(doc))
    .sort((a, b) => Number(b.isOnMember) - Number(a.isOnMember) || compareText(textOf(a), textOf(b)));
}

/** A text to sort by. Two brands may have the same tags, and still give a definition different names. */
function spellBrand({ compiler }: Tracer, { doc, node }: Brand): string {
  const alias = compiler.kindOfDeclaration(node) === "alias" ? compiler.declarationOfNode(node) : undefined;
  return JSON.stringify(doc.tags) + (alias?.name ?? "");
}

function brandsInHoles(tracer: Tracer, source: Source, type: Type): Brand[] {
  return source.compiler.intersectionParts(type).flatMap((piece) => {
    const shape = source.compiler.shapeOf(piece);
    const holes = shape.kind === "template" ? shape.holes : shape.kind === "casing" ? [shape.of] : [];
    return holes.flatMap((hole) => [
      ...brandsOf(tracer, source, hole),
      ...brandsInHoles(tracer, source, hole),
    ]);
  });
}

/** A literal is all that it says, and a declared object has its tags at its declaration. */
function mayHaveTags(compiler: Compiler, type: Type): boolean {
  const { kind } = compiler.shapeOf(type);
  if (kind === "object") return compiler.declarationOf(type)?.parameters.length !== 0;
  return !/^(literal|enum|null|any|unknown|nonPrimitive|unresolved|unbound)$/.test(kind);
}

/** Walks the hints in order, and gives each entry to the first part of them that is seen to stand for it. */
function assemble(
  tracer: Tracer,
  source: Source,
  entries: readonly BrandedMember[],
  hints: readonly Trail[],
): Trail {
  const { compiler } = tracer;
  const left = new Set(entries);
  let isWritten = true;
  const members = new Set(entries.flatMap((entry) => entry.reals));
  const keyOf = (type: Type, brands: readonly Brand[]) =>
    [...piecesOf(source.copy ?? source, type), ...brands].map(compiler.idOf).join();
  const byKey = new Map<string, BrandedMember[]>();
  const byReal = new Map<Type, BrandedMember[]>();
  for (const entry of entries) {
    remember(byKey, keyOf(entry.branded, entry.brands), () => []).push(entry);
    for (const real of entry.reals) remember(byReal, real, () => []).push(entry);
  }

  /** A written type whose very members are here is no mere hint, and is taken whole. */
  function verified(trail: Trail): Trail | undefined {
    if (!trail.known || !trail.inCopy) return undefined;
    const own = (source.copy ? (trail.inCopy(source.copy)?.branded ?? []) : [trail.known()]).flatMap((type) =>
      dataIn(source.compiler, type),
    );
    const here = own.map((type) => byKey.get(keyOf(type, brandsOf(tracer, source, type))));
    if (here.length === 0 || !here.every((it) => it !== undefined)) return undefined;
    // A trail that no real member selects would be passed over.
    if (!here.flat().some((entry) => entry.reals.length > 0) || isPending(tracer, trail)) return undefined;
    const isNew = here.flat().filter((entry) => left.delete(entry)).length > 0;
    return isNew || (isWritten && trail.kind === "instance") ? trail : tracer.nothing;
  }

  function branded({ brands }: BrandedMember): Trail {
    const aliases = brands.flatMap(({ node }) =>
      compiler.kindOfDeclaration(node) === "other" ? [] : (compiler.declarationOfNode(node) ?? []),
    );
    for (const alias of aliases) {
      const whole = verified(applied(tracer, alias, []));
      if (whole) return whole;
    }
    const brand = brands[0]!;
    const group = [...left].filter((entry) => entry.brands.includes(brand));
    for (const entry of group) left.delete(entry);
    const inner = group.map((entry) => ({ ...entry, brands: entry.brands.filter((it) => it !== brand) }));
    const reals = new Set(group.flatMap((entry) => entry.reals));
    const isWhole =
      brand.type &&
      dataIn(compiler, brand.type).every((it) => reals.has(it) || compiler.shapeOf(it).kind === "null");
    const isBuilder = brand.isWrapper && compiler.declarationOf(brand.type!)?.origin !== "library";
    return tracer.tagged(
      brand.docInCopy,
      isWhole || isBuilder ? "branded" : "carried",
      assemble(tracer, source, inner, hints),
    );
  }

  function place(entry: BrandedMember, hint: Trail): Trail {
    if (!left.has(entry)) return tracer.nothing;
    if (entry.brands.length > 0) return branded(entry);
    left.delete(entry);
    if (entry.reals.length > 0)
      return tracer.choice(
        sortTypes(compiler, entry.reals).map((real) =>
          mirror(tracer, real, source.copy && entry.branded, hint),
        ),
      );
    const [type] = piecesOf(source.copy!, entry.branded);
    const form = {
      kind: "extra",
      compiler: source.compiler,
      type: type!,
      absorbedBy: entry.absorbedBy,
    } as const;
    return tracer.make(form, compiler.idOf(type!));
  }

  const placeAll = (reals: readonly Type[], hint: Trail) =>
    tracer.choice(
      reals.flatMap((real) => inOrder(byReal.get(real) ?? []).map((entry) => place(entry, hint))),
    );
  /** Those of some entries that are still to be placed, sorted. */
  const inOrder = (given: readonly BrandedMember[]) => {
    const some = given.filter((entry) => left.has(entry));
    if (some.length < 2) return some;
    const sorted = sortBranded(
      tracer,
      source,
      some.map((entry) => entry.branded),
    );
    const ranks = new Map(sorted.map((type, rank) => [type, rank]));
    return some.sort((a, b) => ranks.get(a.branded)! - ranks.get(b.branded)!);
  };

  function walk(trail: Trail, among: ReadonlySet<Type>): Trail {
    if (left.size === 0) return tracer.nothing;
    const whole = verified(trail);
    if (whole) return whole;
    if (trail.kind === "choice") return tracer.choice(trail.options.map((option) => walk(option, among)));
    if (isWrapper(trail) && trail.kind !== "mirrored") {
      const inner = walk(innerOf(trail), among);
      return inner !== tracer.nothing && isKept(tracer, source, trail) ? tracer.rewrap(trail, inner) : inner;
    }
    if (trail.kind === "unresolved") return trail;
    const selected = select(tracer, trail, among).filter((real) => among.has(real));
    if (trail.kind === "keys") return placeAll(inKeyOrder(tracer, trail, selected), trail);
    if (trail.kind !== "intersection") return placeAll(sortTypes(compiler, selected), trail);
    const isPieced = (real: Type) => compiler.shapeOf(real).kind === "intersection";
    const simple = new Set(selected.filter((real) => !isPieced(real)));
    const fromParts = simple.size > 0 ? trail.parts.map((part) => walk(part, simple)) : [];
    return tracer.choice([...fromParts, placeAll(sortTypes(compiler, selected.filter(isPieced)), trail)]);
  }

  const options = [walk(hints[0]!, members)];
  isWritten = false;
  options.push(walk(hints[1]!, members));
  const unhinted = sortTypes(compiler, [...new Set([...left].flatMap((entry) => entry.reals))]);
  for (const real of unhinted)
    options.push(walk(tracer.ofType(real), new Set([real])), placeAll([real], tracer.nothing));
  for (const entry of inOrder([...left])) options.push(place(entry, tracer.nothing));
  return tracer.choice(options);
}

/** The checker calls the result of `type A = Exclude<B, null>` by the name `A`, which is no answer to what `A` is. */
function isPending(tracer: Tracer, trail: Trail): boolean {
  return leavesOf(trail, writtenCoreOf).includes(tracer.pending);
}

/** Whether a wrapper in a hint stays around what was found in it. The copy alone speaks for branded tags. */
function isKept(tracer: Tracer, { copy }: Source, wrapper: Trail): boolean {
  const isBranded = (doc: Doc | undefined) =>
    copy !== undefined && doc !== undefined && tracer.brands.of(doc) !== undefined;
  if (wrapper.kind === "tagged") return wrapper.role === "inherited" || !isBranded(wrapper.doc);
  return (
    wrapper.kind === "alias" &&
    !wrapper.inCopy &&
    !wrapper.declaration.nodes.map(tracer.docOf).some(isBranded)
  );
}

/** Members of the copy that are one type in the real program differ in their brands alone, at some depth. */
function sortBranded(tracer: Tracer, { copy, compiler }: Source, types: readonly Type[]): readonly Type[] {
  const label = (piece: Type) => {
    const brands = copy ? tracer.brands.on(copy, piece) : [];
    return brands.length > 0 ? `${brands.map((brand) => spellBrand(tracer, brand)).sort()}` : undefined;
  };
  return sortTypes(compiler, types, label);
}
