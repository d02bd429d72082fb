// Finds the members, the index signatures and the doc comments that a trail was written with.
import type { MappedSyntax, Node } from "../../compiler/port.js";
import { PairMap } from "../../memoize.js";
import { type Doc, narrowsOrWidens, warnsOfLoss } from "../tags/doc.js";
import type { Trails } from "./store.js";
import {
  innerOf,
  isDerived,
  isLayer,
  leavesOf,
  operandsOf,
  type Scope,
  type TagRole,
  type Trail,
  type TrailOf,
  writtenCoreOf,
} from "./trail.js";

/** How a member was written. */
export interface WrittenMember {
  trail: Trail;
  /** Its declarations, then those that it inherits its doc comment from. */
  declarations: readonly Node[];
  /** False if the type may not have the member at all. */
  sure: boolean;
}

/** Finds a member in the trail of an object type. */
export function lookUp(trails: Trails, owner: Trail, name: string, role: TagRole): WrittenMember | undefined {
  const core = writtenCoreOf(owner);
  switch (core.kind) {
    case "object":
      return inBodies(trails, [core.node], core.scope, name, role);
    case "instance":
      return inInstance(trails, core, name, role);
    case "mapped":
      return inMapped(trails, core, name, role);
    case "choice":
    case "intersection":
      return inAll(trails, operandsOf(core), name, role, core.kind);
    case "array":
      return /^\d+$/.test(name) ? { trail: core.element, declarations: [], sure: true } : undefined;
    case "tuple": {
      const element = core.elements[Number(name)];
      const isAfterRest = core.elements.slice(0, Number(name)).some(({ rest }) => rest);
      if (!element || isAfterRest) return undefined;
      return { trail: orUndefined(trails, element.trail, role), declarations: [], sure: true };
    }
    case "unresolved":
      return { trail: core, declarations: [], sure: true };
  }
  return isDerived(core) ? derivedMember(trails, `${role} ${name}`, core) : undefined;
}

/** A member of a derived type. Syntax tells neither its type nor whether it is there. */
function derivedMember(trails: Trails, detail: string, owner: Trail): WrittenMember {
  return { trail: trails.derived(detail, [owner]), declarations: [], sure: false };
}

function inAll(
  trails: Trails,
  owners: readonly Trail[],
  name: string,
  role: TagRole,
  joint: "choice" | "intersection",
): WrittenMember | undefined {
  const all = owners.map((owner) => lookUp(trails, owner, name, role)).filter((it) => it !== undefined);
  if (all.length < 2) return all[0];
  const values = all.map(({ trail }) => trail);
  const sure = all.every((found) => found.sure);
  return {
    trail: sure ? trails[joint](values) : trails.derived(joint, values),
    declarations: all.flatMap((found) => (found.sure ? found.declarations : [])),
    sure,
  };
}

function inBodies(
  trails: Trails,
  containers: readonly Node[],
  scope: Scope,
  name: string,
  role: TagRole,
): WrittenMember | undefined {
  const { compiler } = trails;
  const named = (container: Node) => compiler.bodyOf(container).members.get(name) ?? [];
  // This runs for every member of every type, and `flatMap` is slow.
  const declarations = containers.length === 1 ? named(containers[0]!) : containers.flatMap(named);
  if (declarations.length === 0) return undefined;
  const typed = declarations.find(compiler.typeNodeOf) ?? declarations[0]!;
  let trail = declaredAs(trails, typed, role, scope);
  for (const node of declarations) if (node !== typed) trail = withMemberTags(trails, node, trail, role);
  return {
    trail: compiler.isWrittenOptional(typed) ? orUndefined(trails, trail, role) : trail,
    declarations,
    sure: true,
  };
}

/** Read through `T[K]`, an optional member may be `undefined`. */
export function orUndefined(trails: Trails, value: Trail, role: TagRole = "indexed"): Trail {
  return role === "indexed" ? trails.choice([value, trails.exact(trails.compiler.undefinedType())]) : value;
}

