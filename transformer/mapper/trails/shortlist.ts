// Matching each option of a large union against each of its members would take quadratic time.
import type { Compiler, Type } from "../../compiler/port.js";
import { remember } from "../../memoize.js";
import { lookUp } from "./lookup.js";
import { leavesOf, type Trail, type TrailOf, type Trails } from "./trail.js";

/** Below this, trying everything is cheaper than an index. */
const MANY = 16;

/** What sets a type apart at a glance: the text of a literal, or what declares an object. */
type Mark = string | object;

/** The members of a union by the mark of their type at one key. `others` have none there. */
interface TagIndex {
  name: string;
  byValue: Map<Mark, Type[]>;
  others: Type[];
}

const tagIndexes = new WeakMap<ReadonlySet<Type>, TagIndex | undefined>();

/** The members that a trail may stand for, going by the tag that tells most of them apart. */
export function membersNear(trails: Trails, trail: Trail, members: ReadonlySet<Type>): Type[] {
  if (members.size < MANY) return [...members];
  if (!tagIndexes.has(members)) tagIndexes.set(members, indexByTag(trails.compiler, members));
  const index = tagIndexes.get(members);
  const found = index && lookUp(trails, trail, { name: index.name }, "direct");
  const value = found && (literalText(trails, found.trail) ?? onlySourceIn(found.trail));
  return index && value !== undefined ? [...(index.byValue.get(value) ?? []), ...index.others] : [...members];
}

/** The one literal that a trail stands for, as text. */
export function literalText(trails: Trails, trail: Trail): string | undefined {
  const [leaf, ...more] = leavesOf(trail);
  if (!leaf || more.length > 0) return undefined;
  if (leaf.kind === "key") return leaf.name;
  if (leaf.kind === "exact") return literalIn(trails.compiler, leaf.known!());
  // `Key & string` is how a key is made fit for a template.
  const parts = leaf.kind === "intersection" ? leaf.parts : [];
  return parts.map((part) => literalText(trails, part)).find((text) => text !== undefined);
}

function literalIn(compiler: Compiler, type: Type): string | undefined {
  const shapes = compiler.unionMembers(type).map(compiler.shapeOf);
  const [shape, ...more] = shapes.filter(({ kind }) => kind !== "undefined");
  return shape?.kind === "literal" && more.length === 0 ? `${shape.value}` : undefined;
}

function indexByTag(compiler: Compiler, members: ReadonlySet<Type>): TagIndex | undefined {
  const byName = new Map<string, Map<Mark, Type[]>>();
  for (const member of members) {
    for (const { name, type } of slotsOf(compiler, member)) {
      const value = literalIn(compiler, type) ?? sourceOf(compiler, type);
      if (value === undefined) continue;
      const byValue = remember(byName, name, () => new Map<Mark, Type[]>());
      remember(byValue, value, () => []).push(member);
    }
  }
  const [best] = [...byName].sort(([, a], [, b]) => b.size - a.size);
  if (!best) return undefined;
  const [name, byValue] = best;
  const tagged = new Set([...byValue.values()].flat());
  return { name, byValue, others: [...members].filter((member) => !tagged.has(member)) };
}

function slotsOf(compiler: Compiler, type: Type): readonly { name: string; type: Type }[] {
  const shape = compiler.shapeOf(type);
  if (shape.kind === "tuple")
    return shape.elements.slice(0, 1).map((first) => ({ name: "0", type: first.type }));
  const isPlain = (part: Type) =>
    compiler.shapeOf(part).kind === "object" && compiler.declarationOf(part)?.origin !== "library";
  return compiler.intersectionParts(type).every(isPlain) ? compiler.membersOf(type) : [];
}

/** The positions of a choice's options by what declares them. Under `undefined` are those that could be anything. */
const sourceIndexes = new WeakMap<Trail, Map<object | undefined, number[]>>();

/** The options that may hold one of `pieces`, going by the declarations that these come from. */
export function optionsNear(
  trails: Trails,
  choice: TrailOf<"choice">,
  pieces: readonly Type[],
): readonly Trail[] {
  const { options } = choice;
  if (options.length < MANY) return options;
  const sources = pieces.map((piece) => sourceOf(trails.compiler, piece));
  if (sources.includes(undefined)) return options;

  const index = sourceIndexes.get(choice) ?? new Map<object | undefined, number[]>();
  if (index.size === 0) {
    options.forEach((option, at) =>
      sourcesIn(option).forEach((it) => remember(index, it, () => []).push(at)),
    );
    sourceIndexes.set(choice, index);
  }
  const positions = new Set([...sources, undefined].flatMap((source) => index.get(source) ?? []));
  return [...positions].sort((a, b) => a - b).map((at) => options[at]!);
}

/** The interface, class, `{ … }` or mapped type that an object type was made from. */
export function sourceOf(compiler: Compiler, type: Type): object | undefined {
  if (compiler.shapeOf(type).kind !== "object") return undefined;
  return compiler.declarationOf(type) ?? compiler.literalNodeOf(type);
}

function onlySourceIn(trail: Trail): object | undefined {
  const sources = sourcesIn(trail);
  return sources.length === 1 ? sources[0] : undefined;
}

function sourcesIn(trail: Trail): (object | undefined)[] {
  return leavesOf(trail).flatMap((leaf) => {
    if (leaf.kind === "intersection") return leaf.parts.flatMap(sourcesIn);
    return leaf.kind === "instance" ? leaf.declaration : leaf.kind === "object" ? leaf.node : undefined;
  });
}
