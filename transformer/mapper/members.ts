import { isAnnotation, type Subschema } from "../../runtime/targets/schema.js";
import type { Member, Type } from "../compiler/port.js";
import type { Options } from "../config/options.js";
import { type Fragment, NEVER, overlay } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import type { Mapper } from "./mapper.js";
import { annotate } from "./tags/apply.js";
import type { Doc } from "./tags/doc.js";
import { atDeclarations, lookUp } from "./trails/lookup.js";
import type { Trail } from "./trails/trail.js";

/** A member with all that its declarations say, before any module has had a word. */
export interface Candidate {
  member: Member;
  /** Its key in JSON. */
  name: string;
  /** Of a method, what it returns. */
  type: Type;
  trail: Trail;
  docs: readonly Doc[];
  included: boolean;
  required: boolean;
  schema(): Fragment;
}

export interface Property {
  name: string;
  type: Type;
  required: boolean;
  schema: Fragment;
}

/** `undefined` for a member that is left out. */
export function propertyOf(
  mapper: Mapper,
  owner: { type: Type; trail: Trail },
  member: Member,
): Property | undefined {
  if (member.kind === "setter" || !(mapper.hooks.asksMembers || isOfWantedKind(mapper, member)))
    return undefined;
  const property = mapper.hooks.member(owner, candidateOf(mapper, owner.trail, member));
  if (!property) return undefined;

  const { singleValueAsArray, nullableByDefault } = mapper.options;
  let { schema } = property;
  if (singleValueAsArray) schema = orBareItem(mapper, schema);
  if (nullableByDefault && !property.keepsNullability && schema !== NEVER) schema = orNull(schema);
  return { ...property, schema };
}

const PRESETS: Record<Options["preset"], Required<Options["members"]>> = {
  json: { fields: true, getters: false, methods: false, static: false, nonPublic: false },
  object: { fields: true, getters: true, methods: true, static: true, nonPublic: false },
  documentation: { fields: true, getters: true, methods: true, static: true, nonPublic: true },
};

export function wantedKinds({ preset, members }: Options): Required<Options["members"]> {
  return { ...PRESETS[preset], ...members };
}

function isOfWantedKind(
  { compiler, options, wanted }: Mapper,
  { kind, modifiers, declarations }: Member,
): boolean {
  if (modifiers.includes("static") && !wanted.static) return false;
  // The preset means non-public fields; only the option itself reaches getters and methods.
  const isHidden = modifiers.includes("private") || modifiers.includes("protected");
  if (isHidden && !(kind === "field" ? wanted.nonPublic : options.members.nonPublic)) return false;
  if (kind !== "field") return kind === "getter" ? wanted.getters : wanted.methods;
  // Plain data has nothing but fields, and keeps them when a class is described by its getters.
  return wanted.fields || !declarations.some((node) => compiler.containerOf(node).isClass);
}

export function candidateOf(mapper: Mapper, owner: Trail, member: Member): Candidate {
  const { compiler, trails, options } = mapper;
  const inOwner = member.modifiers.includes("static")
    ? undefined
    : lookUp(trails, owner, { name: member.name, member }, "direct");
  const { trail, declarations } = inOwner ?? atDeclarations(trails, member, "direct");
  const docs = [...new Set([...declarations, ...member.declarations])].flatMap(
    (node) => trails.docOf(node) ?? [],
  );

  const isMethod = member.kind === "method";
  const type = (isMethod && resultOf(mapper, member.type)) || member.type;
  const values = mapper.valuesOf(type);
  const mayBeUndefined = values.length < compiler.unionMembers(type).length;
  const holdsData = !mapper.isFunction(type) && !(isMethod && values.length === 0);
  const mayBeMissing = member.optional || (mayBeUndefined && values.length > 0);
  const isDemanded =
    docs.some((doc) => doc.flags.has("required")) ||
    hasDemandingMark(mapper, member, docs, options.requiredWhen);

  return {
    member,
    name: isMethod ? `${member.name}()` : member.name,
    type,
    trail,
    docs,
    included: isOfWantedKind(mapper, member) && holdsData && !docs.some((doc) => doc.flags.has("ignore")),
    required: !mayBeMissing || (isDemanded && values.length > 0),
    schema() {
      if (member.optional && values.length === 0) return NEVER;
      return annotate(mapper, mapper.schemaOf(type, trail), ...docs.map((doc) => doc.about).reverse());
    },
  };
}

function resultOf({ compiler }: Mapper, method: Type): Type | undefined {
  return compiler
    .unionMembers(method)
    .map((part) => compiler.signatureOf(part)?.result)
    .find(Boolean);
}

function hasDemandingMark(
  { compiler }: Mapper,
  member: Member,
  docs: readonly Doc[],
  marks: readonly string[],
): boolean {
  if (marks.length === 0) return false;
  const written = [...docs.flatMap((doc) => doc.tags), ...member.declarations.flatMap(compiler.decoratorsOf)];
  return written.some(({ name }) => marks.includes(name) || marks.includes(`@${name}`));
}

/** Widens a member's schema and leaves its annotations on the outside, where they describe the member. */
export function around(schema: Fragment, widen: (value: Fragment) => Fragment): Fragment {
  const entries = Object.entries(schema);
  const outside = Object.fromEntries(entries.filter(([keyword]) => isAnnotation(keyword)));
  return overlay(widen(Object.fromEntries(entries.filter(([keyword]) => !isAnnotation(keyword)))), outside);
}

export function orNull(schema: Fragment): Fragment {
  return around(schema, (value) => unionOf([value, { type: "null" }]));
}

function orBareItem({ graph }: Mapper, schema: Fragment): Fragment {
  const itemsIn = (branch: Subschema): Subschema[] => {
    const { anyOf, type, items, prefixItems, minItems = 0, maxItems } = graph.open(branch);
    if (anyOf) return anyOf.flatMap(itemsIn);
    return [type].flat().includes("array") && !prefixItems && minItems <= 1 && maxItems !== 0
      ? [items ?? {}]
      : [];
  };
  if (schema === NEVER) return schema;
  return around(schema, (value) => graph.defer(value, () => unionOf([value, ...itemsIn(value)])));
}