/** A member's written type with its tags. */
export function declaredAs(trails: Trails, member: Node, role: TagRole, scope?: Scope): Trail {
  const node = trails.compiler.typeNodeOf(member);
  return withMemberTags(trails, member, node ? trails.follow(node, scope) : trails.unknown, role);
}

/** Adds a member's doc comment to its type, if the comment says something about the value. */
export function withMemberTags(trails: Trails, declaration: Node, value: Trail, role: TagRole): Trail {
  const doc = trails.docOf(declaration);
  const isAboutValue =
    doc &&
    (narrowsOrWidens(doc) ||
      doc.problems.length + Object.keys({ ...doc.samples, ...doc.identity }).length > 0);
  return isAboutValue ? trails.tagged(doc, role, value) : value;
}

function inInstance(
  trails: Trails,
  instance: TrailOf<"instance">,
  name: string,
  role: TagRole,
): WrittenMember | undefined {
  const { nodes, bases, implemented, origin } = instance.declaration;
  const own = inBodies(trails, nodes, instance.scope(), name, role);
  if (bases.length + implemented.length === 0) return own;
  if (!own) return inBases(trails, instance, name, role);
  if (origin === "library" || own.declarations.some(trails.docOf)) return own;

  // As in an editor, a member that is declared again without a comment keeps the one that it had.
  const owners = [
    ...basesOf(trails, instance),
    ...implemented.map((node) => trails.follow(node, instance.scope())),
  ];
  const inherited = owners.flatMap((owner) => {
    const { declarations = [] } = lookUp(trails, owner, name, role) ?? {};
    // Behind `Pick` and its kin, only the checker knows the declaration.
    const isMapped = declarations.length === 0 && owner.known && writtenCoreOf(owner).kind !== "instance";
    const members = isMapped ? trails.compiler.membersOf(owner.known()) : [];
    return members.find((member) => member.name === name)?.declarations ?? declarations;
  });
  const docs = inherited.flatMap((node) => trails.docOf(node) ?? []).filter(narrowsOrWidens);
  return {
    trail: trails.carrying(docs, own.trail, "inherited"),
    declarations: [...own.declarations, ...inherited],
    sure: true,
  };
}

/** Many types share their bases, and each asks them for every member. */
function inBases(
  trails: Trails,
  instance: TrailOf<"instance">,
  name: string,
  role: TagRole,
): WrittenMember | undefined {
  const members = trails.cached(instance, () => new PairMap<TagRole, string, WrittenMember | null>());
  const known = members.get(role, name);
  if (known !== undefined) return known ?? undefined;
  const found = inAll(trails, basesOf(trails, instance), name, role, "intersection");
  const isFinal = !found || (found.sure && !found.trail.isLoose);
  if (isFinal) members.set(role, name, found ?? null);
  return found;
}

/** The trails of the types that an interface or a class extends. */
export function basesOf(trails: Trails, { declaration, scope }: TrailOf<"instance">): readonly Trail[] {
  const { compiler } = trails;
  if (declaration.kind !== "class") return declaration.bases.map((node) => trails.follow(node, scope()));
  return declaration.bases.flatMap((node) => {
    const base = trails.follow(node, scope());
    if (base.kind === "instance" || base.kind === "array") return base;
    // A class may extend any expression, such as a mixin's call.
    const types = compiler.basesOf(compiler.declaredType(declaration));
    const isKnown = types.length > 0 && types.every((type) => !compiler.isKind(type, "any", "unresolved"));
    return isKnown
      ? types.map((type) => trails.ofType(type))
      : trails.make({ kind: "unresolved", name: node }, compiler.idOf(node));
  });
}

