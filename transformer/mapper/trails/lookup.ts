import type { MappedSyntax, Member, Node } from "../../compiler/port.js";
import { narrowsOrWidens } from "../tags/doc.js";
import { carrying } from "./distribute.js";
import { followWritten } from "./follow.js";
import { hasKey, ownersOf } from "./keys.js";
import { templateAt } from "./mapped.js";
import { recall } from "./recall.js";
import { renamedKeys } from "./renamed.js";
import {
  coreOf,
  type Key,
  type Scope,
  type TagRole,
  type Trail,
  type TrailOf,
  type Trails,
} from "./trail.js";

/** How a member was written. */
export interface Found {
  trail: Trail;
  /** Its declarations, then those that it inherits its doc comment from. */
  declarations: readonly Node[];
  /** False if the type may not have the member at all. */
  sure: boolean;
}

/** Finds a member in the trail of an object type. */
export function lookUp(trails: Trails, owner: Trail, key: Key, role: TagRole): Found | undefined {
  const core = coreOf(owner);
  switch (core.kind) {
    case "object":
      return inBodies(trails, [core.node], core.scope, key, role);
    case "instance":
      return inInstance(trails, core, key, role);
    case "mapped":
      return inMapped(trails, core, key, role);
    case "choice":
      return combined(inAll(trails, core.options, key, role), (found) => trails.choice(found));
    case "intersection": {
      const all = inAll(trails, core.parts, key, role);
      if (all.length < 2) return all[0];
      const sure = all.filter((found) => found.sure);
      return sure.length > 0
        ? combined(sure, (found) => trails.intersection(found))
        : combined(all, (found) => trails.choice(found));
    }
    case "array":
    case "tuple": {
      if (!/^\d+$/.test(key.name)) return undefined;
      const trail = core.kind === "array" ? core.element : core.elements[Number(key.name)]?.trail;
      return trail && { trail, declarations: [], sure: true };
    }
    case "exact": {
      const found = trails.compiler.unionMembers(core.known!()).flatMap((type) => {
        const recalled = recall(trails, type);
        if (recalled.kind !== "exact") return inAll(trails, [recalled], key, role);
        if (trails.compiler.shapeOf(type).kind !== "object") return [];
        const member = trails.compiler.membersOf(type).find(({ name }) => name === key.name);
        return member ? atDeclarations(trails, member, role, trails.exact(member.type)) : [];
      });
      return combined(found, (options) => trails.choice(options));
    }
    case "unresolved":
      return { trail: core, declarations: [], sure: false };
    default:
      if (!key.member) return { trail: trails.lost, declarations: [], sure: false };
      return { ...atDeclarations(trails, key.member, role), sure: false };
  }
}

function inAll(trails: Trails, owners: readonly Trail[], key: Key, role: TagRole): Found[] {
  const all: Found[] = [];
  for (const owner of owners) {
    const found = lookUp(trails, owner, key, role);
    if (found) all.push(found);
  }
  return all;
}

function combined(all: readonly Found[], combine: (trails: Trail[]) => Trail): Found | undefined {
  if (all.length < 2) return all[0];
  return {
    trail: combine(all.map(({ trail }) => trail)),
    declarations: all.flatMap(({ declarations }) => declarations),
    sure: all.every(({ sure }) => sure),
  };
}

/** A member as its declarations have it, with nothing known of the type parameters around them. */
export function atDeclarations(
  trails: Trails,
  member: Member,
  role: TagRole,
  unwritten: Trail = trails.lost,
): Found {
  const { declarations } = member;
  const parts = declarations.map((node) => written(trails, node, trails.scopeAround(node), role, unwritten));
  // The declarations of a union's or a spread's member are alternatives; only one can be taken at its word.
  return { trail: parts.length === 0 ? unwritten : trails.choice(parts), declarations, sure: true };
}

function inBodies(
  trails: Trails,
  containers: readonly Node[],
  scope: Scope,
  key: Key,
  role: TagRole,
): Found | undefined {
  let declarations: readonly Node[] | undefined;
  for (const container of containers) {
    const here = trails.compiler.bodyOf(container).members.get(key.name);
    if (here) declarations = declarations?.concat(here) ?? here;
  }
  if (!declarations) return undefined;
  if (declarations.length === 1)
    return { trail: written(trails, declarations[0]!, scope, role, trails.lost), declarations, sure: true };

  const typed = declarations.find((node) => trails.compiler.typeNodeOf(node)) ?? declarations[0]!;
  const value = written(trails, typed, scope, role, trails.lost);
  const others = declarations.filter((node) => node !== typed);
  return {
    trail: others.reduce((inner, node) => withMemberTags(trails, node, inner, role), value),
    declarations,
    sure: true,
  };
}

function written(trails: Trails, declaration: Node, scope: Scope, role: TagRole, unwritten: Trail): Trail {
  const { compiler } = trails;
  const node = compiler.typeNodeOf(declaration);
  const value = withMemberTags(
    trails,
    declaration,
    node ? followWritten(trails, node, scope) : unwritten,
    role,
  );
  return role === "indexed" && compiler.isWrittenOptional(declaration) ? orUndefined(trails, value) : value;
}

function orUndefined(trails: Trails, trail: Trail): Trail {
  return trails.choice([trail, trails.exact(trails.compiler.undefinedType())]);
}

