import type { ConditionalSyntax, Type } from "../../compiler/port.js";
import { carrying, distribute, docsAlong } from "./distribute.js";
import { follow } from "./follow.js";
import { hasKey } from "./keys.js";
import { lookUp } from "./lookup.js";
import { recallCore } from "./recall.js";
import { isPrimitive } from "./select.js";
import {
  coreOf,
  type Element,
  knownTypes,
  type Scope,
  type Trail,
  type TrailOf,
  type Trails,
  unresolvedIn,
} from "./trail.js";

/**
 * The branches that a conditional type may have taken. One is dropped only when it is sure not to have
 * been; keeping both is safe, since only what matches the checker's result is ever used.
 */
export function followConditional(trails: Trails, syntax: ConditionalSyntax, scope: Scope): Trail {
  const { compiler } = trails;
  const check = follow(trails, syntax.check, scope);
  const checked = compiler.syntaxOf(syntax.check);
  const name = checked.kind === "reference" ? checked.plainName : undefined;
  const parameter = name !== undefined && scope.bindings.has(name) ? name : undefined;
  const withOption = (option: Trail) => (parameter ? trails.bind(scope, [[parameter, option]]) : scope);
  const inferredNames = compiler.inferredIn(syntax.pattern);

  function branchesFor(option: Trail): Trail {
    const atOption = withOption(option);
    // The placeholder keeps a pattern with `infer` in it from passing for a closed type.
    const patternScope = inferredNames.length > 0 ? trails.bind(atOption, [["", trails.lost]]) : atOption;
    const pattern = follow(trails, syntax.pattern, patternScope);
    const broken = unresolvedIn(pattern);
    if (broken) return broken;

    const core = coreOf(option);
    const side = (keep: boolean) =>
      parameter && core.kind === "keys" ? withOption(filtered(trails, core, pattern, keep)) : atOption;
    const verdict = decide(trails, option, pattern);
    const branches: Trail[] = [];
    if (verdict !== false) {
      const inferred = new Map(inferredNames.map((inferredName) => [inferredName, trails.lost]));
      if (inferred.size > 0) infer(trails, option, pattern, inferred);
      const result = follow(
        trails,
        syntax.whenTrue,
        inferred.size > 0 ? trails.bind(side(true), inferred) : side(true),
      );
      const rebuildsList =
        inferred.size > 0 && core.kind === "array" && isList(result) && coreOf(pattern).kind === "array";
      branches.push(rebuildsList ? carrying(trails, docsAlong(trails, option), result) : result);
    }
    if (verdict !== true) branches.push(follow(trails, syntax.whenFalse, side(false)));
    return trails.choice(branches);
  }

  return unresolvedIn(check) ?? (parameter ? distribute(trails, check, branchesFor) : branchesFor(check));
}

function isList(trail: Trail): boolean {
  return coreOf(trail).kind === "array";
}

function filtered(trails: Trails, keys: TrailOf<"keys">, pattern: Trail, keep: boolean): Trail {
  const filters = [...keys.filters, { pattern, keep }];
  return trails.make({ kind: "keys", of: keys.of, filters }, `${keep}`, [keys, pattern]);
}

/** Binds what `infer` takes from an array, a type argument or a member. */
function infer(trails: Trails, source: Trail, given: Trail, inferred: Map<string, Trail>): void {
  const pattern = coreOf(given);
  if (pattern.kind === "infer") return void inferred.set(pattern.name, source);
  const core = recallCore(trails, source);
  if (pattern.kind === "array" && core.kind === "array") {
    infer(trails, core.element, pattern.element, inferred);
  } else if (pattern.kind === "array" && core.kind === "tuple") {
    infer(trails, trails.anyElement(core), pattern.element, inferred);
  } else if (pattern.kind === "tuple" && core.kind === "tuple") {
    inferElements(trails, core.elements, pattern.elements, inferred);
  } else if (
    pattern.kind === "instance" &&
    core.kind === "instance" &&
    plainName(pattern) === plainName(core)
  ) {
    pattern.typeArguments.forEach((inner, at) =>
      infer(trails, core.typeArguments[at] ?? trails.lost, inner, inferred),
    );
  } else if (pattern.kind === "object" && given === pattern) {
    for (const [name, [member]] of trails.compiler.bodyOf(pattern.node).members) {
      const [found, node] = [
        lookUp(trails, source, { name }, "indexed"),
        trails.compiler.typeNodeOf(member!),
      ];
      if (found?.sure && node) infer(trails, found.trail, follow(trails, node, pattern.scope), inferred);
    }
  }
}

/** `[infer Head, ...infer Tail]` and its like, on a tuple of known length. */
function inferElements(
  trails: Trails,
  source: readonly Element[],
  pattern: readonly Element[],
  inferred: Map<string, Trail>,
): void {
  if (source.some(({ rest }) => rest)) return;
  const restAt = pattern.findIndex(({ rest }) => rest);
  pattern.forEach(({ trail, rest }, at) => {
    const element = restAt < 0 || at < restAt ? source[at] : source.at(at - pattern.length);
    if (element && !rest) infer(trails, element.trail, trail, inferred);
  });
}

function plainName({ declaration }: TrailOf<"instance">): unknown {
  return declaration.origin === "library" ? declaration.name.replace(/^Readonly/, "") : declaration;
}

/** Whether `check` extends `pattern`; `undefined` where the checker cannot be asked and the kinds leave it open. */
function decide(trails: Trails, check: Trail, pattern: Trail): boolean | undefined {
  const { compiler } = trails;
  const [left, right] = [coreOf(check), coreOf(pattern)];
  if (right.kind === "infer") return right.constrained ? undefined : true;
  if (left.kind === "key") return hasKey(trails, pattern, left.name);
  if (
    left.kind === "tuple" &&
    right.kind === "tuple" &&
    left.elements.length === 1 &&
    right.elements.length === 1
  ) {
    const [a, b] = [left.elements[0]!, right.elements[0]!];
    if (!a.rest && !b.rest) return decide(trails, a.trail, b.trail);
  }

  const [sources, targets] = [knownTypes(check), knownTypes(pattern)];
  const isOfKind = (kind: string) => (type: Type) => compiler.shapeOf(type).kind === kind;
  if (targets?.some(isOfKind("any")) || targets?.some(isOfKind("unknown"))) return true;
  if (sources?.some(isOfKind("any"))) return undefined;
  if (sources && targets) {
    const fits = (source: Type) => targets.some((target) => compiler.isAssignable(source, target));
    return sources.every((source) => compiler.unionMembers(source).every(fits));
  }

  const [actual, wanted] = [categoryOf(trails, check), categoryOf(trails, pattern)];
  if (actual === undefined) return undefined;
  if (actual !== "primitive" && targets?.some(isOfKind("nonPrimitive"))) return true;
  return wanted !== undefined && wanted !== "object" && wanted !== actual ? false : undefined;
}

/** Kinds of type that do not extend each other. */
function categoryOf(trails: Trails, trail: Trail): string | undefined {
  const { compiler } = trails;
  const members = knownTypes(trail)?.flatMap(compiler.unionMembers);
  if (members?.length && members.every((member) => isPrimitive(compiler, member))) return "primitive";
  const core = recallCore(trails, trail);
  if (core.kind === "array" || core.kind === "tuple") return "list";
  if (core.kind === "object" || core.kind === "mapped") return "object";
  if (core.kind !== "instance") return undefined;
  const name = plainName(core);
  if (name === "Map" || name === "Set" || name === "Promise") return name;
  return core.declaration.origin === "library" || core.declaration.bases.length > 0 ? undefined : "object";
}