function inMapped(
  trails: Trails,
  mapped: TrailOf<"mapped">,
  name: string,
  role: TagRole,
): WrittenMember | undefined {
  const { syntax, scope } = mapped;
  const keys = trails.follow(syntax.keys, scope);
  if (syntax.newName) return derivedMember(trails, `renamed ${name}`, mapped);
  const present = hasKey(trails, keys, name);
  if (present === false) return undefined;
  // The checker leads back to a member's declaration only where the keys are a bare `keyof`.
  const losesSource =
    role === "direct" && usesKey(trails, syntax) && trails.compiler.syntaxOf(syntax.keys).kind !== "keyof";
  const source = losesSource ? inAll(trails, ownersOf(trails, keys), name, role, "choice") : undefined;
  const value = templateAt(trails, syntax, scope, trails.key(name));
  return {
    trail: syntax.optionality === "remove" ? value : orUndefined(trails, value, role),
    declarations: source?.declarations ?? [],
    sure: present === true,
  };
}

/** The value of a mapped type at one key. */
export function templateAt(
  trails: Trails,
  { template, parameter }: MappedSyntax,
  scope: Scope,
  key: Trail,
): Trail {
  return template ? trails.follow(template, trails.bind(scope, [[parameter, key]])) : trails.unknown;
}

/** Whether a mapped type's values depend on the key. Those of `Record<keyof User, boolean>` do not. */
export function usesKey({ compiler }: Trails, { template, parameter }: MappedSyntax): boolean {
  return template !== undefined && compiler.namesIn(template).has(parameter);
}

/** Whether a type of keys holds `name`; `undefined` if the syntax does not tell. */
function hasKey(trails: Trails, keys: Trail, name: string): boolean | undefined {
  const { compiler } = trails;
  const inner = (trail: Trail) => hasKey(trails, trail, name);
  const fold = (answers: (boolean | undefined)[], decisive: boolean) =>
    answers.includes(decisive) ? decisive : answers.includes(undefined) ? undefined : !decisive;
  if (keys.known) {
    const held = trails.cached(keys.known(), () => {
      const shapes = compiler.unionMembers(keys.known!()).map(compiler.shapeOf);
      return new Set(shapes.map((shape) => (shape.kind === "literal" ? `=${shape.value}` : shape.kind)));
    });
    return (
      held.has(`=${name}`) ||
      held.has("string") ||
      (["template", "number", "any"].some((it) => held.has(it)) && undefined)
    );
  }
  if (keys.kind === "alias" && keys.declaration.origin === "library" && keys.declaration.name === "Exclude") {
    const [all, excluded] = keys.typeArguments.map(inner);
    return fold([all, excluded === undefined ? undefined : !excluded], false);
  }
  if (isLayer(keys)) return isDerived(keys) ? undefined : inner(innerOf(keys));
  if (keys.kind === "choice") return fold(keys.options.map(inner), true);
  if (keys.kind === "intersection") return fold(keys.parts.map(inner), false);
  if (keys.kind !== "keys") return keys.kind === "key" ? keys.name === name : undefined;
  const found = lookUp(trails, keys.of, name, "indexed");
  return found ? found.sure || undefined : false;
}

/** Each `T` whose `keyof T` is among some keys. It is cached, since each of thousands of keys may ask. */
export function ownersOf(trails: Trails, keys: Trail): Trail[] {
  const inParts = (leaf: Trail) =>
    leaf.kind === "intersection" ? leaf.parts.flatMap((part) => ownersOf(trails, part)) : [];
  const list = () => leavesOf(keys).flatMap((leaf) => (leaf.kind === "keys" ? leaf.of : inParts(leaf)));
  return trails.cached(`owners ${keys.id}`, list);
}

export interface WrittenIndex {
  /** Left out for the elements of a list. */
  key?: Trail;
  value: Trail;
  node?: Node;
}

