// Matching each option of a large union against each of its members would take quadratic time.
import type { Compiler, Type } from "../../compiler/port.js";
import { memoize, remember } from "../../memoize.js";
import { lookUp } from "./lookup.js";
import type { Trails } from "./store.js";
import { coreOf, leavesOf, type Trail, writtenCoreOf } from "./trail.js";

/** Below this, trying everything is cheaper than an index. */
const MANY = 6;

const indexes = new WeakMap<ReadonlySet<Type>, ReturnType<typeof indexByDiscriminant>>();

/** The members that a trail may stand for, going by the discriminant that tells most of them apart. */
export function candidatesFor(trails: Trails, trail: Trail, members: ReadonlySet<Type>): Type[] {
  if (members.size < MANY || trail.kind === "array") return [...members];
  if (!indexes.has(members)) indexes.set(members, indexByDiscriminant(trails, members));
  const index = indexes.get(members);
  const found = index && lookUp(trails, trail, index.name, "indexed")?.trail;
  const isPresent = ({ known }: Trail) => !known || trails.compiler.shapeOf(known()).kind !== "undefined";
  const [leaf, ...others] = found ? leavesOf(found, writtenCoreOf).filter(isPresent) : [];
  const core = leaf && others.length === 0 && leaf.kind !== "derived" ? coreOf(leaf) : undefined;
  const value = core?.kind === "key" ? core.name : core?.known && markOf(trails.compiler, core.known());
  return index && value !== undefined ? [...(index.byValue.get(value) ?? []), ...index.others] : [...members];
}

/** What sets a type apart at a glance: the text of a literal, or what declares an object. */
function markOf(compiler: Compiler, type: Type): string | object | undefined {
  // Under `Partial`, a discriminant may be `undefined` too.
  const values = compiler.valuesOf(type);
  if (values.length !== 1) return undefined;
  const shape = compiler.shapeOf(values[0]!);
  return shape.kind === "literal" ? `${shape.value}` : sourceOf(compiler, values[0]!);
}

/** The marks of a type's members, each with its key. */
function marksIn(compiler: Compiler, owner: Type): (readonly [name: string, mark: unknown])[] {
  const shape = compiler.shapeOf(owner);
  const isPlain = (part: Type) =>
    sourceOf(compiler, part) && compiler.declarationOf(part)?.origin !== "library";
  const firstElement =
    shape.kind === "tuple" ? shape.elements.slice(0, 1).map(({ type }) => ({ name: "0", type })) : [];
  const members = compiler.intersectionParts(owner).every(isPlain) ? compiler.membersOf(owner) : firstElement;
  const marks = members.map(({ name, type }) => [name, markOf(compiler, type)] as const);
  return marks.filter(([, mark]) => mark !== undefined);
}

/** The members of a union by the mark of their type at one key. `others` have none there. */
function indexByDiscriminant(trails: Trails, members: ReadonlySet<Type>) {
  const byName = new Map<string, Map<unknown, Type[]>>();
  // One type may be in thousands of unions.
  const marksOf = trails.cached(marksIn, () => memoize((owner: Type) => marksIn(trails.compiler, owner)));
  for (const member of members) {
    for (const [name, mark] of marksOf(member)) {
      const byMark = remember(byName, name, () => new Map<unknown, Type[]>());
      remember(byMark, mark, () => []).push(member);
    }
  }
  const [best] = [...byName].sort(([, a], [, b]) => b.size - a.size);
  const isUnmarked = (member: Type) => !marksOf(member).some(([name]) => name === best?.[0]);
  return best && { name: best[0], byValue: best[1], others: [...members].filter(isUnmarked) };
}

/** The interface, class, `{ … }` or mapped type that an object type was made from. */
export function sourceOf(compiler: Compiler, type: Type): object | undefined {
  if (compiler.shapeOf(type).kind !== "object") return undefined;
  return compiler.declarationOf(type) ?? compiler.literalNodeOf(type);
}
