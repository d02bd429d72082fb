// Steps from a type to one inside it. They are taken in the copy, where a list may be an intersection or an object.
import type { Compiler, Member, Type } from "../../compiler/port.js";

export type TypeStep = (compiler: Compiler, owner: Type) => readonly Type[];

const byName = new WeakMap<readonly Member[], Map<string, Member>>();

export function memberNamed(compiler: Compiler, owner: Type, name: string): Member | undefined {
  const members = compiler.membersOf(owner);
  if (!byName.has(members)) byName.set(members, new Map(members.map((member) => [member.name, member])));
  return byName.get(members)!.get(name);
}

export const toMember =
  (name: string): TypeStep =>
  (compiler, owner) => {
    const member = memberNamed(compiler, owner, name);
    return member ? [member.type] : [];
  };

export const toResult: TypeStep = (compiler, callable) =>
  compiler.unionMembers(callable).flatMap((member) => compiler.signatureOf(member)?.result ?? []);

export const toParameter =
  (position: number): TypeStep =>
  (compiler, callable) =>
    compiler.signatureOf(callable)?.parameters.slice(position, position + 1) ?? [];

/** The keys or the values of the index signatures for one kind of key, such as `string`. */
export const toIndex =
  (part: "key" | "value", isWanted: (key: string) => boolean): TypeStep =>
  (compiler, owner) => {
    const indexes = compiler.indexesOf(owner).filter(({ key }) => isWanted(spellKey(compiler, key)));
    // In `Record<Email | "none", X>`, the copy has a member where the real type has only its signature.
    const names = part === "key" ? compiler.mappedKeysOf(owner) : [];
    return [
      ...indexes.map((index) => index[part]),
      ...names.filter((it) => compiler.shapeOf(it).kind === "literal"),
    ];
  };

/** The type of an index signature's key, without its brands, alike in both programs. */
export function spellKey(compiler: Compiler, key: Type): string {
  const shapes = compiler.intersectionParts(key).map(compiler.shapeOf);
  const shape = shapes.find(({ kind }) => kind !== "object");
  if (shape?.kind !== "template") return shape?.kind === "casing" ? shape.mapping : `${shape?.kind}`;
  return JSON.stringify([shape.texts, shape.holes.map((hole) => spellKey(compiler, hole))]);
}

const toNumberIndex = toIndex("value", (key) => key === "number");

/** A string has a number index too, which says nothing of the list in `Item[] & string`. */
export const toElement: TypeStep = (compiler, owner) => {
  const pieces = compiler.intersectionParts(owner);
  const isAlsoText = pieces.some((piece) => compiler.isKind(piece, "string"));
  const list = isAlsoText ? pieces.find((piece) => compiler.isKind(piece, "array", "tuple")) : undefined;
  return toNumberIndex(compiler, list ?? owner);
};

export const toPosition =
  (position: number): TypeStep =>
  (compiler, owner) => {
    const tuples = compiler
      .intersectionParts(owner)
      .map(compiler.shapeOf)
      .filter((shape) => shape.kind === "tuple");
    const own = toMember(`${position}`)(compiler, owner);
    if (own.length > 0) return own;
    if (tuples.length === 0) return toElement(compiler, owner);
    return tuples.flatMap(({ elements }) => elements[position]?.type ?? []);
  };

export function chain(...steps: TypeStep[]): TypeStep {
  return (compiler, owner) =>
    steps.reduce<readonly Type[]>((types, step) => types.flatMap((type) => step(compiler, type)), [owner]);
}