/** The index signatures of an object's trail, own ones before inherited ones. */
export function indexSignatures(trails: Trails, owner: Trail): WrittenIndex[] {
  const core = writtenCoreOf(owner);
  const inEach = (others: readonly Trail[]) => others.flatMap((other) => indexSignatures(trails, other));
  const inBodies = (containers: readonly Node[], scope: Scope) =>
    containers
      .flatMap((container) => trails.compiler.bodyOf(container).indexes)
      .map(({ node, key }) => ({
        node,
        key: trails.follow(key, scope),
        value: declaredAs(trails, node, "indexed", scope),
      }));
  switch (core.kind) {
    case "array":
      return [{ value: core.element }];
    case "tuple":
      return core.elements.map(({ trail }) => ({ value: trail }));
    case "object":
      return inBodies([core.node], core.scope);
    case "instance":
      return [...inBodies(core.declaration.nodes, core.scope()), ...inEach(basesOf(trails, core))];
    case "choice":
    case "intersection":
      return inEach(operandsOf(core));
  }
  const derived = () => [{ key: trails.derived("key", [core]), value: trails.derived("value", [core]) }];
  if (isDerived(core)) return derived();
  if (core.kind !== "mapped") return [];

  const keys = trails.follow(core.syntax.keys, core.scope);
  const at = (key: Trail, node?: Node) => ({
    key,
    node,
    value: templateAt(trails, core.syntax, core.scope, key),
  });
  const leaves = leavesOf(keys, writtenCoreOf);
  const isName = (leaf: Trail) =>
    leaf.kind === "key" || (leaf.known && trails.compiler.constantOfType(leaf.known()));
  if (leaves.every(isName)) return [];
  const isKeyof = leaves.length === 1 && leaves[0]!.kind === "keys";
  if (core.syntax.newName || (!isKeyof && leaves.some((leaf) => leaf.kind === "keys"))) return derived();
  if (!isKeyof) return [at(keys)];
  return inEach(ownersOf(trails, keys)).map(({ key, node }) => at(key ?? trails.unknown, node));
}

/** The docs on a trail's outermost layer that change what it accepts. */
export function ownDocs(trails: Trails, trail: Trail): Doc[] {
  if (trail.kind === "tagged") return narrowsOrWidens(trail.doc) || warnsOfLoss(trail.doc) ? [trail.doc] : [];
  if (trail.kind !== "alias" && trail.kind !== "instance") return [];
  return trail.declaration.nodes.flatMap((node) => trails.docOf(node) ?? []).filter(narrowsOrWidens);
}

/** The docs that constrain a type as a whole, outermost first: its aliases', its own and its bases'. */
export function docsAlong(trails: Trails, trail: Trail): Doc[] {
  const operands = trail.kind === "choice" ? [] : operandsOf(trail);
  const inside = trail.kind === "instance" ? basesOf(trails, trail) : operands;
  return [...new Set([...ownDocs(trails, trail), ...inside.flatMap((inner) => docsAlong(trails, inner))])];
}

/** Whether `@nullable` gives a type a member that the checker does not know of. */
export function hasNullableTag(trails: Trails, trail: Trail): boolean {
  if (trail.kind === "extra" || ownDocs(trails, trail).some((doc) => doc.flags.has("nullable"))) return true;
  if (trail.kind !== "choice" && !isLayer(trail)) return false;
  const isInside = () => operandsOf(trail).some((inner) => hasNullableTag(trails, inner));
  return trails.cached(`nullable ${trail.id}`, isInside);
}

/** Whether a type, or a member of its union, has lost tags, so that what is written inside it may be wrong. */
export function hasLostTags(trail: Trail): boolean {
  return (trail.kind === "tagged" && warnsOfLoss(trail.doc)) || operandsOf(trail).some(hasLostTags);
}

/** Whether a written union has a literal that the checker has dropped for a wider member, as in `Email | "none"`. */
export function hasSwallowedLiteral({ compiler }: Trails, trail: Trail): boolean {
  const shapes = leavesOf(trail, writtenCoreOf).flatMap(({ known }) =>
    known ? compiler.shapeOf(known()) : [],
  );
  const kinds = new Set<string>(shapes.map(({ kind }) => kind));
  if (kinds.has("string") && (kinds.has("template") || kinds.has("casing"))) return true;
  return shapes.some((shape) => shape.kind === "literal" && kinds.has(typeof shape.value));
}
