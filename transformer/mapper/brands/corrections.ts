// Decides, for each place where values meet, whether the copy's type is true of all of them.
import {
  type Copy,
  type Correction,
  isFromLibrary,
  type Meeting,
  type Node,
  type Type,
  type Write,
} from "../../compiler/port.js";
import type { Constraint } from "../tags/doc.js";
import { opensObject } from "../tags/travel.js";
import { sourceOf } from "../trails/shortlist.js";
import { dataIn, piecesOf } from "./pairing.js";
import { PRESENT, type Proofs } from "./proofs.js";
import { chain, toElement, toResult, type TypeStep } from "./steps.js";

/** The copy under review, and the means to compare its types. */
interface Review {
  copy: Copy;
  proofs: Proofs;
}

type Finding = [Node, Correction];

/** The corrections that `copy` still needs at a meeting. */
export function correctionsAt(review: Review, meeting: Meeting): Finding[] {
  const { copy, proofs } = review;
  const { node } = meeting;
  if (meeting.kind === "union") return inUnion(review, meeting);
  if (meeting.kind === "injection") {
    const unproven = copy
      .inferredArguments(node)
      .filter((it) => lostFrom(review, it.value, it.expected).length > 0);
    return unproven.map(({ value }) => [value, "unproven"]);
  }
  const type = copy.typeOfValue(node);
  if (!type) return [];
  if (meeting.kind === "spread" || meeting.kind === "rest") {
    const lost = meeting.kind === "spread" ? lostByGrowing(review, type) : lostInRest(review, type);
    return lost.length > 0 ? [[node, "reshaped"]] : [];
  }
  if (proofs.allIn(type).length === 0) return meeting.kind === "call" ? inWideningCall(review, node) : [];
  const drop = (lost: readonly Constraint[]): Finding[] =>
    proofs.hasAny(type, lost) ? [[node, "unproven"]] : [];
  if (meeting.kind === "variable") return drop(meeting.writes.flatMap((it) => lostBy(review, it, type)));
  if (meeting.kind === "overwrite") return drop(lostByOverwriting(review, meeting, type));
  return drop(lostInCall(review, node, type));
}

/** The constraints of `target` that the value of an expression may break. */
function lostFrom({ copy, proofs }: Review, expression: Node, target: Type): readonly Constraint[] {
  const lost = proofs.unproven(copy.typeOfValue(expression), target);
  const literal = lost.length > 0 ? copy.literalAt(expression) : undefined;
  return literal ? proofs.brokenBy(literal.value, target) : lost;
}

/** The constraints on a list or an object as a whole, and not on what it holds. */
function onWhole({ copy, proofs }: Review, type: Type): Constraint[] {
  const all = copy.compiler.valuesOf(type).flatMap(proofs.constraintsOn);
  return all.filter((constraint) => constraint !== PRESENT && !opensObject(constraint));
}

const KEPT_BY_GROWING = ["minItems", "minProperties", "required"];
const KEPT_BY_SHRINKING = ["maxItems", "maxProperties", "uniqueItems", "items", "propertyNames"];

function lostByGrowing(review: Review, type: Type): Constraint[] {
  return onWhole(review, type).filter(({ keyword }) => !KEPT_BY_GROWING.includes(keyword));
}

/** Of the constraints on a whole object, its rest keeps only a `@required` whose members are still there. */
function lostInRest(review: Review, rest: Type): Constraint[] {
  const isKept = ({ keyword, value }: Constraint) =>
    keyword === "required" &&
    (value as string[]).every((name) => review.copy.compiler.hasProperty(rest, name));
  return onWhole(review, rest).filter((constraint) => !isKept(constraint));
}

/** The constraints of the members that `{ ...object, [key]: value }` or `{ ...object, ...record }` may replace. */
function lostByOverwriting(
  review: Review,
  { key, value, earlier }: Meeting & { kind: "overwrite" },
  object: Type,
): readonly Constraint[] {
  const { copy, proofs } = review;
  const { compiler } = copy;
  const typesAt = (node: Node) => [copy.typeOfValue(node) ?? []].flat().flatMap(compiler.valuesOf);
  const isSetEarlier = (name: string) =>
    earlier.some((it) =>
      typeof it === "string" ? it === name : typesAt(it).some((type) => compiler.hasProperty(type, name)),
    );
  const replacedAt = (keys: readonly Type[]) =>
    compiler
      .valuesOf(object)
      .flatMap(compiler.membersOf)
      .filter(({ name }) => keys.some((it) => mayBeKey(copy, it, name)) && isSetEarlier(name));

  // The checker itself tracks a member that it knows by name.
  if (key) {
    const keys = typesAt(key);
    const isNamed = keys.length === 1 && compiler.isKind(keys[0]!, "literal");
    return isNamed ? [] : replacedAt(keys).flatMap(({ type }) => lostFrom(review, value, type));
  }
  return typesAt(value).flatMap((spread) =>
    compiler.indexesOf(spread).flatMap((index) =>
      replacedAt([index.key])
        .filter(({ name }) => !compiler.hasProperty(spread, name))
        .flatMap(({ type }) => proofs.unproven(index.value, type)),
    ),
  );
}

