import { hasOnly } from "../targets/edit.js";
import { literalsOf, typesOf, type JsonValue, type SchemaObject } from "../targets/schema.js";
import { hasType, typeOf } from "./json.js";
import type { Site } from "./library.js";

export const SITE: unique symbol = Symbol("site");
export const TARGET: unique symbol = Symbol("target");

/** A subschema lifted to 2020-12. It is never a boolean, and its reference is resolved. */
export interface Node extends SchemaObject {
  /** The subschema that it was made from. */
  [SITE]: Site;
  [TARGET]?: Node;
  properties?: Record<string, Node>;
  patternProperties?: Record<string, Node>;
  additionalProperties?: Node;
  unevaluatedProperties?: Node;
  propertyNames?: Node;
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Node>;
  prefixItems?: Node[];
  items?: Node;
  unevaluatedItems?: Node;
  contains?: Node;
  minContains?: number;
  maxContains?: number;
  allOf?: Node[];
  anyOf?: Node[];
  oneOf?: Node[];
  not?: Node;
  if?: Node;
  then?: Node;
  else?: Node;
}

/** A schema with all that it refers to. Every `$ref` in it is a key of `targets`. */
export interface Bundle {
  root: Node;
  targets: Map<string, Node>;
  nodes: Node[];
}

export function acceptsNothing(node: Node): boolean {
  return node.not !== undefined && hasOnly(node.not);
}

/** The node and all that a value must fit along with it. */
export function conjunctsOf(node: Node): Node[] {
  const all = new Set([node]);
  for (const part of all) for (const next of [part[TARGET] ?? [], part.allOf ?? []].flat()) all.add(next);
  return [...all];
}

/** Each list holds subschemas of which a value must fit at least one. */
export function choicesOf(node: Node): Node[][] {
  const outcomes = node.if && node.then && node.else && [node.then, node.else];
  return [node.anyOf, node.oneOf, outcomes].filter((choice) => choice !== undefined);
}

/** The subschemas that apply to the same value as the node does. */
export function inPlaceOf(node: Node): Node[] {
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
export function admitsTypeOf(node: Node, value: unknown): boolean {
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
export function listedValues(node: Node): JsonValue[] | undefined {
  return conjunctsOf(node)
    .map(literalsOf)
    .find((literals) => literals !== undefined);
}
