import type { ConditionalSyntax } from "../../compiler/port.js";
import { decide, plainName } from "./decide.js";
import { carrying, distribute, docsAlong } from "./distribute.js";
import { follow } from "./follow.js";
import { indexSignatures } from "./indexed.js";
import { lookUp } from "./lookup.js";
import { recallCore } from "./recall.js";
import {
  containersOf,
  coreOf,
  type Element,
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
  } else if (pattern.kind === "mapped" && core.kind !== "array" && core.kind !== "tuple") {
    const [wanted] = indexSignatures(trails, pattern);
    const values = indexSignatures(trails, core).map(({ value }) => value);
    if (wanted && values.length > 0) infer(trails, trails.choice(values), wanted.value, inferred);
  } else if (
    (pattern.kind === "object" || pattern.kind === "instance") &&
    given === pattern &&
    !pattern.known
  ) {
    const { containers, scope } = containersOf(pattern);
    for (const [name, [member]] of containers.flatMap((container) => [
      ...trails.compiler.bodyOf(container).members,
    ])) {
      const node = trails.compiler.typeNodeOf(member!);
      const found = node && lookUp(trails, source, { name }, "indexed");
      const written = found?.sure ? follow(trails, node!, scope) : undefined;
      // An interface may hold itself, so it is entered one level only.
      if (written && (pattern.kind === "object" || coreOf(written).kind === "infer"))
        infer(trails, found!.trail, written, inferred);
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
  pattern.forEach(({ trail, rest, isWhole }, at) => {
    if (isWhole)
      return infer(
        trails,
        trails.tuple(source.slice(at, source.length - (pattern.length - 1 - at))),
        trail,
        inferred,
      );
    const element = restAt < 0 || at < restAt ? source[at] : source.at(at - pattern.length);
    if (element && !rest) infer(trails, element.trail, trail, inferred);
  });
}
