import { pathStep } from "../../runtime/schema/schema.js";
import type { Member, Node, Type } from "../compiler/port.js";
import type { Options } from "../config/options.js";
import { type Fragment, hasIdentity, isNever, NEVER, type Problem } from "../graph/graph.js";
import { traceMember } from "./brands/members.js";
import { isBuiltin } from "./builtins.js";
import { isHidden, lentByHidden } from "./hidden.js";
import type { Mapper } from "./mapper.js";
import { notNull, orBareItem, orNull, withElements, withKeywords } from "./member-values.js";
import type { MemberRuling, ValueRuling } from "./modules/hooks.js";
import { annotate } from "./tags/apply.js";
import { splitParam, withoutLinks } from "./tags/comment.js";
import type { Doc } from "./tags/doc.js";
import { isMadeOptional, listedAsRequired } from "./trails/required.js";
import type { Trails } from "./trails/store.js";
import { type Traced, type Trail } from "./trails/trail.js";

/** A member with all that its declarations say, before any module is asked. */
export interface Candidate {
  member: Member;
  /** Its key in JSON. */
  name: string;
  /** Of a method, what it returns. */
  type: Type;
  trail(): Trail;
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

/** The members that JSON holds, and the modules' warnings, also those on members that are left out. */
export function propertiesOf(
  mapper: Mapper,
  owner: Traced,
  members: readonly Member[],
): { properties: Property[]; warnings: Problem[] } {
  const { compiler, hooks } = mapper;
  const properties: Property[] = [];
  const warnings: Problem[] = [];
  const isLentByHidden = lentByHidden(mapper, owner.trail);
  for (const member of members) {
    if (member.kind === "setter" || !(hooks.asksMembers || isOfWantedKind(mapper, member))) continue;
    const candidate = candidateOf(mapper, owner, member);
    const isIgnored = candidate.docs.some((doc) => doc.flags.has("ignore")) || isLentByHidden(member);
    if (isIgnored && !isCheckedAnyway(mapper, candidate)) continue;
    const add = (ruling: MemberRuling) =>
      isHidden(mapper, candidate.trail()) || properties.push(propertyOf(mapper, candidate, ruling));
    if (!hooks.asksMembers) {
      if (candidate.included) add({});
      continue;
    }
    const raised: Problem[] = [];
    const ruling = hooks.member(owner, candidate, raised);
    const [node] = member.declarations;
    for (const warning of raised)
      warnings.push({
        ...warning,
        place: node && compiler.placeOf(node),
        step: pathStep("properties", member.name),
      });
    if (!ruling.ignore && (ruling.include || candidate.included)) add(ruling);
  }
  return { properties, warnings };
}

/** A guard must check each member that its type requires, and the user cannot make a dependency's optional. */
function isCheckedAnyway({ compiler, options }: Mapper, { member, docs, required }: Candidate): boolean {
  if (!options.typed || options.decode || !required) return false;
  // A mapped type's member may have no declaration, and only its docs tell where it came from.
  const nodes = [...member.declarations, ...docs.map((doc) => doc.node)];
  return nodes.length > 0 && nodes.every((node) => compiler.originOf(node) !== "own");
}

function propertyOf(mapper: Mapper, candidate: Candidate, ruling: MemberRuling): Property {
  const { singleValueAsArray, nullableByDefault } = mapper.options;
  const { name = candidate.name, required = candidate.required, nullable, elements } = ruling;
  let schema = withRuledKeywords(mapper, candidate.schema, ruling);
  if (elements) {
    const isMap = mapper.valuesOf(candidate.type).some((value) => isBuiltin(mapper, value, "Map"));
    schema = withElements(mapper, schema, isMap, (element) =>
      withNullability(
        mapper,
        withRuledKeywords(mapper, () => element, elements),
        elements.nullable,
      ),
    );
  }
  if (singleValueAsArray) schema = orBareItem(mapper, schema);
  schema = withNullability(
    mapper,
    schema,
    nullable ?? ((nullableByDefault && !isNever(schema)) || undefined),
  );
  // An `$id` may stand in a schema only once, so whatever has one must be able to be a definition.
  const value = schema;
  if (hasIdentity(value)) schema = mapper.graph.defer(value, () => value);
  return { name, type: candidate.type, required, schema };
}

function withRuledKeywords(
  mapper: Mapper,
  usual: () => Fragment,
  { schema = usual, keywords = [] }: ValueRuling,
): Fragment {
  return keywords.reduce((current, layer) => withKeywords(mapper, current, layer), schema());
}

function withNullability(mapper: Mapper, schema: Fragment, nullable: boolean | undefined): Fragment {
  if (nullable === undefined) return schema;
  return nullable ? orNull(schema) : notNull(mapper, schema);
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
  const isNonPublic = modifiers.includes("private") || modifiers.includes("protected");
  if (isNonPublic && !(kind === "field" ? wanted.nonPublic : options.members.nonPublic)) return false;
  if (kind !== "field") return kind === "getter" ? wanted.getters : wanted.methods;
  // Plain data has nothing but fields, and keeps them when a class is described by its getters.
  return wanted.fields || !declarations.some((node) => compiler.containerOf(node).isClass);
}

export function candidateOf(mapper: Mapper, owner: Traced, member: Member): Candidate {
  const { compiler, trails, options } = mapper;
  const isMethod = member.kind === "method";
  const type = (isMethod && resultOf(mapper, member.type)) || member.type;
  const { trail, declarations } = traceMember(trails, owner, member, type);
  const docs = docsOf(trails, declarations);
  const values = mapper.valuesOf(type);
  const mayBeUndefined = values.length < compiler.unionMembers(type).length;
  const returnsNothing = isMethod && values.length === 0;
  const isListed = returnsNothing ? options.preset === "documentation" : !mapper.isFunction(type);
  const mayBeMissing = member.optional || mayBeUndefined || returnsNothing;
  const isTaggedRequired =
    docs.some((doc) => doc.flags.has("required")) ||
    isMarkedRequired(mapper, member, docs, options.requiredWhen);
  const isDemanded = () =>
    (isTaggedRequired && !isMadeOptional(trails, owner.trail, member.declaredName)) ||
    listedAsRequired(trails, owner.trail).includes(member.name);

  return {
    member,
    name: isMethod ? `${member.name}()` : member.name,
    type,
    trail,
    docs,
    included: isOfWantedKind(mapper, member) && isListed,
    required: !mayBeMissing || (values.length > 0 && isDemanded()),
    schema() {
      if (mayBeMissing && values.length === 0 && !returnsNothing) return NEVER;
      const schema = returnsNothing ? NEVER : mapper.schemaOf(type, trail());
      const layers = docs.map((doc) => doc.about).reverse();
      return annotate(mapper, schema, ...(options.labels ? parameterText(mapper, member) : []), ...layers);
    },
  };
}

/** The `@param` text of a property that a constructor's parameter declares. */
function parameterText({ compiler, trails }: Mapper, { declaredName, declarations }: Member): Fragment[] {
  return declarations.flatMap((node) => {
    const constructor = compiler.constructorOf(node);
    return ((constructor && trails.docOf(constructor))?.tags ?? []).flatMap(({ name, text }) => {
      const param = splitParam(text);
      return name === "param" && param.name === declaredName && param.description
        ? { description: withoutLinks(param.description) }
        : [];
    });
  });
}

function docsOf(trails: Trails, declarations: readonly Node[]): Doc[] {
  const docs: Doc[] = [];
  for (const node of declarations) {
    const doc = trails.docOf(node);
    if (doc && !docs.includes(doc)) docs.push(doc);
  }
  return docs;
}

function resultOf({ compiler }: Mapper, method: Type): Type | undefined {
  return compiler
    .unionMembers(method)
    .map((part) => compiler.signatureOf(part)?.result)
    .find(Boolean);
}

function isMarkedRequired(
  { compiler }: Mapper,
  member: Member,
  docs: readonly Doc[],
  marks: readonly string[],
): boolean {
  if (marks.length === 0) return false;
  const written = [...docs.flatMap((doc) => doc.tags), ...member.declarations.flatMap(compiler.decoratorsOf)];
  return written.some(({ name }) => marks.includes(name));
}
