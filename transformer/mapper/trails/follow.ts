import type { Declaration, Node, TypeSyntax } from "../../compiler/port.js";
import { lazy } from "../../memoize.js";
import { followConditional } from "./conditional.js";
import { carrying, ownDocs, withoutKinds } from "./distribute.js";
import { indexed } from "./indexed.js";
import { withMemberTags } from "./lookup.js";
import { followMapped } from "./mapped.js";
import { recallCore } from "./recall.js";
import { filledTemplate, recased } from "./templates.js";
import {
  coreOf,
  type Element,
  innerOf,
  type Scope,
  type Trail,
  type TrailOf,
  type Trails,
  unresolvedIn,
} from "./trail.js";

/** Limits on type-level programs, which the checker has run already and which need not be run twice. */
const MAX_RECURSION = 3;
const MAX_STEPS = 2000;

/** The trail of a type node that stands on its own: a member's type, a base type, a type argument. */
export function followWritten(trails: Trails, node: Node, scope: Scope): Trail {
  const leaf = trails.compiler.leafTypeAt(node);
  if (leaf) return trails.exact(leaf);
  if (trails.unfolding.length > 0) return follow(trails, node, scope);
  return (
    trails.written.get(scope.id(), node) ?? trails.written.set(scope.id(), node, follow(trails, node, scope))
  );
}

export function follow(trails: Trails, node: Node, given: Scope): Trail {
  const { compiler } = trails;
  const leaf = compiler.leafTypeAt(node);
  if (leaf) return trails.exact(leaf);
  const syntax = compiler.syntaxOf(node);
  const bound = syntax.kind === "reference" && syntax.plainName && given.bindings.get(syntax.plainName);
  if (bound) return bound;
  if (syntax.kind === "infer") return trails.make({ ...syntax }, syntax.name);

  const scope = scopeFor(trails, node, given);
  const isClosed = scope === trails.emptyScope && (given === scope || compiler.inferredIn(node).length === 0);
  if (syntax.kind === "other" || (syntax.kind === "template" && isClosed))
    return unresolvedValue(trails, node) ?? (isClosed ? trails.exact(compiler.typeAt(node)) : trails.lost);

  const trail = followSyntax(trails, syntax, scope);
  if (!isClosed || trail.kind === "unresolved" || (trail.known && syntax.kind === "reference")) return trail;
  if (trail.kind === "lost") return trails.exact(compiler.typeAt(node));
  return { ...trail, known: () => compiler.typeAt(node) };
}

/** `typeof missing` and the like. */
function unresolvedValue(trails: Trails, node: Node): Trail | undefined {
  const { compiler } = trails;
  return compiler.shapeOf(compiler.typeAt(node)).kind === "unresolved" ? unresolved(trails, node) : undefined;
}

function unresolved(trails: Trails, name: Node): Trail {
  return trails.make({ kind: "unresolved", name }, trails.compiler.idOf(name));
}

/** The part of a scope that a node uses, so that what it does not use makes no second trail. */
function scopeFor(trails: Trails, node: Node, scope: Scope): Scope {
  if (scope === trails.emptyScope) return scope;
  const names = trails.compiler.namesIn(node);
  const used: [string, Trail][] = [];
  scope.bindings.forEach((trail, name) => names.has(name) && used.push([name, trail]));
  if (used.length === 0) return trails.emptyScope;
  return used.length === scope.bindings.size ? scope : trails.bind(trails.emptyScope, used);
}

