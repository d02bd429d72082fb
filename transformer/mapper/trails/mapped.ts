import type { MappedSyntax } from "../../compiler/port.js";
import { carrying, distribute, docsAlong, withoutKinds } from "./distribute.js";
import { follow, followWritten } from "./follow.js";
import { recallCore } from "./recall.js";
import { isPrimitive } from "./select.js";
import { type Scope, type Trail, type Trails, unresolvedIn } from "./trail.js";

/** The trail of a mapped type. One over `keyof T` goes through unions, lists and primitives as the checker's does. */
export function followMapped(trails: Trails, syntax: MappedSyntax, scope: Scope): Trail {
  const { compiler } = trails;
  const whole = (inner: Scope) => {
    const detail = `${compiler.idOf(syntax.node)} ${[...inner.bindings.keys()]}`;
    return trails.make({ kind: "mapped", syntax, scope: inner }, detail, [...inner.bindings.values()]);
  };
  const broken = unresolvedIn(follow(trails, syntax.keys, scope));
  if (broken) return broken;

  const keys = compiler.syntaxOf(syntax.keys);
  if (keys.kind !== "keyof") return whole(scope);
  const operand = compiler.syntaxOf(keys.operand);
  const parameter = operand.kind === "reference" ? operand.plainName : undefined;
  const source = follow(trails, keys.operand, scope);
  const keepingTags = (from: Trail, result: Trail) =>
    syntax.newName ? result : carrying(trails, docsAlong(trails, from), result);
  if (parameter === undefined || !scope.bindings.has(parameter)) return keepingTags(source, whole(scope));

  return distribute(trails, source, (option) => {
    const inner = trails.bind(scope, [[parameter, option]]);
    const core = recallCore(trails, option);
    const valueAt = (at: number) => templateAt(trails, syntax, inner, trails.key({ name: `${at}` }));
    if (core.kind === "exact" && isPrimitive(compiler, core.known!())) return option;
    if (syntax.newName) return whole(inner);
    if (core.kind === "array") return keepingTags(option, trails.array(valueAt(0)));
    if (core.kind !== "tuple") return keepingTags(option, whole(inner));
    return keepingTags(
      option,
      trails.tuple(core.elements.map(({ rest }, at) => ({ trail: valueAt(at), rest }))),
    );
  });
}

/** The value of a mapped type at one key. */
export function templateAt(trails: Trails, syntax: MappedSyntax, scope: Scope, key: Trail): Trail {
  if (!syntax.template) return trails.lost;
  const value = followWritten(trails, syntax.template, trails.bind(scope, [[syntax.parameter, key]]));
  return syntax.optionality === "remove" ? withoutKinds(trails, value, ["undefined"]) : value;
}
