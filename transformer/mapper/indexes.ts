import { setOwn, type Subschema } from "../../runtime/schema/schema.js";
import type { IndexSignature, Type } from "../compiler/port.js";
import { type Fragment, isNever } from "../graph/graph.js";
import { intersect } from "../graph/intersect.js";
import { matches, withPatternProperties } from "../graph/pattern-properties.js";
import { unionOf } from "../graph/unions.js";
import { hasTags } from "./brands/needs-copy.js";
import { spellKey, toIndex } from "./brands/steps.js";
import { lentByHidden } from "./hidden.js";
import { numberKeyPattern, regionPattern, regionsOf } from "./key-patterns.js";
import type { Mapper } from "./mapper.js";
import { compareText, sortTypes } from "./order.js";
import { NUMBER_KEY, patternOf } from "./patterns.js";
import { noJsonForm, unbound, widened } from "./problems.js";
import { annotate } from "./tags/apply.js";
import { withoutNullIn } from "./tags/constrain.js";
import { indexSignatures, type WrittenIndex } from "./trails/lookup.js";
import { isPrimitive, standsFor } from "./trails/select.js";
import { type Traced, type Trail, writtenCoreOf } from "./trails/trail.js";

/** What a member or an index signature holds. */
export interface Values {
  type: Type;
  schema: Fragment;
  /** Whether tags may ask for more than the type does. */
  isTagged: boolean;
}

/** An index signature in JSON's terms. */
export interface Index extends Values {
  key: Type;
  /** Left out when it is about every key. */
  pattern?: string;
  /** What the tags of the key's type ask for. */
  names?: Fragment;
}

export function indexesOf(mapper: Mapper, type: Type, trail: Trail): Index[] {
  const signatures = mapper.compiler.indexesOf(type);
  if (signatures.length === 0) return [];
  const indexes = signatures.flatMap((signature) => indexOf(mapper, signature, { type, trail }) ?? []);
  return indexes.sort((a, b) => compareText(a.pattern ?? "", b.pattern ?? ""));
}

function indexOf(
  mapper: Mapper,
  { key, value, declaration }: IndexSignature,
  owner: Traced,
): Index | undefined {
  const { compiler, trails } = mapper;
  const base = primitiveOf(mapper, key);
  const { kind } = compiler.shapeOf(base);
  const written = signaturesFor(mapper, owner.trail, key);
  const node = written.find((signature) => signature.node)?.node ?? declaration;
  const doc = node && trails.docOf(node);
  if (kind === "symbol" || doc?.flags.has("ignore")) return undefined;
  if (node && lentByHidden(mapper, owner.trail)(node)) return undefined;

  const isThisKey = (other: string) => other === spellKey(compiler, key);
  const trailOf = (part: "key" | "value", type: Type) => {
    const parts = written.flatMap((signature) => signature[part] ?? []);
    return trails.trailAt(
      owner,
      type,
      parts.length > 0 ? trails.intersection(parts) : undefined,
      toIndex(part, isThisKey),
    );
  };
  const trail = trailOf("value", value);
  const schema = annotate(
    mapper,
    mapper.isFunction(value) ? { not: {} } : mapper.schemaOfOptional(value, trail),
    doc?.about ?? {},
  );
  const index = { key: base, type: value, schema, isTagged: hasTags(trails, trail) };
  const keyTrail = trailOf("key", key);
  if (kind === "string") return { ...index, names: keyRule(mapper, key, keyTrail) };

  const isNumber = kind === "number" || kind === "enum";
  const isKeyTagged = hasTags(trails, keyTrail) || compiler.annotationsOf(key).length > 0;
  const { source, exact } = !isNumber
    ? patternOf(compiler, base)
    : isKeyTagged
      ? numberKeyPattern(mapper.graph, mapper.among(new Set([key]), keyTrail))
      : { source: NUMBER_KEY, exact: true };
  const names = isKeyTagged && !isNumber ? keyRule(mapper, key, keyTrail) : undefined;
  return {
    ...index,
    pattern: source,
    names,
    schema: exact ? schema : widened(mapper, schema, inexactKeys(mapper, key)),
  };
}

function inexactKeys({ compiler }: Mapper, key: Type): string {
  return `No pattern says exactly the keys ${compiler.print(key)} with their tags, so a wider one is used. Use string keys with a @pattern to be exact.`;
}

/** The written signatures that give an object its index for one type of key. */
export function signaturesFor(mapper: Mapper, owner: Trail, keyType: Type): WrittenIndex[] {
  const { trails } = mapper;
  const core = writtenCoreOf(owner);
  if (core.kind === "intersection") return core.parts.flatMap((part) => signaturesFor(mapper, part, keyType));
  const isFor = ({ key }: WrittenIndex) => !key || standsFor(trails, key, keyType);
  return indexSignatures(trails, owner).filter(isFor).slice(0, 1);
}

/** A branded key's primitive. */
function primitiveOf({ compiler }: Mapper, key: Type): Type {
  return compiler.intersectionParts(key).find((part) => compiler.shapeOf(part).kind !== "object") ?? key;
}

