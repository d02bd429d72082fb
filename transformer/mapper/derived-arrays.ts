// Lists that the checker takes for objects: `interface Path extends Array<Point>`, or `Point[] & { 0: Point }`.
import type { Member, TupleElement, Type } from "../compiler/port.js";
import { Code } from "../diagnostics.js";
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
  const members = compiler.membersOf(type);
  const lengths = lengthsOf(mapper, members);
  const declared = members.filter(({ name }) => POSITION.test(name));
  const positions = new Map(declared.map((member) => [Number(member.name), member]));
  const last = lastOf(declared);
  if (last > MAX_POSITION) {
    const message = `A list has a member at position ${last}, and the limit is ${MAX_POSITION}. Use a Record with number keys.`;
    return graph.report({}, [{ level: "relaxable", code: Code.noJsonForm, message }]);
  }

  // A list whose members fill its length needs no index signature, and type-fest's `FixedLengthArray` has none.
  const index = compiler.indexesOf(type).find(({ key }) => compiler.shapeOf(key).kind === "number");
  const hasRest = lengths.at(-1) !== last + 1;
  if (!index && (hasRest || declared.length <= last))
    return noJsonForm(mapper, "An array without its elements");
  const written = index ? signaturesFor(mapper, trail, index.key).map(({ value }) => value) : [];
  const element = written.length > 0 ? trails.intersection(written) : undefined;
  const arrayOf = (value: Type) => arraySchema(mapper, { type, trail }, value, element, toElement);
  if (index && declared.length === 0) return withLengths(arrayOf(index.value), lengths);

  const lastRequired = lastOf(declared.filter(({ optional }) => !optional));
  const elements = Array.from({ length: hasRest ? last + 2 : last + 1 }, (_, at): TupleElement => ({
    type: positions.get(at)?.type ?? index!.value,
    presence: at <= lastRequired ? "required" : at <= last ? "optional" : "rest",
  }));
  const writtenAt = elements.map((_, at) =>
    positions.has(at) ? lookUp(trails, trail, `${at}`, "indexed")?.trail : element,
  );
  const tuple = withLengths(tupleSchema(mapper, { type, trail }, elements, writtenAt), lengths);

  // In `A[] & { 0: B }` the checker's member is a `B`, though the first element must be an `A` too.
  const values = declared.flatMap((member) => mapper.valuesOf(member.type));
  if (!index || values.every((value) => compiler.isAssignable(value, index.value))) return tuple;
  return intersect(graph, tuple, arrayOf(index.value));
}

function lastOf(positions: readonly Member[]): number {
  return positions.reduce((last, { name }) => Math.max(last, Number(name)), -1);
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
