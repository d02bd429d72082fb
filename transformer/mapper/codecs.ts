// Under the option `codecs`, each codec's value type is written as its wire type.
import type { Marks } from "../../runtime/validate/marks.js";
import type { Compiler, Type } from "../compiler/port.js";
import type { Fragment } from "../graph/graph.js";
import type { Mapper } from "./mapper.js";
import { applyConstraints } from "./tags/apply.js";
import { isValidatorKeyword } from "./tags/validator-tags.js";
import { docsAlong } from "./trails/lookup.js";
import { select } from "./trails/select.js";
import { coreOf, type InCopy, type Trail, type TrailOf } from "./trails/trail.js";

/** The two type arguments of a `Codec`. */
export interface CodecTypes {
  value: Type;
  wire: Type;
  /** Finds the wire type where it has its tags. */
  wireInCopy: InCopy;
  /** Calls share a mapper where their options are equal as JSON. Equal types may differ in their tags, so this never is. */
  toJSON(): number;
}

/** The codec for a type that is no union. Of several, that with the narrowest value type wins. */
export function codecFor(
  compiler: Compiler,
  codecs: readonly CodecTypes[],
  type: Type,
): CodecTypes | undefined {
  const parts = compiler.intersectionParts(type);
  const isAmongParts = (wanted: Type) => parts.some((part) => standsFor(compiler, wanted, part));
  const fitting = codecs.filter(({ value }) => compiler.intersectionParts(value).every(isAmongParts));
  const count = ({ value }: CodecTypes) => compiler.intersectionParts(value).length;
  return fitting.sort((a, b) => count(b) - count(a))[0];
}

/** A codec serves neither a subclass nor another instance of a generic, for which one of its directions would be wrong. */
function standsFor(compiler: Compiler, value: Type, type: Type): boolean {
  if (value === type) return true;
  const declaration = compiler.isKind(value, "object") ? compiler.declarationOf(value) : undefined;
  return (
    declaration !== undefined &&
    declaration === compiler.declarationOf(type) &&
    compiler.isAssignable(value, type) &&
    compiler.isAssignable(type, value)
  );
}

/** Some members of a union, which together are a codec's value type. */
interface CodedMembers {
  members: readonly Type[];
  schema: Fragment;
}

export function codecAmong(mapper: Mapper, members: readonly Type[]): CodedMembers | undefined {
  for (const codec of mapper.options.codecs ?? []) {
    const values = mapper.valuesOf(codec.value);
    if (values.length > 1 && values.every((value) => members.includes(value)))
      return { members: values, schema: codecSchema(mapper, codec) };
  }
  return undefined;
}

/** The same for a union as it is written, unless one of its alternatives has them all and may have tags for them. */
export function codecAcross(
  mapper: Mapper,
  choice: TrailOf<"choice">,
  members: ReadonlySet<Type>,
): CodedMembers | undefined {
  const { trails, options } = mapper;
  const coded = options.codecs && codecAmong(mapper, select(trails, choice, members));
  const hasAll = (option: Trail) =>
    coded!.members.every((it) => select(trails, option, members).includes(it));
  return coded && !choice.options.some(hasAll) ? coded : undefined;
}

/** The wire type's schema, with the codec's position. `owner` is the value type, as it was written. */
export function codecSchema(
  mapper: Mapper,
  codec: CodecTypes,
  owner?: { type: Type; trail: Trail },
): Fragment {
  const { graph, trails, compiler } = mapper;
  const inferred = trails.derived(`inferred ${compiler.idOf(codec.wire)}`, [trails.unknown], () =>
    trails.ofType(codec.wire),
  );
  const wire = mapper.schemaOf(codec.wire, trails.complete(codec.wire, inferred, codec.wireInCopy));
  return graph.defer(wire, () => {
    const { "~rules": rules, "~codecs": inner = [], ...opened } = graph.open(wire) as Fragment & Marks;
    // Rules beside the mark get the decoded value, so those of the wire type go below it.
    const allOf = rules && { allOf: [...(opened.allOf ?? []), { "~rules": rules }] };
    const base = rules || inner.length > 0 ? { ...opened, ...allOf } : wire;
    const marked = { ...base, "~codecs": [...inner, mapper.options.codecs!.indexOf(codec)] };
    return owner ? withOwnRules(mapper, marked, owner) : marked;
  });
}

/** The tags on a value type's declaration are about its members, but for its rules and its message. */
function withOwnRules(
  mapper: Mapper,
  schema: Fragment,
  { type, trail }: { type: Type; trail: Trail },
): Fragment {
  const { trails } = mapper;
  const core = coreOf(trail);
  const own = core.kind === "instance" ? core.declaration.nodes.flatMap((it) => trails.docOf(it) ?? []) : [];
  return [...new Set([...docsAlong(trails, trail).reverse(), ...own])].reduce((result, doc) => {
    const constraints = doc.constraints.filter(({ keyword }) => isValidatorKeyword(keyword));
    return applyConstraints(mapper, result, { ...doc, constraints }, "skip", [type]);
  }, schema);
}