/** The `propertyNames` for keys of a type; `undefined` if any string will do. */
export function keyRule(mapper: Mapper, key: Type, trail: Trail): Fragment | undefined {
  const { compiler, graph } = mapper;
  const members = compiler.unionMembers(key);
  const shapeOf = (member: Type) => compiler.shapeOf(primitiveOf(mapper, member));
  const isText = (member: Type) => {
    const shape = shapeOf(member);
    return shape.kind === "literal"
      ? typeof shape.value === "string"
      : compiler.isKind(primitiveOf(mapper, member), "string", "template", "casing");
  };
  if (members.some((member) => compiler.isKind(member, "any", "unknown"))) return undefined;

  const texts = members.filter(isText);
  const others = sortTypes(
    compiler,
    members.filter((member) => !isText(member)),
  ).map((member): Fragment => {
    const shape = shapeOf(member);
    if (shape.kind === "literal") return { type: "string", const: `${shape.value}` };
    if (shape.kind === "enum") return { type: "string", pattern: NUMBER_KEY };
    if (shape.kind === "number" || shape.kind === "bigint") {
      const { source, exact } = numberKeyPattern(graph, mapper.among(new Set([member]), trail));
      const rule: Fragment = { type: "string", pattern: source };
      return exact ? rule : widened(mapper, rule, inexactKeys(mapper, member));
    }
    return shape.kind === "unbound"
      ? unbound(mapper, member)
      : noJsonForm(mapper, `A key of type ${compiler.print(member)}`);
  });
  // An alias may be tagged `@nullable`, which no key is.
  const named = texts.length > 0 ? [withoutNullIn(graph, mapper.among(new Set(texts), trail))] : [];
  const rule = unionOf([...named, ...others]);
  const { type, description, title, ...asked } = graph.open(rule);
  return type === "string" && Object.keys(asked).length === 0 ? undefined : rule;
}

/** Whether an index signature is about a key. */
export function covers({ pattern }: Index, name: string): boolean {
  return pattern === undefined || matches(pattern, name);
}

/** The values that fit both, where the checker has no such intersection: a member and its index signature, say. */
export function narrowedBy(mapper: Mapper, own: Values, other: Values): Values {
  const { compiler, graph } = mapper;
  const implies = (inner: Values, outer: Values) =>
    !outer.isTagged && mapper.valuesOf(inner.type).every((value) => compiler.isAssignable(value, outer.type));
  if (implies(own, other)) return own;
  return { ...own, schema: intersect(graph, own.schema, other.schema), isTagged: true };
}

/** Adds index signatures to an object whose declared members are in place. */
export function withIndexes(mapper: Mapper, object: Fragment, indexes: readonly Index[]): Fragment {
  const everyKey = indexes.find(({ pattern }) => pattern === undefined);
  const patterns = patternRules(
    mapper,
    indexes.filter((index) => index !== everyKey),
    everyKey,
  );
  const result =
    Object.keys(patterns).length > 0
      ? withPatternProperties(object, patterns, { coverDeclared: false })
      : { ...object };
  if (!everyKey && mapper.options.additionalProperties) return result;

  const isLimited = everyKey ? everyKey.names : indexes.some(({ names }) => names);
  if (isLimited) {
    const declared = Object.keys(object.properties ?? {}).map((name): Fragment => ({
      type: "string",
      const: name,
    }));
    const allowed = indexes.map(({ names, pattern }): Fragment => names ?? { type: "string", pattern });
    result.propertyNames = unionOf([...allowed, ...declared]);
  }
  return { ...result, additionalProperties: !everyKey || isNever(everyKey.schema) ? false : everyKey.schema };
}

/** A key that two patterns match gets both schemas, and two closed objects would refuse each other. */
function patternRules(
  mapper: Mapper,
  indexes: readonly Index[],
  everyKey: Index | undefined,
): Record<string, Subschema> {
  const { compiler } = mapper;
  const holdsObjects = ({ type }: Index) =>
    mapper
      .valuesOf(type)
      .some((value) => !isPrimitive(compiler, value) && !compiler.isKind(value, "any", "unknown"));
  const isWithin = (inner: Index, outer: Index) => compiler.isAssignable(inner.key, outer.key);
  const mayOverlap = (a: Index, b: Index) =>
    holdsObjects(a) && holdsObjects(b) && mayShareKeys(mapper, a.key, b.key);
  const rules: Record<string, Subschema> = {};
  for (const { within, outside } of regionsOf(indexes, { mayOverlap, isWithin })) {
    const isNarrowest = (index: Index) =>
      !within.some((other) => other !== index && isWithin(other, index) && !isWithin(index, other));
    const narrowest = within.filter(isNarrowest);
    const all: Values[] = [
      ...narrowest,
      ...within.filter((index) => !isNarrowest(index)),
      ...(everyKey && !everyKey.names ? [everyKey] : []),
    ];
    const [own, others] = [narrowest, outside].map((some) => some.map(({ pattern }) => pattern!));
    const { schema } = all.reduce((values, other) => narrowedBy(mapper, values, other));
    setOwn(rules, regionPattern({ within: own!, outside: others! }), schema);
  }
  return rules;
}

/** Whether two types of key may overlap, as far as the fixed text at their ends tells. */
function mayShareKeys({ compiler }: Mapper, ...keys: [Type, Type]): boolean {
  const shapes = keys.map(compiler.shapeOf);
  const [a, b] = shapes.map((shape) => (shape.kind === "template" ? shape.texts : [""])) as [
    string[],
    string[],
  ];
  if (shapes.some(({ kind }) => kind === "number")) return /^[-+.\de]*$/.test([...a, ...b].join(""));
  const [start, otherStart, end, otherEnd] = [a[0]!, b[0]!, a.at(-1)!, b.at(-1)!];
  return (
    (start.startsWith(otherStart) || otherStart.startsWith(start)) &&
    (end.endsWith(otherEnd) || otherEnd.endsWith(end))
  );
}
