// Mapped, indexed and conditional types. Where the syntax does not decide the result, it is left to the copy.
import type { ConditionalSyntax, MappedSyntax, Node, Type } from "../../compiler/port.js";
import { lazy } from "../../memoize.js";
import { sortTypes } from "../order.js";
import { constrainsScalars, type Doc } from "../tags/doc.js";
import {
  docsAlong,
  hasLostTags,
  hasNullableTag,
  hasSwallowedLiteral,
  indexSignatures,
  lookUp,
  orUndefined,
  ownDocs,
  templateAt,
} from "./lookup.js";
import { hiddenIn, withHidden } from "./hidden.js";
import { withoutRequiredList } from "./required.js";
import type { Trails } from "./store.js";
import {
  coreOf,
  isList,
  leavesOf,
  operandsOf,
  type Scope,
  type Trail,
  unresolvedIn,
  writtenCoreOf,
} from "./trail.js";

/** As in the checker, a mapped type over `keyof T` maps each member of a union, and leaves a primitive alone. */
export function followMapped(trails: Trails, syntax: MappedSyntax, scope: Scope): Trail {
  const { compiler } = trails;
  const whole = (inner: Scope) => {
    const detail = `${compiler.idOf(syntax.node)} ${[...inner.bindings.keys()]}`;
    return trails.make({ kind: "mapped", syntax, scope: inner }, detail, [...inner.bindings.values()]);
  };
  const broken = unresolvedIn(trails.follow(syntax.keys, scope));
  const keys = compiler.syntaxOf(syntax.keys);
  if (broken || keys.kind !== "keyof") return broken ?? whole(scope);

  const keepingTags = (from: Trail, result: Trail) => {
    const docs = syntax.newName ? [] : docsAlong(trails, from);
    return trails.carrying(
      docs.map((doc) => withoutRequiredList(trails, doc)),
      result,
      "rebuilt",
    );
  };
  const source = trails.follow(keys.operand, scope);
  const parameter = parameterAt(trails, keys.operand, scope);
  if (parameter === undefined) return keepingTags(source, whole(scope));

  const mapOne = (option: Trail): Trail => {
    const inner = trails.bind(scope, [[parameter, option]]);
    const core = writtenCoreOf(option);
    const valueAt = (at: number) => templateAt(trails, syntax, inner, trails.key(`${at}`));
    // The compiler multiplies out `(A | B) & C`, and maps each of its members.
    const mayBeUnion = (part: Trail) =>
      leavesOf(part, writtenCoreOf).length > 1 || part.isLoose || writtenCoreOf(part).kind === "derived";
    const isComputed = core.kind === "derived" || (core.kind === "mirrored" && core.override !== undefined);
    if (isComputed || (core.kind === "intersection" && core.parts.some(mayBeUnion)))
      return trails.derived(whole(inner).id, [option], () => whole(inner));
    if (core.kind === "extra" || core.kind === "keys" || core.kind === "key") return option;
    if (core.kind === "exact" && !trails.isKnownAs(core, "any", "unknown", "nonPrimitive")) return option;
    if (syntax.newName || !isList(core)) return keepingTags(option, whole(inner));
    if (core.kind === "array") return keepingTags(option, trails.array(valueAt(0)));
    return keepingTags(
      option,
      trails.tuple(core.elements.map(({ rest }, at) => ({ trail: valueAt(at), rest }))),
    );
  };
  return distribute(trails, source, mapOne);
}

