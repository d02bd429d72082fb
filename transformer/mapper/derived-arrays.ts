// Lists that the checker takes for objects: `interface Path extends Array<Point>`, or `Point[] & { 0: Point }`.
import type { Member, TupleElement, Type } from "../compiler/port.js";
import type { Fragment } from "../graph/graph.js";
import { intersect } from "../graph/intersect.js";
import { unionOf } from "../graph/unions.js";
import { toElement } from "./brands/steps.js";
import { signaturesFor } from "./indexes.js";
import { arraySchema, tupleSchema } from "./lists.js";
import type { Mapper } from "./mapper.js";
import { noJsonForm } from "./problems.js";
import { lookUp } from "./trails/lookup.js";
import type { Trail } from "./trails/trail.js";

const POSITION = /^(0|[1-9]\d*)$/;

/** A schema lists every position up to the last, so one such as `1e9` must not be tried. */
const MAX_POSITION = 10_000;

/** Whether an object type, intersected with a list, says something of its length or its positions. */
export function shapesList({ compiler }: Mapper, object: Type): boolean {
  return compiler.membersOf(object).some(({ name }) => name === "length" || POSITION.test(name));
}

export function derivedArraySchema(mapper: Mapper, type: Type, trail: Trail): Fragment {
  const { compiler, trails, graph } = mapper;
  const index = compiler.indexesOf(type).find(({ key }) => compiler.shapeOf(key).kind === "number");
  if (!index) return noJsonForm(mapper, "An array without its elements");
  const written = signaturesFor(mapper, trail, index.key).map(({ value }) => value);
  const element = written.length > 0 ? trails.intersection(written) : undefined;
  const array = () => arraySchema(mapper, { type, trail }, index.value, element, toElement);

  const members = compiler.membersOf(type);
  const lengths = lengthsOf(mapper, members);
  const positions = new Map(members.filter(({ name }) => POSITION.test(name)).map((it) => [+it.name, it]));
  if (positions.size === 0) return withLengths(array(), lengths);

  const lastOf = (some: readonly Member[]) => some.reduce((last, { name }) => Math.max(last, +name), -1);
  const declared = [...positions.values()];
  const [last, lastRequired] = [lastOf(declared), lastOf(declared.filter(({ optional }) => !optional))];
  if (last > MAX_POSITION) return noJsonForm(mapper, `A list with a member at position ${last}`);
  const elements = Array.from({ length: last + 1 }, (_, at): TupleElement => ({
    type: positions.get(at)?.type ?? index.value,
    presence: at <= lastRequired ? "required" : "optional",
  }));
  if (lengths.at(-1) !== elements.length) elements.push({ type: index.value, presence: "rest" });
  const writtenAt = elements.map((_, at) =>
    positions.has(at) ? lookUp(trails, trail, `${at}`, "indexed")?.trail : element,
  );
  const tuple = tupleSchema(mapper, { type, trail }, elements, writtenAt);

  // In `A[] & { 0: B }` the checker's member is a `B`, though the first element must be an `A` too.
  const isElement = (member: Member) =>
    mapper.valuesOf(member.type).every((value) => compiler.isAssignable(value, index.value));
  const bounded = withLengths(tuple, lengths);
  return declared.every(isElement) ? bounded : intersect(graph, bounded, array());
}

/** The lengths that a list may have, in ascending order; none if it may have any. */
function lengthsOf({ compiler }: Mapper, members: readonly Member[]): number[] {
  const length = members.find(({ name }) => name === "length");
  const shapes = length ? compiler.unionMembers(length.type).map(compiler.shapeOf) : [];
  const counts = shapes.flatMap((it) =>
    it.kind === "literal" && typeof it.value === "number" ? it.value : [],
  );
  return counts.length === shapes.length ? counts.sort((a, b) => a - b) : [];
}

/** Each unbroken run of lengths is one branch. */
function withLengths(list: Fragment, lengths: readonly number[]): Fragment {
  if (lengths.length === 0) return list;
  const possible = lengths.filter((length) => length >= (list.minItems ?? 0));
  const starts = possible.filter((length, at) => possible[at - 1] !== length - 1);
  const ends = possible.filter((length, at) => possible[at + 1] !== length + 1);
  return unionOf(starts.map((minItems, at) => ({ ...list, minItems, maxItems: ends[at] })));
}
