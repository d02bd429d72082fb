import { setOwn, type Subschema } from "../../runtime/targets/schema.js";
import type { IndexSignature, Type } from "../compiler/port.js";
import { type Fragment, isNever } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import { allAtOnce } from "./intersections.js";
import type { Mapper } from "./mapper.js";
import { compareText, sortTypes } from "./order.js";
import { withPatternProperties } from "./pattern-properties.js";
import { matches, NUMBER_KEY, patternOf } from "./patterns.js";
import { noJsonForm, unbound, widened } from "./problems.js";
import { annotate } from "./tags/apply.js";
import { withoutNullIn } from "./tags/constrain.js";
import { signaturesFor } from "./trails/indexed.js";
import type { Trail } from "./trails/trail.js";

/** An index signature in JSON's terms. */
export interface Index {
  /** Left out when it is about every key. */
  pattern?: string;
  type: Type;
  values: Fragment;
  /** What the tags of the key's type ask for. */
  names?: Fragment;
}

export function indexesOf(mapper: Mapper, type: Type, trail: Trail): Index[] {
  const signatures = mapper.compiler.indexesOf(type);
  if (signatures.length === 0) return [];
  const indexes = signatures.flatMap((signature) => indexOf(mapper, signature, trail) ?? []);
  return indexes.sort((a, b) => compareText(a.pattern ?? "", b.pattern ?? ""));
}

function indexOf(
  mapper: Mapper,
  { key, value, declaration }: IndexSignature,
  owner: Trail,
): Index | undefined {
  const { compiler, trails } = mapper;
  const base = primitiveOf(mapper, key);
  const { kind } = compiler.shapeOf(base);
  const written = signaturesFor(trails, owner, key);
  const node = written.find((signature) => signature.node)?.node ?? declaration;
  const doc = node && trails.docOf(node);
  if (kind === "symbol" || doc?.flags.has("ignore")) return undefined;

  const trail =
    written.length > 0 ? trails.intersection(written.map((signature) => signature.value)) : trails.lost;
  const values = annotate(
    mapper,
    mapper.isFunction(value) ? { not: {} } : mapper.schemaOfOptional(value, trail),
    doc?.about ?? {},
  );
  if (kind === "string")
    return { type: value, values, names: written[0]?.key && keyRule(mapper, key, written[0].key) };
  if (kind === "number" || kind === "enum") return { pattern: NUMBER_KEY, type: value, values };
  const { source, exact } = patternOf(compiler, base);
  const note = `No pattern says exactly the keys ${compiler.print(key)}, so a wider one is used.`;
  return { pattern: source, type: value, values: exact ? values : widened(mapper, values, note) };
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
      : /^(string|template|casing)$/.test(shape.kind);
  };
  if (members.some((member) => /^(any|unknown)$/.test(shapeOf(member).kind))) return undefined;

  const texts = members.filter(isText);
  const others = sortTypes(
    compiler,
    members.filter((member) => !isText(member)),
  ).map((member): Fragment => {
    const shape = shapeOf(member);
    if (shape.kind === "literal") return { type: "string", const: `${shape.value}` };
    if (shape.kind === "number" || shape.kind === "enum") return { type: "string", pattern: NUMBER_KEY };
    if (shape.kind === "bigint") return { type: "string", pattern: "^(?:0|-?[1-9]\\d*)$" };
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

/** Adds index signatures to an object whose declared members are in place. */
export function withIndexes(mapper: Mapper, object: Fragment, indexes: readonly Index[]): Fragment {
  const everyKey = indexes.find(({ pattern }) => pattern === undefined);
  const patterns: Record<string, Subschema> = {};
  for (const { pattern, type, values } of indexes) {
    if (pattern === undefined) continue;
    // Only the parts of an intersection can disagree like this.
    const conflicts = everyKey && !mapper.compiler.isAssignable(type, everyKey.type);
    setOwn(
      patterns,
      pattern,
      conflicts
        ? allAtOnce(mapper, [
            { type, schema: values },
            { type: everyKey.type, schema: everyKey.values },
          ])
        : values,
    );
  }
  const result =
    Object.keys(patterns).length > 0
      ? withPatternProperties(object, patterns, { coverDeclared: false })
      : { ...object };
  if (!everyKey)
    return mapper.options.additionalProperties ? result : { ...result, additionalProperties: false };

  const { names, values } = everyKey;
  const declared = Object.keys(object.properties ?? {}).map((name) => ({
    type: "string" as const,
    const: name,
  }));
  if (names) result.propertyNames = unionOf([names, ...declared]);
  return { ...result, additionalProperties: isNever(values) ? false : values };
}