/** The trail of `Object[Index]`. */
export function followIndex(trails: Trails, object: Trail, index: Trail): Trail {
  const { compiler } = trails;
  // Opening a lazy object would open the copy, which the result may not need, as in `(typeof NAMES)[number]`.
  if (object.kind === "lazy") return trails.derived("index", [object, index]);
  const anyValue = () => indexSignatures(trails, object).map(({ value }) => value);
  const atKey = (name: string) => {
    const member = lookUp(trails, object, name, "indexed")?.trail;
    return member && trails.carrying(docsOnEveryValue(trails, object), member);
  };
  const atLeaf = (leaf: Trail): (Trail | undefined)[] => {
    if (leaf.kind !== "exact") return [leaf.kind === "key" ? atKey(leaf.name) : undefined];
    return sortTypes(compiler, compiler.unionMembers(leaf.known!())).flatMap((type) => {
      const shape = compiler.shapeOf(type);
      if (shape.kind === "literal") return atKey(`${shape.value}`);
      const isElement = shape.kind === "number" && isList(writtenCoreOf(object));
      return isElement || (shape.kind === "string" && anyValue().length === 1)
        ? anyValue().map((value) => orUndefined(trails, value))
        : undefined;
    });
  };
  const broken = unresolvedIn(object) ?? unresolvedIn(index);
  // The tags of a member or an alias may be meant for what is taken out of it, as in `Shape[Key]["output"]`.
  const isTagged = (object.kind === "choice" ? object.options : [object]).some(
    (it) => it.kind === "tagged" || (it.kind === "alias" && docsAlong(trails, it).some(constrainsScalars)),
  );
  const values =
    broken || isTagged || hasLostTags(object) ? [broken] : leavesOf(index, writtenCoreOf).flatMap(atLeaf);
  return values.every((value) => value !== undefined)
    ? trails.choice(values)
    : trails.derived("index", [object, index]);
}

/** The constraints of an object's string index signature, to which the compiler holds its declared members too. */
function docsOnEveryValue(trails: Trails, object: Trail): readonly Doc[] {
  const core = writtenCoreOf(object);
  if (core.kind !== "object" && core.kind !== "instance") return [];
  return trails.cached(`on every value ${core.id}`, () => {
    const index = indexSignatures(trails, core).find(
      ({ key }) => key?.kind === "exact" && trails.isKnownAs(key, "string"),
    );
    return index ? docsAlong(trails, index.value).filter((doc) => !doc.flags.has("nullable")) : [];
  });
}

/** A conditional type is followed only where the checker can be asked about two concrete types. */
export function followConditional(trails: Trails, syntax: ConditionalSyntax, scope: Scope): Trail {
  const { compiler } = trails;
  const check = trails.follow(syntax.check, scope);
  const parameter = parameterAt(trails, syntax.check, scope);
  const infers = compiler.inferredIn(syntax.pattern).length > 0;
  const pattern = infers ? trails.unknown : trails.follow(syntax.pattern, scope);
  const ignoresIt = (branch: Node) => !compiler.namesIn(branch).has(parameter!);
  const isIgnored = () => ignoresIt(syntax.whenTrue) && ignoresIt(syntax.whenFalse);
  const losesMembers = lazy(
    () => parameter !== undefined && !isIgnored() && hasSwallowedLiteral(trails, check),
  );
  let isCertain = true;

  const branchesFor = (option: Trail): Trail => {
    const verdict = verdictOn(trails, option, pattern, parameter !== undefined);
    const inner = parameter ? trails.bind(scope, [[parameter, option]]) : scope;
    const taken = [verdict !== false && syntax.whenTrue, verdict !== true && syntax.whenFalse];
    const result = trails.choice(taken.flatMap((branch) => (branch ? trails.follow(branch, inner) : [])));
    const keepsOrDrops = result.id === option.id || result.id === trails.nothing.id;
    // Each branch is taken by some members of the option. Which ones matters only to a branch that mentions them.
    const isSplit = verdict === "both" && isIgnored();
    // The checker may have no such member: an `undefined` that is only possible, or a swallowed literal.
    const mayBeAbsent = () => trails.isKnownAs(coreOf(option), "undefined") || losesMembers();
    isCertain &&=
      (typeof verdict === "boolean" || isSplit) &&
      (keepsOrDrops || !(mayBeAbsent() || mayRebuild(trails, option, result)));
    return result;
  };
  /** A union whose members all take a branch that keeps or ignores them need not be taken apart. */
  const staysWhole = (union: Trail) => {
    const verdict = union.known && verdictOn(trails, union, pattern, true);
    const branch = verdict === true ? syntax.whenTrue : syntax.whenFalse;
    if (verdict === "both") return isIgnored();
    return verdict !== undefined && (parameterAt(trails, branch, scope) === parameter || ignoresIt(branch));
  };
  const needsSplit = (part: Trail) => writtenCoreOf(part).kind === "choice" && !staysWhole(part);
  const result = () => (parameter ? distribute(trails, check, branchesFor, needsSplit) : branchesFor(check));
  const asked = knownTypes(trails, pattern) && knownTypes(trails, check) && result();
  if (asked && isCertain) return asked;
  const derived = trails.derived(compiler.idOf(syntax.pattern), [...scope.bindings.values()]);
  return unresolvedIn(check) ?? unresolvedIn(pattern) ?? withHidden(trails, hiddenIn(trails, check), derived);
}

