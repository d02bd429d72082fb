// To the checker, `${Role}` and `keyof typeof Role` are plain strings, with no trace of an enum's hidden members.
import type { Compiler, Node, Type } from "../../compiler/port.js";
import { type Doc, placelessDoc } from "../tags/doc.js";
import type { Trails } from "./store.js";
import { leavesOf, operandsOf, type Trail, type TrailOf, writtenCoreOf } from "./trail.js";

const CASINGS: Record<string, (text: string) => string> = {
  Uppercase: (text) => text.toUpperCase(),
  Lowercase: (text) => text.toLowerCase(),
  Capitalize: (text) => text.charAt(0).toUpperCase() + text.slice(1),
  Uncapitalize: (text) => text.charAt(0).toLowerCase() + text.slice(1),
};

const isHidden = (trails: Trails, member: Node | undefined) =>
  member !== undefined && trails.docOf(member)?.flags.has("ignore") === true;

export function isHiddenEnumMember(trails: Trails, type: Type): boolean {
  return isHidden(trails, trails.compiler.enumMemberNodeOf(type));
}

/** The literals that a trail leaves out of its type. */
export function hiddenIn(trails: Trails, trail: Trail): readonly string[] {
  return trails.cached(`hidden in ${trail.id}`, () => {
    const constraints = trail.kind === "tagged" ? trail.doc.constraints : [];
    const own = constraints.flatMap(({ keyword, value }) =>
      keyword === "~hidden" ? (value as string[]) : [],
    );
    // Opening a lazy trail would open the copy, and its hint has the same layers.
    const inside = trail.kind === "lazy" ? [trail.hint] : operandsOf(trail);
    return [...own, ...inside.flatMap((inner) => hiddenIn(trails, inner))];
  });
}

/** The keys that a mapped type has only from hidden literals, under the names that its `as` clause gives them. */
export function hiddenKeysOf(trails: Trails, { syntax, scope }: TrailOf<"mapped">): readonly string[] {
  const keys = trails.follow(syntax.keys, scope);
  const { all, shown } = syntax.newName ? textsOf(trails, keys) : { all: [], shown: [] };
  if (all.length === shown.length) return hiddenIn(trails, keys);
  return hiddenIn(trails, trails.follow(syntax.newName!, trails.bind(scope, [[syntax.parameter, keys]])));
}

/** A trail that leaves out the literals with these texts. */
export function withHidden(trails: Trails, texts: readonly string[], trail: Trail): Trail {
  if (texts.length === 0) return trail;
  const doc = trails.cached(`hidden ${JSON.stringify(texts)}`, (): Doc => {
    return {
      ...placelessDoc(trails.compiler, "warning"),
      constraints: [{ keyword: "~hidden", value: texts }],
    };
  });
  return trails.tagged(doc, "carried", trail);
}

/** The texts of a type's literals: all of them, and those that are not hidden. */
function textsOf(trails: Trails, trail: Trail): { all: string[]; shown: string[] } {
  const { compiler } = trails;
  const leaves = trail.known ? [trail] : leavesOf(trail, writtenCoreOf);
  const types = leaves.flatMap(({ known }) => (known ? compiler.unionMembers(known()) : []));
  const names = leaves.flatMap((leaf) => (leaf.kind === "key" ? leaf.name : []));
  const hidden = hiddenIn(trails, trail);
  const visible = types.filter((type) => !isHiddenEnumMember(trails, type));
  return {
    all: [...names, ...literalTexts(compiler, types), ...hidden],
    shown: [...names, ...literalTexts(compiler, visible)].filter((text) => !hidden.includes(text)),
  };
}

function literalTexts(compiler: Compiler, types: readonly Type[]): string[] {
  return types.map(compiler.shapeOf).flatMap((shape) => (shape.kind === "literal" ? `${shape.value}` : []));
}

/** Hides the members of a template that only a hidden enum member can give. */
export function withHiddenFillings(
  trails: Trails,
  texts: readonly string[],
  holes: readonly Trail[],
  template: Trail,
): Trail {
  const fillings = holes.map((hole) => textsOf(trails, hole));
  if (fillings.every(({ all, shown }) => all.length === shown.length)) return template;
  const spell = (choices: readonly string[][]) =>
    choices.reduce(
      (starts, options, at) =>
        starts.flatMap((start) => options.map((option) => start + option + texts[at + 1])),
      [texts[0]!],
    );
  const visible = new Set(spell(fillings.map(({ shown }) => shown)));
  const hidden = spell(fillings.map(({ all }) => all)).filter((text) => !visible.has(text));
  return withHidden(trails, hidden, template);
}

/** The trail of `Uppercase<…>` or one of its kin. */
export function withHiddenCasings(trails: Trails, name: string, operand: Trail | undefined): Trail {
  const change = CASINGS[name];
  if (!change || !operand) return trails.unknown;
  const { all, shown } = textsOf(trails, operand);
  const visible = new Set(shown.map(change));
  const hidden = all.map(change).filter((text) => !visible.has(text));
  return withHidden(trails, hidden, trails.unknown);
}

/** Hides the names of hidden members from the keys of `typeof SomeEnum`. */
export function withHiddenKeys(trails: Trails, { known }: Trail, keys: Trail): Trail {
  const { compiler } = trails;
  const object = known?.();
  const isValue =
    object &&
    compiler.isKind(object, "object") &&
    !compiler.declarationOf(object) &&
    !compiler.literalNodeOf(object);
  const hidden = isValue
    ? compiler.membersOf(object).filter(({ type }) => isHiddenEnumMember(trails, type))
    : [];
  return withHidden(
    trails,
    hidden.map(({ name }) => name),
    keys,
  );
}