function mayBeKey(copy: Copy, key: Type, name: string): boolean {
  const shape = copy.compiler.shapeOf(piecesOf(copy, key)[0] ?? key);
  if (shape.kind === "literal") return `${shape.value}` === name;
  if (shape.kind === "template")
    return name.startsWith(shape.texts[0]!) && name.endsWith(shape.texts.at(-1)!);
  return shape.kind === "number" ? `${Number(name)}` === name : shape.kind !== "symbol";
}

/** The constraints that a write may break. `variable` is the type of the variable where it is read. */
function lostBy(review: Review, { kind, target, value }: Write, variable: Type): readonly Constraint[] {
  const { copy, proofs } = review;
  if (kind === "store") {
    const argument = copy.inferredArguments(target).find((it) => it.value === value);
    if (!argument) return [];
    // After `const list = []`, the list takes anything, and its type grows with what it is given.
    const isEvolving = copy.compiler.isKind(argument.expected, "any");
    const expected = isEvolving ? toElement(copy.compiler, variable) : [argument.expected];
    return expected.flatMap((type) => lostFrom(review, argument.value, type));
  }
  const type = copy.typeOfValue(target);
  if (!type) return [];
  if (kind === "assign") return value ? lostFrom(review, value, type) : proofs.allIn(type);
  if (kind === "lend") {
    const parameter = copy.typeOfValue(value!);
    const isList = (it: Type | undefined) => it !== undefined && toElement(copy.compiler, it).length > 0;
    const lent = isList(type) && !isList(parameter) ? toElement(copy.compiler, type) : [type];
    return lent.flatMap((it) => proofs.unproven(parameter, it));
  }
  if (kind === "grow") return lostByGrowing(review, type);
  if (kind === "shrink")
    return [PRESENT, ...onWhole(review, type).filter(({ keyword }) => !KEPT_BY_SHRINKING.includes(keyword))];
  const merged = copy.typeOfValue(value!);
  if (!merged || copy.compiler.isKind(merged, "any")) return proofs.allIn(type);
  const inMembers = copy.compiler.valuesOf(merged).flatMap((it) => proofs.unprovenInMembers(it, type));
  return [...lostByGrowing(review, type), ...inMembers];
}

function lostInCall(review: Review, call: Node, result: Type): Constraint[] {
  const given = review.copy.inferredArguments(call).filter(({ shapesResult }) => shapesResult);
  const lost = given.flatMap(({ value, expected }) => lostFrom(review, value, expected));
  return [...lost, ...lostByMerging(review, call, result)];
}

/** A generic `{ ...a, ...b }` has the type `A & B`, which gives the tags of both to a member that only one sets. */
function lostByMerging(review: Review, call: Node, result: Type): Constraint[] {
  const { copy, proofs } = review;
  const { compiler } = copy;
  const mergesArguments = (type: Type) => {
    const parts = piecesOf(copy, type).filter(
      (it) => compiler.isKind(it, "unbound") || compiler.hasProperties(it),
    );
    return parts.length > 1 && parts.some((it) => compiler.isKind(it, "unbound"));
  };
  const generic = copy.genericResultOf(call);
  if (!generic || !proofs.typesIn(generic).some(mergesArguments)) return [];

  const given = copy.inferredArguments(call).map(({ value }) => copy.typeOfValue(value));
  return proofs.typesIn(result).flatMap((object) => {
    const pieces = piecesOf(copy, object);
    // Of two arguments of one type, `A & A` leaves just `A`.
    const isMerged = pieces.length > 1 || given.filter((it) => it === object).length > 1;
    if (!isMerged || !pieces.every((piece) => compiler.isKind(piece, "object"))) return [];
    return [
      ...lostByGrowing(review, object),
      ...pieces.flatMap((it) => proofs.unprovenInMembers(it, object)),
    ];
  });
}

