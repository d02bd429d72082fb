import type { Member, Node, Type } from "../../compiler/port.js";
import { lazy } from "../../memoize.js";
import { declaredAs, lookUp, usesKey, withMemberTags } from "../trails/lookup.js";
import type { Traced, Trail } from "../trails/trail.js";
import { isComplete } from "./needs-copy.js";
import { chain, memberNamed, type TypeStep, toElement, toMember, toResult } from "./steps.js";
import type { Tracer } from "./tracer.js";
import { withWarning } from "./warnings.js";

export interface TracedMember {
  /** The declarations whose doc comments apply to it. */
  declarations: readonly Node[];
  trail(): Trail;
}

/** Traces a member of `owner`. `type` is the member's type or, for a method, what it returns. */
export function traceMember(tracer: Tracer, owner: Traced, member: Member, type: Type): TracedMember {
  const { compiler } = tracer;
  const step = type === member.type ? toMember(member.name) : chain(toMember(member.name), toResult);
  const [declaration] = member.declarations;
  if (member.modifiers.includes("static")) {
    const trail = () => tracer.complete(type, declaredAs(tracer, declaration!, "direct"), undefined);
    return { declarations: member.declarations, trail: lazy(trail) };
  }
  const found = lookUp(tracer, owner.trail, member.name, "direct");
  let declarations = found ? found.declarations.concat(member.declarations) : member.declarations;
  if (
    found &&
    (isComplete(found.trail) || (found.sure && declarations.length > 0) || !tracer.needsCopy(found.trail))
  )
    return { declarations, trail: lazy(() => tracer.trailAt(owner, type, found.trail, step)) };

  const own = declarationsInCopy(tracer, owner, member.name) ?? member.declarations;
  declarations = [...(found?.declarations ?? []), ...own];
  const mappings = compiler.intersectionParts(owner.type).flatMap((part) => {
    const node = compiler.literalNodeOf(part);
    const syntax = node && compiler.syntaxOf(node);
    return syntax?.kind === "mapped" && compiler.hasProperty(part, member.name) ? syntax : [];
  });
  const isMadeOfMember = mappings.some((syntax) => usesKey(tracer, syntax));
  const brandsAt = (way: TypeStep) => {
    const copy = tracer.copies.at(owner.trail.inCopy)?.copy;
    const branded = (copy && tracer.inCopyAt(owner, type, way)?.find(copy)?.branded) ?? [];
    const pieces = branded
      .flatMap((it) => copy!.compiler.unionMembers(it))
      .flatMap((it) => copy!.compiler.intersectionParts(it));
    return pieces.flatMap((piece) => tracer.brands.on(copy!, piece));
  };

  function trail(): Trail {
    const renamed =
      member.declaredName === member.name
        ? found
        : lookUp(tracer, owner.trail, member.declaredName, "direct");
    const declared = mappings.length === 0 || isMadeOfMember ? own : [];
    const hints = [
      ...(renamed ? [renamed.trail] : []),
      ...declared.map((node) => declaredAs(tracer, node, "indexed")),
    ];
    const derived = tracer.derived("member", hints, () => tracer.choice(hints));

    const [only, ...others] = declared.filter((node) => !compiler.hasWrittenType(node));
    const doc = only && declared.length === 1 && others.length === 0 ? tracer.docOf(only) : undefined;
    const brand = doc && tracer.brands.of(doc);
    // The member of an object literal has its own tags. A mapped copy of it has those that the brands bring.
    if (doc && (mappings.length === 0 || !brand))
      return tracer.trailAt(
        owner,
        type,
        withMemberTags(tracer, doc.node, derived, mappings.length === 0 ? "direct" : "indexed"),
        step,
      );
    const completed = tracer.trailAt(owner, type, derived, step);
    const isLost =
      brand?.isBuilder &&
      doc!.constraints.length > 0 &&
      ![step, chain(step, toElement)].flatMap(brandsAt).includes(brand);
    return isLost ? withWarning(tracer, completed, "notBuilt", doc) : completed;
  }

  // A mapped member may have lost the declaration that it was made from. Its brand still names that declaration.
  const sources =
    declarations.length === 0 && isMadeOfMember ? brandsAt(step).filter((it) => it.isOnMember) : [];
  return { declarations: [...declarations, ...new Set(sources.map(({ node }) => node))], trail: lazy(trail) };
}

/** Where the real program has kept one of several objects, its member's declaration may not be that of the value. */
function declarationsInCopy(tracer: Tracer, { type, trail }: Traced, name: string): Node[] | undefined {
  const { copy, isInferred } = tracer.copies.at(trail.inCopy) ?? {};
  const [pair, ...others] = (copy && isInferred && tracer.pairsFor(copy, trail.inCopy!, type)) || [];
  if (!copy || !pair || others.length > 0) return undefined;
  const member = memberNamed(copy.compiler, pair.branded, name);
  if (!member) return trail.inCopy!.isPartial || copy.corrections.size > 0 ? [] : undefined;
  const originals = member.declarations.map(copy.originalOf);
  return originals.length > 0 && originals.every((node) => node !== undefined) ? originals : undefined;
}