/** Whether `result` may be a list that is built from a constrained one, and so inherits its constraints in the copy. */
function mayRebuild(trails: Trails, source: Trail, result: Trail): boolean {
  const { annotationsOf, intersectionParts, isKind } = trails.compiler;
  const holdsList = (type: Type) => intersectionParts(type).some((part) => isKind(part, "array", "tuple"));
  const isConstrained = (type: Type) => annotationsOf(type).length + docsAlong(trails, source).length > 0;
  const lists = result.kind === "array" ? knownTypes(trails, source)?.filter(holdsList) : undefined;
  return lists?.some(isConstrained) ?? false;
}

/**
 * Whether `source` extends `target`; "both" if only some of its members do. A trail may hold an `undefined` that
 * the real type lacks, so there is no verdict if that `undefined` would decide it.
 */
function verdictOn(
  trails: Trails,
  source: Trail,
  target: Trail,
  isDistributed: boolean,
): boolean | "both" | undefined {
  const { compiler } = trails;
  const [members, targets] = [
    knownTypes(trails, source)?.flatMap(compiler.unionMembers),
    knownTypes(trails, target),
  ];
  if (!members || !targets || members.some((type) => compiler.shapeOf(type).kind === "any")) return undefined;
  const fits = (member: Type) => targets.some((type) => compiler.isAssignable(member, type));
  const misfits = members.filter((member) => !fits(member));
  if (isDistributed) return misfits.length === 0 ? true : misfits.length === members.length ? false : "both";
  const isUndefined = (member: Type) => compiler.isKind(member, "undefined");
  if (!misfits.every(isUndefined)) return false;
  return members.some(isUndefined) ? undefined : true;
}

/** The checker's types for the members of a trail, if all of them are known. */
function knownTypes(trails: Trails, trail: Trail): readonly Type[] | undefined {
  if (trail.known && !trail.isLoose) return hasNullableTag(trails, trail) ? undefined : [trail.known()];
  const isOpaque =
    trail.kind !== "choice" && (trail.kind === "intersection" || operandsOf(trail).length === 0);
  if (isOpaque || hasNullableTag(trails, trail)) return undefined;
  const types = operandsOf(trail).map((inner) => knownTypes(trails, inner));
  return types.every((it) => it !== undefined) ? types.flat() : undefined;
}

/** The type parameter that a node is, if it is a bare one. */
function parameterAt({ compiler }: Trails, node: Node, scope: Scope): string | undefined {
  const syntax = compiler.syntaxOf(node);
  const name = syntax.kind === "reference" ? syntax.plainName : undefined;
  return name !== undefined && scope.bindings.has(name) ? name : undefined;
}

/**
 * Replaces each member of a union by what `change` gives. A member keeps the constraints of the aliases
 * around it, and an alias in which nothing changed stays whole.
 */
export function distribute(
  trails: Trails,
  trail: Trail,
  change: (option: Trail) => Trail,
  isUnion: (part: Trail) => boolean = (part) => writtenCoreOf(part).kind === "choice",
): Trail {
  const visit = (current: Trail, docs: readonly Doc[]): Trail | undefined => {
    const option = trails.carrying(docs, current);
    if (!isUnion(current)) {
      const result = change(option);
      return result.id === option.id ? undefined : result;
    }
    const parts = operandsOf(current);
    const inside = [...docs, ...ownDocs(trails, current)];
    const results = parts.map((part) => visit(part, inside));
    if (results.every((result) => result === undefined)) return undefined;
    return trails.choice(results.map((result, at) => result ?? trails.carrying(inside, parts[at]!)));
  };
  return visit(trail, []) ?? trail;
}
