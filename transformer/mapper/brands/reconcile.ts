import type { Compiler, Copy, Type } from "../../compiler/port.js";
import { remember } from "../../memoize.js";
import { compareText, sortTypes } from "../order.js";
import type { Doc } from "../tags/doc.js";
import { inKeyOrder } from "../trails/keys.js";
import { trailOfNamed } from "../trails/named.js";
import { isPrimitive, select } from "../trails/select.js";
import { innerOf, isLayer, leavesOf, type Trail, writtenCoreOf } from "../trails/trail.js";
import type { Brand } from "./brands.js";
import { withOverride, withTwins } from "./merged.js";
import { type FoundInCopy, mirror } from "./mirror.js";
import { dataIn, type Counterpart, piecesOf } from "./pairing.js";
import type { Tracer } from "./tracer.js";
import { withWarning } from "./warnings.js";

/** A member of the copy's union, with the brands that are still to be turned into tags. */
interface BrandedMember extends Counterpart {
  brands: readonly Brand[];
}

/** What the copy has at a place. */
type Paired = Omit<FoundInCopy, "branded"> & { pairs: readonly Counterpart[] };

/** Where tags are read from. Without a copy, the real program stands in for it, and has no brands. */
interface Source {
  copy: Copy | undefined;
  /** How the union was found in the copy, which its members are looked up by. */
  placeInCopy: Omit<FoundInCopy, "branded"> | undefined;
  compiler: Compiler;
  /** The docs that an outer layer has applied already. */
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
  found: Paired | undefined,
  appliedDocs: readonly Doc[],
): Trail {
  const { compiler } = tracer;
  const reals = dataIn(compiler, type);
  const twins = found?.isInferred ? withTwins(compiler, found.copy, reals, found.pairs) : undefined;
  if (!twins) return reconcileMembers(tracer, type, reals, [hint, tracer.ofType(type)], found, appliedDocs);

  const paired = new Set(twins.pairs.flatMap((pair) => pair.reals));
  const replaced = new Set(twins.realOf.values());
  const kept = reals.filter((real) => paired.has(real) || !replaced.has(real));
  const realOf = new Map([...kept.map((real) => [real, real] as const), ...twins.realOf]);
  const hints = [tracer.nothing, tracer.nothing];
  const trail = reconcileMembers(
    tracer,
    type,
    [...realOf.keys()],
    hints,
    { ...found!, ...twins },
    appliedDocs,
  );
  return withOverride(tracer, type, { kind: "twins", trail, realOf });
}

function reconcileMembers(
  tracer: Tracer,
  type: Type,
  reals: readonly Type[],
  hints: readonly Trail[],
  found: Paired | undefined,
  applied: readonly Doc[],
): Trail {
  const { compiler } = tracer;
  const withoutCopy: Source = { copy: undefined, placeInCopy: undefined, compiler, applied };
  const fromReal = (types: readonly Type[]) =>
    assemble(
      tracer,
      withoutCopy,
      types.map((real) => ({ branded: real, reals: [real], brands: [] })),
      hints,
    );
  if (reals.length === 0) return tracer.exact(type);
  if (!found) return fromReal(reals);

  const { copy, pairs } = found;
  const source: Source = { copy, placeInCopy: found, compiler: copy.compiler, applied };
  const entries = pairs.map((pair): BrandedMember => ({
    ...pair,
    brands: brandsOf(tracer, source, pair.branded),
  }));
  const hasPlace = (entry: BrandedMember) =>
    entry.reals.length > 0 || entry.absorbedBy !== undefined || copy.compiler.isKind(entry.branded, "null");
  // A stray is a member that the copy has and the real program lacks. An unpaired one is the reverse.
  const strays = entries.filter((entry) => !hasPlace(entry));
  const paired = new Set(pairs.flatMap((pair) => pair.reals));
  const unpaired = reals.filter((real) => !paired.has(real));
  const isCompound = (entry: BrandedMember) =>
    !piecesOf(copy, entry.branded).some((it) => isPrimitive(copy.compiler, it));

  // A value whose type in the copy matches no real one, as `any` does not, may be of any of them.
  const isCorrected = [...copy.corrections.values()].includes("unproven");
  const isUnproven =
    strays.length > 0
      ? found.isInferred && strays.some(isCompound)
      : isCorrected && !found.isPartial && unpaired.length > 0;
  if (isUnproven && (isCorrected || unpaired.length === 0)) return unproven(tracer, reals, fromReal);

  const trail = assemble(tracer, source, entries.filter(hasPlace), hints);
  if (found.isPartial && strays.length === 0)
    return tracer.choice([trail, ...unpaired.map((real) => withOverride(tracer, real, { kind: "absent" }))]);
  const whole = tracer.choice([trail, fromReal(unpaired)]);
  const constrains = (brand: Brand) => brand.doc.constraints.length > 0;
  const inTemplate = entries
    .flatMap((entry) => brandsInHoles(tracer, source, entry.branded))
    .find(constrains);
  if (inTemplate) return withWarning(tracer, whole, "inTemplate", inTemplate.doc);
  const stray = strays.flatMap((entry) => entry.brands).find(constrains);
  const isLost = unpaired.some((real) => stray !== undefined || mayHaveTags(compiler, real));
  if (isLost) return withWarning(tracer, whole, "flipped", stray?.doc);
  // Over `Email | "none"`, a conditional type makes two objects in the copy and one in the real program.
  const isSplit = strays.some(isCompound) && unpaired.length === 0;
  return isSplit ? withWarning(tracer, whole, "swallowed", undefined) : whole;
}

