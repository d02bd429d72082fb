// Types that are tagged `@hidden`. Each is left out wherever it is used, and has a schema only as a root.
import type { Member, Node } from "../compiler/port.js";
import type { Mapper } from "./mapper.js";
import type { Doc } from "./tags/doc.js";
import { basesOf, indexSignatures, lookUp, ownersOf, usesKey } from "./trails/lookup.js";
import { coreOf, type Trail, type TrailOf } from "./trails/trail.js";

/** A union may hold a long chain of others, which each level would walk again. */
const hiddenUnions = new WeakMap<Trail, boolean>();

/** Whether all of a type's values come from hidden types. */
export function isHidden(mapper: Mapper, trail: Trail): boolean {
  const inner = (part: Trail) => isHidden(mapper, part);
  switch (trail.kind) {
    case "instance":
    case "alias":
      if (trail.declaration.nodes.some((node) => hidesType(mapper, mapper.trails.docOf(node)))) return true;
      return trail.kind === "alias" && inner(trail.body());
    case "tagged":
      return hidesType(mapper, trail.doc) || inner(trail.inner);
    case "lazy":
    case "mirrored":
      return inner(trail.body());
    case "choice":
      if (!hiddenUnions.has(trail)) {
        const isEmpty = ({ known }: Trail) =>
          known && (mapper.valuesOf(known()).length === 0 || mapper.isFunction(known()));
        hiddenUnions.set(
          trail,
          trail.options.some(inner) && trail.options.every((it) => inner(it) || isEmpty(it)),
        );
      }
      return hiddenUnions.get(trail)!;
    case "intersection":
      // A brand leaves a hidden `string` hidden, but an object keeps the members of its other parts.
      return (
        trail.parts.every(inner) || trail.parts.some((part) => coreOf(part).kind === "exact" && inner(part))
      );
    case "mapped": {
      const sources = sourcesOf(mapper, trail);
      return sources.length > 0 && sources.every(inner);
    }
    default:
      return false;
  }
}

function hidesType({ compiler }: Mapper, doc: Doc | undefined): boolean {
  return doc !== undefined && doc.flags.has("ignore") && compiler.kindOfDeclaration(doc.node) !== "other";
}

/** The types whose members a mapped type copies. */
function sourcesOf({ compiler, trails }: Mapper, { syntax, scope }: TrailOf<"mapped">): Trail[] {
  if (!usesKey(trails, syntax)) return [];
  const value = compiler.syntaxOf(syntax.template!);
  const owners = ownersOf(trails, trails.follow(syntax.keys, scope));
  // In `Pick`, only the value `T[K]` names the source.
  return owners.length === 0 && value.kind === "index" ? [trails.follow(value.object, scope)] : owners;
}

/** The types from which an object gets members: its bases, its parts, or what it is a mapped copy of. */
function lendersOf(mapper: Mapper, object: Trail): readonly Trail[] {
  const core = coreOf(object);
  if (core.kind === "instance") return basesOf(mapper.trails, core);
  return core.kind === "intersection" ? core.parts : core.kind === "mapped" ? sourcesOf(mapper, core) : [];
}

/** Gives the test of whether an object has a member or an index signature only from hidden types. */
export function lentByHidden(mapper: Mapper, object: Trail): (part: Member | Node) => boolean {
  const { compiler, trails } = mapper;
  const hasHiddenLender = (trail: Trail): boolean =>
    lendersOf(mapper, trail).some((lender) => isHidden(mapper, lender) || hasHiddenLender(lender));
  const mayBeLent = hasHiddenLender(object);

  const isLent = (trail: Trail, part: Member | Node): boolean => {
    const core = coreOf(trail);
    const bodies = core.kind === "instance" ? core.declaration.nodes.map(compiler.bodyOf) : [];
    if ("declaredName" in part && bodies.some(({ members }) => members.has(part.declaredName))) return false;
    const lenders = lendersOf(mapper, trail).filter((lender) =>
      "declaredName" in part
        ? lookUp(trails, lender, part.declaredName, "direct")
        : indexSignatures(trails, lender).some(({ node }) => node === part),
    );
    return lenders.length > 0 && lenders.every((lender) => isHidden(mapper, lender) || isLent(lender, part));
  };
  // After a spread, only its declaration tells where a member came from.
  const isInHidden = (node: Node) => {
    const container = compiler.containerOf(node).node;
    return compiler.kindOfDeclaration(container) !== "other" && hidesType(mapper, trails.docOf(container));
  };
  return (part) => {
    const nodes = "declaredName" in part ? part.declarations : [part];
    const isFromHidden = mayBeLent ? isLent(object, part) : nodes.length > 0 && nodes.every(isInHidden);
    return isFromHidden && !isHidden(mapper, object);
  };
}
