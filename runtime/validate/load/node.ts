import { isConstraint, KEYWORDS } from "../../schema/keywords.js";
import { mapValues } from "../../targets/edit.js";
import {
  conjunctsThrough,
  forEachSubschema,
  literalsOf,
  typesOf,
  type JsonValue,
  type SchemaObject,
  type Subschema,
  isNever,
} from "../../schema/schema.js";
import { tagReader, type TagReader } from "../../schema/union-tags.js";
import { hasType, type Key, typeOf } from "../json.js";
import type { Marks } from "../marks.js";
import type { Site } from "./site.js";

export const SITE: unique symbol = Symbol("site");
export const TARGET: unique symbol = Symbol("target");

/** A subschema lifted to 2020-12. It is never a boolean, and its reference is resolved. */
export interface SchemaNode extends SchemaObject, Marks {
  /** The subschema that it was made from. */
  [SITE]: Site;
  [TARGET]?: SchemaNode;
  properties?: Record<string, SchemaNode>;
  patternProperties?: Record<string, SchemaNode>;
  additionalProperties?: SchemaNode;
  unevaluatedProperties?: SchemaNode;
  propertyNames?: SchemaNode;
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, SchemaNode>;
  prefixItems?: SchemaNode[];
  items?: SchemaNode;
  unevaluatedItems?: SchemaNode;
  contains?: SchemaNode;
  minContains?: number;
  maxContains?: number;
  allOf?: SchemaNode[];
  anyOf?: SchemaNode[];
  oneOf?: SchemaNode[];
  not?: SchemaNode;
  if?: SchemaNode;
  then?: SchemaNode;
  else?: SchemaNode;
}

/** A schema with all that it refers to. Every `$ref` in it is a key of `targets`. */
export interface Bundle {
  root: SchemaNode;
  targets: Map<string, SchemaNode>;
  nodes: SchemaNode[];
}

/** A keyword's value with each subschema in it, `true` and `false` too, made a node. */
export function mapChildren(
  keyword: string,
  value: unknown,
  toNode: (schema: Subschema, ...key: Key[]) => SchemaNode,
): unknown {
  // Lifting has split `dependencies`, which may hold lists of names.
  if (value === undefined || keyword === "dependencies" || !isConstraint(keyword)) return value;
  const form = KEYWORDS.get(keyword)!.holds;
  if (form === "schema") return toNode(value as Subschema);
  if (form === "schemas") return (value as Subschema[]).map((item, at) => toNode(item, at));
  return form === "named schemas" ? mapValues(value as Record<string, Subschema>, toNode) : value;
}

const targetOf = (node: SchemaObject) => (node as SchemaNode)[TARGET];

/** The node and all that a value must fit along with it. */
export function conjunctsOf(node: SchemaNode): SchemaNode[] {
  return conjunctsThrough(targetOf, node) as SchemaNode[];
}

/** The members that an object must have, whichever of the node's conjuncts asks for them. */
export function requiredBy(node: SchemaNode): string[] {
  return conjunctsOf(node).flatMap(({ required = [] }) => required);
}

/** Each list holds subschemas of which a value must fit at least one. */
export function choicesOf(node: SchemaNode): SchemaNode[][] {
  const outcomes = node.if && node.then && node.else && [node.then, node.else];
  return [node.anyOf, node.oneOf, outcomes].filter((choice) => choice !== undefined);
}

/** The subschemas that apply to the same value as the node does. */
export function inPlaceOf(node: SchemaNode): SchemaNode[] {
  const { allOf, anyOf, oneOf, not, dependentSchemas = {} } = node;
  return [
    node[TARGET],
    allOf,
    anyOf,
    oneOf,
    not,
    node.if,
    node.then,
    node.else,
    Object.values(dependentSchemas),
  ]
    .flat()
    .filter((part) => part !== undefined);
}

const parts = new WeakMap<SchemaNode, SchemaNode[]>();

/** The node and all that may describe the same value: what it refers to, and every branch. */
export function partsOf(node: SchemaNode): SchemaNode[] {
  if (parts.has(node)) return parts.get(node)!;
  const all = new Set([node]);
  for (const part of all)
    for (const next of inPlaceOf(part)) if (next !== part.not && next !== part.if) all.add(next);
  return parts.set(node, [...all]).get(node)!;
}

export function childrenOf(node: SchemaNode): SchemaNode[] {
  const children = node[TARGET] ? [node[TARGET]] : [];
  forEachSubschema(node, (child) => void children.push(child as SchemaNode));
  return children;
}

/** The root and all that it leads to, in an order that is the same at build time and at run time. */
export function nodesBelow(root: SchemaNode): SchemaNode[] {
  const all = new Set([root]);
  for (const node of all) for (const child of childrenOf(node)) all.add(child);
  return [...all];
}

/** An annotation's value. It looks through references, and into the one branch of a union that is not `null`. */
export function declared(schema: SchemaNode, keyword: "default" | "~message"): unknown {
  const conjuncts = conjunctsOf(schema);
  const declaring = conjuncts.find((part) => part[keyword] !== undefined);
  if (declaring) return declaring[keyword];
  const branches = conjuncts.flatMap((it) => it.anyOf ?? it.oneOf ?? []).filter((it) => it.type !== "null");
  return branches.length === 1 ? declared(branches[0]!, keyword) : undefined;
}

/** Whether the node accepts some value of the same JSON type. Errs towards yes. */
export function admitsTypeOf(node: SchemaNode, value: unknown): boolean {
  const isAlike = (literal: JsonValue) => typeof literal === typeof value && sameShape(literal, value);
  return conjunctsOf(node).every(
    (part) =>
      !isNever(part) &&
      (part.type === undefined || hasType(value, typesOf(part))) &&
      (literalsOf(part)?.some(isAlike) ?? true) &&
      choicesOf(part).every((choice) => choice.some((branch) => admitsTypeOf(branch, value))),
  );
}

function sameShape(literal: JsonValue, value: unknown): boolean {
  return typeof literal !== "object" || typeOf(literal) === typeOf(value);
}

/** The values that a node lists, if it allows no others. */
export function listedValues(node: SchemaNode): JsonValue[] | undefined {
  return conjunctsOf(node)
    .map(literalsOf)
    .find((literals) => literals !== undefined);
}

/** The tags of a node's objects. */
export const summaryOf: TagReader = tagReader(targetOf);