/** In `orElse(limit, 20)`, the `20` widens the type argument to `number`, which has lost the tags of `limit`. */
function inWideningCall({ copy, proofs }: Review, call: Node): Finding[] {
  const { valuesOf } = copy.compiler;
  const given = copy.inferredArguments(call).filter(({ shapesResult }) => shapesResult);
  return given.flatMap(({ value, expected }): Finding[] => {
    const others = given.filter((it) => it.value !== value && valuesOf(it.expected).includes(expected));
    const tagged = others
      .flatMap((it) => copy.typeOfValue(it.value) ?? [])
      .filter((it) => proofs.allIn(it).length > 0);
    const literal = tagged.length > 0 ? copy.literalAt(value) : undefined;
    if (!literal) return [];
    const fits = tagged.some((type) => proofs.brokenBy(literal.value, type).length === 0);
    return [fits ? [value, "covered"] : [call, "unproven"]];
  });
}

const TO_UNION: Record<(Meeting & { kind: "union" })["of"], TypeStep> = {
  value: chain(),
  element: toElement,
  result: toResult,
  yield: chain(toResult, (compiler, generator) => compiler.typeArgumentsOf(generator).slice(0, 1)),
};

/** Corrects each operand whose values the union of all of them would refuse. */
function inUnion(review: Review, { node, operands, of }: Meeting & { kind: "union" }): Finding[] {
  const { copy, proofs } = review;
  const { compiler } = copy;
  const awaited = (type: Type) =>
    of === "result" && isFromLibrary(compiler.declarationOf(type), "Promise")
      ? compiler.typeArgumentsOf(type)[0]!
      : type;
  const typed = operands.flatMap((operand) => {
    const type = copy.typeOfValue(operand);
    return type ? { operand, type: awaited(type) } : [];
  });
  const tagged = typed
    .flatMap(({ type }) => dataIn(compiler, type))
    .filter((it) => proofs.allIn(it).length > 0);
  const whole = tagged.length > 0 ? copy.typeOfValue(node) : undefined;
  if (!whole || (of === "element" && compiler.isKind(whole, "tuple"))) return [];
  const [inside = whole] = TO_UNION[of](compiler, whole);
  const union = awaited(inside);

  /** Whether two types have one shape and the same constraints. The checker keeps whichever it saw first. */
  const areTwins = (a: Type, b: Type) =>
    sourceOf(compiler, a) !== sourceOf(compiler, b) &&
    [a, b].every((it) => sourceOf(compiler, it)) &&
    proves(a, b) &&
    proves(b, a);
  const proves = (a: Type, b: Type) => compiler.isAssignable(a, b) && proofs.unproven(a, b).length === 0;

  return typed.flatMap(({ operand, type }, at): Finding[] => {
    const tried = copy.corrections.get(operand);
    const covered = tried === "covered" ? copy.literalAt(operand) : undefined;
    if (covered) return proofs.brokenBy(covered.value, union).length > 0 ? [[operand, "unproven"]] : [];
    const literal = tried || compiler.isKind(type, "null") ? undefined : copy.literalAt(operand);
    const holders = literal ? tagged.filter((it) => compiler.isAssignable(type, it)) : [];
    // Left alone, the `20` of `limit ?? 20` would widen to `number`, and take the tags of `limit` with it.
    if (holders.length > 0 && typeof literal!.value !== "object")
      return typeof literal!.value === "boolean" ? [] : [[operand, "exact"]];
    const isSwallowed = (holder: Type) => !compiler.valuesOf(union).includes(holder);
    if (holders.some((it) => isSwallowed(it) && proofs.brokenBy(literal!.value, it).length === 0))
      return [[operand, "covered"]];

    const lost = literal ? proofs.brokenBy(literal.value, union) : proofs.unproven(type, union);
    if (lost.length > 0) return [[operand, tried ? "unproven" : "apart"]];
    const earlier = typed.slice(0, Math.min(at, MAX_TWINS)).flatMap((it) => dataIn(compiler, it.type));
    const isTwin = dataIn(compiler, type).some(
      (it) => tagged.includes(it) && earlier.some((other) => areTwins(it, other)),
    );
    return isTwin && !tried ? [[operand, "apart"]] : [];
  });
}

/** Only this many operands are searched for twins, since a long list would take quadratic time. */
const MAX_TWINS = 8;