function followSyntax(
  trails: Trails,
  syntax: Exclude<TypeSyntax, { kind: "infer" | "other" }>,
  scope: Scope,
): Trail {
  const inner = (node: Node) => follow(trails, node, scope);
  switch (syntax.kind) {
    case "reference": {
      const declaration = trails.compiler.declarationAt(syntax.name);
      if (!declaration) return unresolved(trails, syntax.name);
      const typeArguments = syntax.typeArguments.map(inner);
      const key = scope === trails.emptyScope ? undefined : recased(trails, declaration, typeArguments[0]);
      return (
        key ?? awaited(trails, declaration, typeArguments[0]) ?? applied(trails, declaration, typeArguments)
      );
    }
    case "union":
      return trails.choice(syntax.parts.map(inner));
    case "intersection":
      return intersect(trails, syntax.parts.map(inner));
    case "array":
      return trails.array(inner(syntax.element));
    case "tuple":
      return trails.tuple(
        syntax.elements.flatMap(({ node, type, spread }) =>
          spread
            ? spreadElements(trails, inner(type))
            : { trail: withMemberTags(trails, node, inner(type), "indexed"), rest: false },
        ),
      );
    case "object": {
      const detail = `${trails.compiler.idOf(syntax.node)} ${[...scope.bindings.keys()]}`;
      return trails.make({ kind: "object", node: syntax.node, scope }, detail, [...scope.bindings.values()]);
    }
    case "mapped":
      return followMapped(trails, syntax, scope);
    case "keyof": {
      const of = inner(syntax.operand);
      return unresolvedIn(of) ?? trails.make({ kind: "keys", of, filters: [] }, "", [of]);
    }
    case "index": {
      const [object, index] = [inner(syntax.object), inner(syntax.index)];
      return unresolvedIn(object) ?? unresolvedIn(index) ?? indexed(trails, object, index);
    }
    case "template":
      return filledTemplate(trails, syntax.texts, syntax.holes.map(inner));
    case "conditional":
      return followConditional(trails, syntax, scope);
  }
}

/** `Awaited<Promise<T>>` is `T`, but gets there through a function's parameters, where no trail leads. */
function awaited(trails: Trails, declaration: Declaration, operand: Trail | undefined): Trail | undefined {
  if (declaration.name !== "Awaited" || declaration.origin !== "library" || !operand) return undefined;
  const core = coreOf(operand);
  const isPromise =
    core.kind === "instance" && core.declaration.origin === "library" && core.declaration.name === "Promise";
  if (!isPromise) return undefined;
  return (
    awaited(trails, declaration, core.typeArguments[0]) ?? applied(trails, declaration, core.typeArguments)
  );
}

function intersect(trails: Trails, parts: readonly Trail[]): Trail {
  const isEmptyObject = (part: Trail) =>
    part.kind === "object" && trails.compiler.bodyOf(part.node).size === 0;
  const others = parts.filter((part) => !isEmptyObject(part));
  const broken = others.map(unresolvedIn).find(Boolean);
  if (broken || others.length === 0) return broken ?? parts[0]!;
  // `T & {}` is how `NonNullable` is spelled.
  const whole = trails.intersection(others);
  return others.length < parts.length ? withoutKinds(trails, whole, ["null", "undefined"]) : whole;
}

function spreadElements(trails: Trails, spread: Trail): readonly Element[] {
  const core = recallCore(trails, spread);
  if (core.kind === "tuple") return core.elements;
  if (core.kind === "infer") return [{ trail: core, rest: true, isWhole: true }];
  return [
    {
      trail: core.kind === "array" ? core.element : core.kind === "unresolved" ? core : trails.lost,
      rest: true,
    },
  ];
}

/** The trail of a named type with some type arguments. */
export function applied(trails: Trails, declaration: Declaration, written: readonly Trail[]): Trail {
  const { compiler } = trails;
  const plain = trails.named.get(declaration);
  if (plain) return plain;
  if (declaration.kind === "other") return trails.lost;
  if (declaration.origin === "library" && /^(Readonly)?Array$/.test(declaration.name)) {
    return trails.array(written[0] ?? trails.lost);
  }
  const id = compiler.idOf(declaration);
  const outer = trails.cached(`around ${id}`, () => trails.scopeAround(declaration.nodes[0]!));
  if (declaration.parameters.length > 0 || outer !== trails.emptyScope) {
    return namedTrail(trails, declaration, withDefaults(trails, declaration, written, outer), outer);
  }
  const trail = {
    ...namedTrail(trails, declaration, [], outer),
    known: () => compiler.declaredType(declaration),
  };
  trails.named.set(declaration, trail);
  return trail;
}

export function withDefaults(
  trails: Trails,
  declaration: Declaration,
  written: readonly Trail[],
  outer: Scope,
): Trail[] {
  const { parameters } = declaration;
  const typeArguments = written.slice(0, parameters.length);
  for (const { fallback } of parameters.slice(written.length)) {
    const scope = trails.bind(
      outer,
      typeArguments.map((trail, at) => [parameters[at]!.name, trail]),
    );
    typeArguments.push(fallback ? follow(trails, fallback, scope) : trails.lost);
  }
  return typeArguments;
}

