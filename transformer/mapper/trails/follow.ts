import type { Node, TypeSyntax } from "../../compiler/port.js";
import { lossOf, withWarning } from "../brands/warnings.js";
import { type Doc, emptyDoc } from "../tags/doc.js";
import { isAboutElements, lengthsWith } from "../tags/travel.js";
import { withHiddenKeys, withHiddenFillings } from "./hidden.js";
import { docsAlong, ownDocs, withMemberTags } from "./lookup.js";
import { trailOfNamed } from "./named.js";
import { distribute, followConditional, followIndex, followMapped } from "./operators.js";
import { isPrimitive } from "./select.js";
import type { Trails } from "./store.js";
import {
  type InCopy,
  leavesOf,
  type Scope,
  type Trail,
  type TrailOf,
  unresolvedIn,
  writtenCoreOf,
} from "./trail.js";

/** The trail of a type node, with its type parameters filled in from `given`. */
export function follow(trails: Trails, node: Node, given: Scope): Trail {
  const { compiler, written } = trails;
  const leaf = compiler.leafTypeAt(node);
  if (leaf) return trails.exact(leaf);
  const syntax = compiler.syntaxOf(node);
  const bound = syntax.kind === "reference" && syntax.plainName && given.bindings.get(syntax.plainName);
  if (bound) return bound;
  if (syntax.kind === "this") return trails.unknown;

  const scope = scopeFor(trails, node, given);
  const known = written.get(scope.id(), node);
  if (known) return known;
  written.set(scope.id(), node, trails.unknown); // `interface A { x: A["x"] }` is an error, but must not be a crash.
  const trail = followSyntax(trails, node, syntax, scope);
  const hasOneType = scope === trails.emptyScope && !(trail.isLoose && compiler.namesIn(node).has("this"));
  const isDone = !hasOneType || trail.kind === "unresolved" || (trail.known && syntax.kind === "reference");
  return written.set(scope.id(), node, isDone ? trail : withKnownType(trails, node, trail));
}

/** A node with no type parameter in it has one type in each program, so its trail can look both up. */
function withKnownType(trails: Trails, node: Node, trail: Trail): Trail {
  const known = () => trails.compiler.typeAt(node);
  const inCopy: InCopy = {
    origins: [node],
    find: (copy) => ({ real: known(), branded: copy.typesAt(node) }),
  };
  if (trail.kind === "exact") return trail;
  if (trail.kind === "alias" && !trail.isLoose && !trail.known) {
    const body = trails.later(() => trails.complete(known(), trail.body(), inCopy, ownDocs(trails, trail)));
    return { ...trail, body, known, inCopy };
  }
  if (!trail.known && !trails.needsCopy(trail, known)) return { ...trail, known, inCopy };
  const body = trails.later(() => trails.complete(known(), trail, inCopy));
  const lazy = trails.make({ kind: "lazy", body, hint: trail }, trails.compiler.idOf(node));
  return { ...lazy, known, inCopy, unread: trail.unread };
}

/** The bindings that a node uses. The others would only split the cache. */
function scopeFor(trails: Trails, node: Node, scope: Scope): Scope {
  if (scope === trails.emptyScope) return scope;
  const names = trails.compiler.namesIn(node);
  const used: [string, Trail][] = [];
  scope.bindings.forEach((trail, name) => names.has(name) && used.push([name, trail]));
  if (used.length === 0) return trails.emptyScope;
  return used.length === scope.bindings.size ? scope : trails.bind(trails.emptyScope, used);
}