/** A union without the constraints in its members, and with a warning if it could have any. */
function unproven(
  tracer: Tracer,
  reals: readonly Type[],
  fromReal: (types: readonly Type[]) => Trail,
): Trail {
  const { compiler } = tracer;
  const isBuiltIn = (real: Type) =>
    compiler.isKind(real, "object") && compiler.declarationOf(real)?.origin === "library";
  const mayHoldTags = (real: Type) =>
    mayHaveTags(compiler, real) || (compiler.isKind(real, "object") && !isBuiltIn(real));
  const doubted = sortTypes(compiler, reals.filter(mayHoldTags));
  const options = doubted.map((real) => withOverride(tracer, real, { kind: "unproven" }));
  const whole = tracer.choice([...options, fromReal(reals.filter((real) => !mayHoldTags(real)))]);
  return doubted.length > 0 ? withWarning(tracer, whole, "unproven", undefined) : whole;
}

/** The brands on a type of the copy that are not yet applied, outermost first. */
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

/** The brands in the placeholders of a template, and in the operand of `Uppercase` and its kin. */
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

/** Whether only the copy could know a type's tags. A literal needs none, and a plain interface declares its own. */
function mayHaveTags(compiler: Compiler, type: Type): boolean {
  if (compiler.isKind(type, "object")) return compiler.declarationOf(type)?.parameters.length !== 0;
  return !compiler.isKind(
    type,
    "literal",
    "enum",
    "null",
    "any",
    "unknown",
    "nonPrimitive",
    "unresolved",
    "unbound",
  );
}