function namedTrail(
  trails: Trails,
  declaration: Declaration,
  typeArguments: readonly Trail[],
  outer: Scope,
): Trail {
  const scope = lazy(() =>
    trails.bind(
      outer,
      declaration.parameters.map(({ name }, at) => [name, settled(trails, typeArguments[at]!)]),
    ),
  );

  const id = trails.compiler.idOf(declaration);
  if (declaration.kind === "interface" || declaration.kind === "class") {
    return trails.make({ kind: "instance", declaration, typeArguments, scope }, id, typeArguments);
  }
  let body: Trail | undefined;
  const unfoldOnce = () => {
    if (body) return body;
    body = trails.lost; // What an alias finds that needs its own body to have one.
    return (body = unfold(trails, declaration, scope()));
  };
  return trails.make(
    { kind: "alias", declaration, typeArguments, scope, body: unfoldOnce },
    id,
    typeArguments,
  );
}

/**
 * Replaces `NonNullable<NonNullable<X>>` and its like by their result. A generic that hands such a type
 * to itself would otherwise get a longer trail each time, while the checker's type stays the same.
 */
function settled(trails: Trails, trail: Trail): Trail {
  if (trail.kind === "choice" || trail.kind === "intersection") {
    const given = childrenOf(trail);
    const parts = given.map((part) => settled(trails, part));
    return parts.every((part, at) => part === given[at]) ? trail : trails[trail.kind](parts);
  }
  if (trail.kind !== "alias") return trail;
  const repeats = (inner: Trail): boolean =>
    (inner.kind === "alias" && inner.declaration === trail.declaration) || childrenOf(inner).some(repeats);
  if (!/^(union|intersection|conditional|index|reference)$/.test(bodyKind(trails, trail))) return trail;
  if (!trail.typeArguments.some(repeats)) return trail;
  return carrying(trails, ownDocs(trails, trail), settled(trails, trail.body()));
}

function bodyKind({ compiler }: Trails, { declaration }: TrailOf<"alias">): string {
  return declaration.body ? compiler.syntaxOf(declaration.body).kind : "";
}

/** The trails that a type operator was applied to. */
function childrenOf(trail: Trail): readonly Trail[] {
  if (trail.kind === "alias") return trail.typeArguments;
  if (trail.kind === "tagged") return [trail.inner];
  return trail.kind === "choice" ? trail.options : trail.kind === "intersection" ? trail.parts : [];
}

function unfold(trails: Trails, declaration: Declaration, scope: Scope): Trail {
  if (declaration.kind === "enum") return enumBody(trails, declaration);
  const outer = { unfolding: trails.unfolding, steps: trails.steps, isInUnion: trails.isInUnion };
  // An alias without parameters comes out the same whoever asks first, so it starts afresh.
  const isFresh = scope === trails.emptyScope || outer.unfolding.length === 0;
  if (isFresh) [trails.steps, trails.isInUnion] = [0, false];
  else if (++trails.steps > MAX_STEPS) return trails.lost;
  else if (outer.unfolding.filter((other) => other === declaration).length >= MAX_RECURSION)
    return trails.lost;

  trails.unfolding = isFresh ? [declaration] : [...outer.unfolding, declaration];
  try {
    const body = follow(trails, declaration.body!, scope);
    unfoldNested(trails, body);
    return body;
  } finally {
    trails.unfolding = outer.unfolding;
    if (isFresh) [trails.steps, trails.isInUnion] = [outer.steps, outer.isInUnion];
  }
}

/** Recursion has to show while the outer alias is still being unfolded. */
function unfoldNested(trails: Trails, trail: Trail): void {
  if (trail.kind === "choice") trails.mapOptions(trail.options, (option) => unfoldNested(trails, option));
  else if (trail.kind === "intersection") trail.parts.forEach((part) => unfoldNested(trails, part));
  else if (trail.kind === "tagged") unfoldNested(trails, trail.inner);
  else if (trail.kind === "alias" && trail.typeArguments.length > 0) innerOf(trail);
}

function enumBody(trails: Trails, declaration: Declaration): Trail {
  const { compiler } = trails;
  const type = compiler.declaredType(declaration);
  if (compiler.shapeOf(type).kind !== "union") return trails.exact(type);
  return trails.choice(compiler.enumMembers(declaration).map((member) => trails.exact(member)));
}