function followSyntax(trails: Trails, node: Node, syntax: TypeSyntax, scope: Scope): Trail {
  const { compiler } = trails;
  const inner = (part: Node) => follow(trails, part, scope);
  const unresolved = (name: Node) => trails.make({ kind: "unresolved", name }, compiler.idOf(name));
  const isGenericUse = (part: Node) => {
    const written = compiler.syntaxOf(part);
    if (written.kind !== "reference" || written.typeArguments.length === 0) return false;
    return scope !== trails.emptyScope && compiler.declarationAt(written.name)?.origin !== "library";
  };
  switch (syntax.kind) {
    case "reference": {
      const declaration = compiler.declarationAt(syntax.name);
      if (!declaration) return unresolved(syntax.name);
      const isEnumMember = declaration.kind === "other" && compiler.enumMemberNodeOf(compiler.typeAt(node));
      return isEnumMember
        ? trails.exact(compiler.typeAt(node))
        : trailOfNamed(trails, declaration, syntax.typeArguments.map(inner));
    }
    case "union":
      return trails.choice(syntax.parts.map((part) => withComment(trails, part, inner(part))));
    case "intersection": {
      const parts = syntax.parts.map(inner);
      // `T & {}` is how `NonNullable` is spelled.
      const others = parts.filter((part) => part.kind !== "object" || compiler.bodyOf(part.node).size > 0);
      const whole = parts.map(unresolvedIn).find(Boolean) ?? trails.intersection(parts);
      const isPlain = whole.kind === "intersection" && others.length > 0 && !trails.needsCopy(whole);
      if (!isPlain || others.length === parts.length || keepsEmptyPart(trails, node, scope)) return whole;
      return distribute(trails, trails.intersection(others), (option) =>
        trails.isKnownAs(writtenCoreOf(option), "null", "undefined") ? trails.nothing : option,
      );
    }
    case "array":
      return trails.array(inner(syntax.element));
    case "tuple": {
      const parts = syntax.elements.map(({ node, type }) =>
        withMemberTags(trails, node, inner(type), "indexed"),
      );
      const runs = syntax.elements.map(({ spread }, at) =>
        spread ? elementsOf(trails, parts[at]!) : [{ trail: parts[at]!, rest: false }],
      );
      const elements = runs.flat();
      const docs = syntax.elements.flatMap(({ spread }, at) => {
        if (!spread) return [];
        const others = runs.filter((_, other) => other !== at).flat();
        return docsAlong(trails, parts[at]!).map((doc) => spreadInto(trails, doc, others));
      });
      return trails.carrying(docs, trails.tuple(elements));
    }
    case "object": {
      const detail = `${compiler.idOf(syntax.node)} ${[...scope.bindings.keys()]}`;
      return trails.make({ kind: "object", node: syntax.node, scope }, detail, [...scope.bindings.values()]);
    }
    case "keyof": {
      const of = inner(syntax.operand);
      return unresolvedIn(of) ?? withHiddenKeys(trails, of, trails.make({ kind: "keys", of }, "", [of]));
    }
    case "mapped":
      return followMapped(trails, syntax, scope);
    case "index":
      return followIndex(trails, inner(syntax.object), inner(syntax.index));
    case "conditional":
      return followConditional(trails, syntax, scope);
    default: {
      const type = compiler.typeAt(node);
      if (compiler.shapeOf(type).kind === "unresolved") return unresolved(node);
      const derived = trails.derived(compiler.idOf(node), [...scope.bindings.values()], () =>
        scope === trails.emptyScope ? trails.ofType(type) : trails.nothing,
      );
      if (syntax.kind !== "template") return derived;
      // Old compilers drop a placeholder's brand, so its tags are found by syntax. A generic is too slow to follow.
      const holes = syntax.holes.map((hole) => (isGenericUse(hole) ? trails.unknown : inner(hole)));
      const [lost] = holes.flatMap((hole) => textDocs(trails, hole));
      return lost
        ? withWarning(trails, derived, "inTemplate", lost)
        : withHiddenFillings(trails, syntax.texts, holes, derived);
    }
  }
}

/** The elements that `...spread` adds to a tuple. */
function elementsOf(trails: Trails, spread: Trail): TrailOf<"tuple">["elements"] {
  const list = writtenCoreOf(spread);
  if (list.kind === "tuple") return list.elements;
  return [
    { trail: list.kind === "array" ? list.element : (unresolvedIn(list) ?? trails.unknown), rest: true },
  ];
}

/** What the doc of a list says of a tuple that holds that list and `others`. Only its lengths can be stated. */
export function spreadInto(trails: Trails, doc: Doc, others: readonly { rest: boolean }[]): Doc {
  if (others.length === 0) return doc;
  const fixed = others.filter(({ rest }) => !rest).length;
  const isOpen = fixed < others.length;
  return trails.cached(`spread ${trails.compiler.idOf(doc)} ${fixed} ${isOpen}`, (): Doc => {
    const constraints = lengthsWith(doc, fixed).filter(({ keyword }) => !isOpen || keyword === "minItems");
    const lost = doc.constraints.find((it) => isAboutElements(it) || (isOpen && it.keyword === "maxItems"));
    const problems = lost ? [{ ...lossOf("inTuple"), place: lost.place }] : [];
    return { ...emptyDoc(doc.node, doc.faultLevel), constraints, problems };
  });
}

/** Keeps the comment on a literal in a union, which describes that one value. */
function withComment(trails: Trails, node: Node, trail: Trail): Trail {
  const comment = trail.kind === "exact" ? trails.docOf(node) : undefined;
  if (!comment) return trail;
  return {
    ...trails.make({ kind: "exact", comment }, `at ${trails.compiler.idOf(node)}`),
    known: trail.known,
  };
}

/** The checker leaves a written `string & {}` as it is, so that editors still offer the literals beside it. */
function keepsEmptyPart({ compiler, emptyScope }: Trails, node: Node, scope: Scope): boolean {
  const pieces = scope === emptyScope ? compiler.intersectionParts(compiler.typeAt(node)) : [];
  return pieces.length === 2 && isPrimitive(compiler, pieces[0]!) && !compiler.hasProperties(pieces[1]!);
}

/** The docs that constrain the strings or numbers of a type. */
function textDocs(trails: Trails, trail: Trail): Doc[] {
  const core = writtenCoreOf(trail);
  const isWide = (option: Trail) => trails.isKnownAs(option, "string", "number");
  if (!leavesOf(core, writtenCoreOf).some(isWide)) return [];
  const inside = core.kind === "choice" ? core.options.flatMap((option) => textDocs(trails, option)) : [];
  return [...docsAlong(trails, trail).filter((doc) => doc.constraints.length > 0), ...inside];
}