/** Builds the union of `entries`, each at the place of the first hint that stands for it. */
function assemble(
  tracer: Tracer,
  source: Source,
  entries: readonly BrandedMember[],
  hints: readonly Trail[],
): Trail {
  const { compiler } = tracer;
  const unplaced = new Set(entries);
  let isInFirstHint = true;
  const members = new Set(entries.flatMap((entry) => entry.reals));
  const keyOf = (type: Type, brands: readonly Brand[]) =>
    [...piecesOf(source.copy ?? source, type), ...brands].map(compiler.idOf).join();
  const byKey = new Map<string, BrandedMember[]>();
  const byReal = new Map<Type, BrandedMember[]>();
  for (const entry of entries) {
    remember(byKey, keyOf(entry.branded, entry.brands), () => []).push(entry);
    for (const real of entry.reals) remember(byReal, real, () => []).push(entry);
  }

  /** Reuses a written type if all of its members are in this union. */
  function reused(trail: Trail): Trail | undefined {
    if (!trail.known || !trail.inCopy) return undefined;
    const own = (source.copy ? (trail.inCopy.find(source.copy)?.branded ?? []) : [trail.known()]).flatMap(
      (type) => dataIn(source.compiler, type),
    );
    const here = own.map((type) => byKey.get(keyOf(type, brandsOf(tracer, source, type))));
    if (here.length === 0 || !here.every((it) => it !== undefined)) return undefined;
    // The mapper starts from the real members, and would never reach a trail that stands for none.
    if (!here.flat().some((entry) => entry.reals.length > 0) || isPending(tracer, trail)) return undefined;
    const isSelected = () =>
      select(tracer, trail, new Set(here.flat().flatMap((entry) => entry.reals))).length > 0;
    if (source.placeInCopy?.isInferred && !isSelected()) return undefined;
    const isNew = here.flat().filter((entry) => unplaced.delete(entry)).length > 0;
    return isNew || (isInFirstHint && trail.kind === "instance") ? trail : tracer.nothing;
  }

  /** Places all the entries that share this one's outermost brand, under that brand's tags. */
  function placeBranded(member: BrandedMember): Trail {
    const { brands, branded } = member;
    const aliases = brands.flatMap(({ node }) =>
      compiler.kindOfDeclaration(node) === "other" ? [] : (compiler.declarationOfNode(node) ?? []),
    );
    const named: Trail[] = [];
    for (const alias of aliases) {
      named.push(reused(trailOfNamed(tracer, alias, [])) ?? tracer.nothing);
      // A spread has the brand of an alias, and is not that alias.
      if (!unplaced.has(member)) return tracer.choice(named);
    }
    const brand = brands[0]!;
    const group = [...unplaced].filter((entry) => entry.brands.includes(brand));
    for (const entry of group) unplaced.delete(entry);
    const inner = group.map((entry) => ({ ...entry, brands: entry.brands.filter((it) => it !== brand) }));
    const reals = new Set(group.flatMap((entry) => entry.reals));
    const isWhole =
      brand.type &&
      dataIn(compiler, brand.type).every((it) => reals.has(it) || compiler.shapeOf(it).kind === "null");
    const isBuilder = brand.isBuilder && compiler.declarationOf(brand.type!)?.origin !== "library";
    const isMapped = (piece: Type) => source.compiler.mappedKeysOf(piece).length > 0;
    const holders = source.compiler
      .intersectionParts(branded)
      .filter((it) => tracer.brands.on(source.copy!, it).includes(brand));
    const isRebuilt = !brand.isBuilder && holders.every(isMapped);
    const role = isWhole || isBuilder ? "branded" : isRebuilt ? "rebuilt" : "carried";
    return tracer.choice([
      ...named,
      tracer.tagged(brand.docInCopy, role, assemble(tracer, source, inner, hints)),
    ]);
  }

  /** The trail of one entry. Each is placed only once. */
  function place(entry: BrandedMember, hint: Trail): Trail {
    if (!unplaced.has(entry)) return tracer.nothing;
    if (entry.brands.length > 0) return placeBranded(entry);
    unplaced.delete(entry);
    const { placeInCopy } = source;
    const isOneOfSeveral =
      placeInCopy?.isInferred && entry.reals.some((real) => byReal.get(real)!.length > 1);
    const found = placeInCopy && {
      ...placeInCopy,
      branded: entry.branded,
      isPartial: placeInCopy.isPartial || isOneOfSeveral,
    };
    if (entry.reals.length > 0)
      return tracer.choice(sortTypes(compiler, entry.reals).map((real) => mirror(tracer, real, found, hint)));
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
  /** Sorts the entries that are not yet placed. */
  const inOrder = (given: readonly BrandedMember[]) => {
    const some = given.filter((entry) => unplaced.has(entry));
    if (some.length < 2) return some;
    const types = some.map((entry) => entry.branded);
    const sorted = sortBranded(tracer, source, types);
    const ranks = new Map(sorted.map((type, rank) => [type, rank]));
    return some.sort((a, b) => ranks.get(a.branded)! - ranks.get(b.branded)!);
  };

  /** Goes through a hint in its written order, and places the entries that each part stands for. */
  function walk(trail: Trail, among: ReadonlySet<Type>): Trail {
    if (unplaced.size === 0) return tracer.nothing;
    const whole = reused(trail);
    if (whole) return whole;
    if (trail.kind === "choice") return tracer.choice(trail.options.map((option) => walk(option, among)));
    if (isLayer(trail) && trail.kind !== "mirrored") {
      const inner = walk(innerOf(trail), among);
      return inner !== tracer.nothing && isKept(tracer, source, trail)
        ? tracer.withInner(trail, inner)
        : inner;
    }
    if (trail.kind === "unresolved") return trail;
    const selected = select(tracer, trail, among).filter((real) => among.has(real));
    if (trail.kind === "keys") return placeAll(inKeyOrder(tracer, trail, selected), trail);
    if (trail.kind !== "intersection") return placeAll(sortTypes(compiler, selected), trail);
    const isIntersection = (real: Type) => compiler.shapeOf(real).kind === "intersection";
    const simple = new Set(selected.filter((real) => !isIntersection(real)));
    const fromParts = simple.size > 0 ? trail.parts.map((part) => walk(part, simple)) : [];
    return tracer.choice([
      ...fromParts,
      placeAll(sortTypes(compiler, selected.filter(isIntersection)), trail),
    ]);
  }

  const options = [walk(hints[0]!, members)];
  isInFirstHint = false;
  options.push(walk(hints[1]!, members));
  const unhinted = sortTypes(compiler, [...new Set([...unplaced].flatMap((entry) => entry.reals))]);
  for (const real of unhinted)
    options.push(walk(tracer.ofType(real), new Set([real])), placeAll([real], tracer.nothing));
  for (const entry of inOrder([...unplaced])) options.push(place(entry, tracer.nothing));
  return tracer.choice(options);
}

/** Whether an alias is still being resolved. The checker names the result of `type A = Exclude<B, null>` `A` too. */
function isPending(tracer: Tracer, trail: Trail): boolean {
  return leavesOf(trail, writtenCoreOf).includes(tracer.pending);
}

/** Whether a hint's alias or tags can be kept. Tags that are brands count only where the copy has them. */
function isKept(tracer: Tracer, { copy }: Source, layer: Trail): boolean {
  const isBranded = (doc: Doc | undefined) =>
    copy !== undefined && doc !== undefined && tracer.brands.of(doc) !== undefined;
  if (layer.kind === "tagged" && layer.role === "rebuilt") return !copy;
  if (layer.kind === "tagged") return layer.role === "inherited" || !isBranded(layer.doc);
  return (
    layer.kind === "alias" && !layer.inCopy && !layer.declaration.nodes.map(tracer.docOf).some(isBranded)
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