/** Wraps a member's type in those of its tags that are about the value. */
export function withMemberTags(trails: Trails, declaration: Node, value: Trail, role: TagRole): Trail {
  const doc = trails.docOf(declaration);
  const isAboutValue =
    doc &&
    (narrowsOrWidens(doc) ||
      doc.problems.length > 0 ||
      Object.keys(doc.samples).length + Object.keys(doc.identity).length > 0);
  return isAboutValue ? trails.tagged(doc, role, value) : value;
}

function inInstance(
  trails: Trails,
  instance: TrailOf<"instance">,
  key: Key,
  role: TagRole,
): Found | undefined {
  const { nodes, bases, implemented, origin } = instance.declaration;
  const own = inBodies(trails, nodes, instance.scope(), key, role);
  if (bases.length + implemented.length === 0) return own;
  if (own && (origin === "library" || own.declarations.some(trails.docOf))) return own;

  let owners = basesOf(trails, instance);
  if (own) owners = owners.concat(implemented.map((node) => followWritten(trails, node, instance.scope())));
  const all = inAll(trails, owners, key, role);
  if (all.length === 0 || (!own && all.length === 1)) return own ?? all[0];
  const inherited = combined(
    all.filter(({ sure }) => sure),
    (found) => trails.intersection(found),
  );
  if (!own || !inherited) return own ?? inherited ?? all[0];

  // As in an editor, a member that is declared again without a comment keeps the one that it had.
  const docs = inherited.declarations.flatMap((node) => trails.docOf(node) ?? []).filter(narrowsOrWidens);
  return {
    ...own,
    trail: carrying(trails, docs, own.trail),
    declarations: [...own.declarations, ...inherited.declarations],
  };
}

const knownBases = new WeakMap<Trail, readonly Trail[]>();

export function basesOf(trails: Trails, instance: TrailOf<"instance">): readonly Trail[] {
  if (instance.declaration.bases.length === 0) return [];
  // What is found while an alias unfolds may have been cut short.
  if (trails.unfolding.length > 0) return followBases(trails, instance);
  let bases = knownBases.get(instance);
  if (!bases) knownBases.set(instance, (bases = followBases(trails, instance)));
  return bases;
}

function followBases(trails: Trails, { declaration, scope }: TrailOf<"instance">): Trail[] {
  const { compiler } = trails;
  return declaration.bases.flatMap((node) => {
    const base = followWritten(trails, node, scope());
    if (declaration.kind !== "class" || base.kind === "instance" || base.kind === "array") return base;
    // A class may extend any expression, such as a mixin's call.
    const types = compiler.basesOf(compiler.declaredType(declaration));
    const isKnown =
      types.length > 0 && types.every((type) => !/any|unresolved/.test(compiler.shapeOf(type).kind));
    return isKnown
      ? types.map((type) => recall(trails, type))
      : trails.make({ kind: "unresolved", name: node }, compiler.idOf(node));
  });
}

function inMapped(trails: Trails, mapped: TrailOf<"mapped">, key: Key, role: TagRole): Found | undefined {
  const { syntax, scope } = mapped;
  const keys = followWritten(trails, syntax.keys, scope);
  const renamed = syntax.newName && renamedKeys(trails, mapped).get(key.name);
  const name = syntax.newName ? key.member?.declaredName : key.name;
  const present = renamed ? true : name === undefined ? undefined : hasKey(trails, keys, name);
  if (present === false && !syntax.newName) return undefined;

  const ats = renamed ?? [
    name === undefined || present === false ? trails.lost : trails.key({ name, member: key.member }),
  ];
  const value = trails.choice(ats.map((at) => templateAt(trails, syntax, scope, at)));
  // The checker leads back to a member's declaration only where the keys are a bare `keyof`.
  const [at] = ats;
  const isCutOff =
    role === "direct" &&
    key.member?.declarations.length === 0 &&
    at?.kind === "key" &&
    usesKey(trails, syntax);
  return {
    trail: role === "indexed" && syntax.optionality === "add" ? orUndefined(trails, value) : value,
    declarations: isCutOff
      ? inAll(trails, ownersOf(keys), { name: at.name, member: key.member }, role).flatMap(
          (it) => it.declarations,
        )
      : [],
    sure: present === true && (!syntax.newName || renamed !== undefined),
  };
}

/** `Record<keyof User, boolean>` borrows the names of members, and nothing else of them. */
function usesKey({ compiler }: Trails, { template, parameter }: MappedSyntax): boolean {
  return template !== undefined && compiler.namesIn(template).has(parameter);
}

/** Whether a mapped type on the way to a member has made it optional, as `Partial` does. */
export function isMadeOptional(trails: Trails, owner: Trail, name: string): boolean {
  const core = coreOf(owner);
  const inAny = (others: readonly Trail[]) => others.some((other) => isMadeOptional(trails, other, name));
  if (core.kind === "intersection") return inAny(core.parts);
  if (core.kind === "instance") {
    const isOwn = core.declaration.nodes.some((node) => trails.compiler.bodyOf(node).members.has(name));
    return !isOwn && inAny(basesOf(trails, core));
  }
  if (core.kind !== "mapped" || !lookUp(trails, core, { name }, "direct")) return false;
  const { optionality, keys } = core.syntax;
  return optionality === "keep"
    ? inAny(ownersOf(followWritten(trails, keys, core.scope)))
    : optionality === "add";
}
