import type { Declaration, Member } from "../../compiler/port.js";
import type { MemberInfo } from "../../config/module.js";
import { type Candidate, candidateOf } from "../members.js";
import { decoratorFacts } from "./decorator-facts.js";
import { type Subject, tagsOf, type TypeFacts, withLazy } from "./type-facts.js";

/** Describes a member of `owner` to modules. */
export function memberFacts(types: TypeFacts, owner: Subject, candidate: Candidate): MemberInfo {
  const { compiler } = types.mapper;
  const { member, type, trail, docs, included, required } = candidate;
  const [node] = member.declarations;
  const container = node && compiler.containerOf(node);
  const declaredIn = () => (container?.name ? compiler.declarationOfNode(container.node) : undefined);
  const lacksSetter = member.kind === "getter" && member.declarations.every(compiler.isGetAccessor);
  return withLazy(
    {
      name: member.name,
      kind: member.kind as MemberInfo["kind"],
      file: node && compiler.fileOf(node).fileName,
      optional: !required,
      declaredOptional: member.declarations.some(compiler.isWrittenOptional),
      initialized: Boolean(container?.isClass) && member.declarations.some(compiler.hasInitializer),
      included,
      tags: tagsOf(docs),
      modifiers: lacksSetter ? [...member.modifiers, "readonly" as const] : member.modifiers,
    },
    {
      type: () => types.of({ type, trail: trail() }),
      owner: () => types.of(owner),
      declaredIn() {
        const declaration = declaredIn();
        return declaration && types.ofDeclared(declaration);
      },
      decorators: () => decoratorFacts(types, member.declarations),
      overrides: () => overridden(types, owner, member, declaredIn()),
    },
  );
}

function overridden(
  types: TypeFacts,
  owner: Subject,
  member: Member,
  declaredIn: Declaration | undefined,
): MemberInfo | undefined {
  const { mapper } = types;
  const { compiler, trails } = mapper;
  if (declaredIn?.kind !== "class" || member.modifiers.includes("static")) return undefined;
  for (const base of compiler.basesOf(compiler.declaredType(declaredIn))) {
    const inherited = compiler.membersOf(base).find(({ name }) => name === member.declaredName);
    if (inherited)
      return memberFacts(
        types,
        owner,
        candidateOf(mapper, { type: base, trail: trails.ofType(base) }, inherited),
      );
  }
  return undefined;
}
