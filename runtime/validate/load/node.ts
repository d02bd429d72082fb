import { hasOnly, mapValues } from "../../targets/edit.js";
import {
  literalsOf,
  typesOf,
  type JsonValue,
  type SchemaObject,
  type Subschema,
} from "../../schema/schema.js";
import { hasType, type Key, typeOf } from "../json.js";
import type { Site } from "./site.js";

export const SITE: unique symbol = Symbol("site");
export const TARGET: unique symbol = Symbol("target");

/** A subschema lifted to 2020-12. It is never a boolean, and its reference is resolved. */
export interface SchemaNode extends SchemaObject {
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

const HOLDS_ONE = new Set([
  ...["items", "contains", "unevaluatedItems", "not", "if", "then", "else"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames"],
]);
const HOLDS_LIST = new Set(["prefixItems", "allOf", "anyOf", "oneOf"]);
const HOLDS_NAMED = new Set(["properties", "patternProperties", "dependentSchemas"]);

/** A keyword's value with each subschema in it, `true` and `false` too, made a node. */
export function mapChildren(
  keyword: string,
  value: unknown,
  toNode: (schema: Subschema, ...key: Key[]) => SchemaNode,
): unknown {
  if (value === undefined) return value;
  if (HOLDS_ONE.has(keyword)) return toNode(value as Subschema);
  if (HOLDS_LIST.has(keyword)) return (value as Subschema[]).map((item, at) => toNode(item, at));
  return HOLDS_NAMED.has(keyword) ? mapValues(value as Record<string, Subschema>, toNode) : value;
}

export function acceptsNothing(node: SchemaNode): boolean {
  return node.not !== undefined && hasOnly(node.not);
}

/** The node and all that a value must fit along with it. */
export function conjunctsOf(node: SchemaNode): SchemaNode[] {
  if (!node[TARGET] && !node.allOf) return [node];
  const all = new Set([node]);
  for (const part of all) {
    if (part[TARGET]) all.add(part[TARGET]);
    part.allOf?.forEach((next) => all.add(next));
  }
  return [...all];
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

/** Whether the node accepts some value of the same JSON type. Errs towards yes. */
export function admitsTypeOf(node: SchemaNode, value: unknown): boolean {
  const isAlike = (literal: JsonValue) => typeof literal === typeof value && sameShape(literal, value);
  return conjunctsOf(node).every(
    (part) =>
      !acceptsNothing(part) &&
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
