// Small subschemas that put questions to the solver, and what the solver reads from any subschema.
import { type JsonType, type JsonValue, typesOf } from "../../runtime/schema/schema.js";
import { SITE, type SchemaNode, TARGET } from "../../runtime/validate/load/node.js";
import { prepare } from "../../runtime/validate/load/prepare.js";

/** The types that values are split into. Integers are among the numbers. The smallest values come first. */
export type ValueType = Exclude<JsonType, "integer">;
export const VALUE_TYPES: readonly ValueType[] = ["null", "boolean", "number", "string", "array", "object"];

/** The keywords that restrict the values of one type, and let all others pass. */
export const KEYWORDS_OF: Record<ValueType, readonly string[]> = {
  null: [],
  boolean: [],
  number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
  string: ["minLength", "maxLength", "pattern", "format"],
  array: [
    ...["minItems", "maxItems", "uniqueItems", "prefixItems", "items"],
    ...["contains", "minContains", "maxContains", "unevaluatedItems"],
  ],
  object: [
    ...["required", "minProperties", "maxProperties", "properties", "patternProperties"],
    ...["additionalProperties", "propertyNames", "unevaluatedProperties"],
  ],
};

/** Every keyword of a prepared schema that can reject a value. */
export const CONSTRAINTS: ReadonlySet<string> = new Set([
  ...Object.values(KEYWORDS_OF).flat(),
  ...["type", "const", "enum", "$ref", "allOf", "anyOf", "oneOf", "not", "if", "then", "else"],
  ...["dependentRequired", "dependentSchemas"],
]);

export const ANYTHING: SchemaNode = prepare(true, { draft: "draft-2020-12" }).bundle.root;

export function nodeOf(keywords: Partial<SchemaNode>): SchemaNode {
  return { ...keywords, [SITE]: ANYTHING[SITE] };
}

/** Remembers a result for as long as its node lives. */
export function perNode<Result>(compute: (node: SchemaNode) => Result): (node: SchemaNode) => Result {
  const known = new WeakMap<SchemaNode, Result>();
  return (node) => {
    let result = known.get(node);
    if (result === undefined) known.set(node, (result = compute(node)));
    return result;
  };
}

export const not: (node: SchemaNode) => SchemaNode = perNode((node) => nodeOf({ not: node }));

export const NOTHING: SchemaNode = not(ANYTHING);

export const OF_TYPE = Object.fromEntries(VALUE_TYPES.map((type) => [type, nodeOf({ type })])) as Record<
  ValueType,
  SchemaNode
>;

export function allOf(nodes: readonly SchemaNode[]): SchemaNode {
  return nodes.length > 1 ? nodeOf({ allOf: [...nodes] }) : (nodes[0] ?? ANYTHING);
}

export function noneOf(values: readonly JsonValue[]): SchemaNode {
  return values.length > 0 ? not(nodeOf({ enum: [...values] })) : ANYTHING;
}

/** Objects that have the member, or arrays that have the item, with a value that fits `node`. */
export function having(key: string | number, node: SchemaNode): SchemaNode {
  return typeof key === "string"
    ? nodeOf({ required: [key], properties: { [key]: node } })
    : nodeOf({ minItems: key + 1, prefixItems: [...Array<SchemaNode>(key).fill(ANYTHING), node] });
}

export function lacking(name: string): SchemaNode {
  return nodeOf({ properties: { [name]: NOTHING } });
}

export const constraintsOf: (node: SchemaNode) => string[] = perNode((node) =>
  Object.keys(node).filter((keyword) => CONSTRAINTS.has(keyword) && node[keyword] !== undefined),
);

export function isNegation(node: SchemaNode): node is SchemaNode & { not: SchemaNode } {
  return node.not !== undefined && constraintsOf(node).length === 1;
}

/** What a node stands for if it is only a reference, or an `allOf` of one. Otherwise the node itself. */
export function resolved(start: SchemaNode): SchemaNode {
  for (let node = start; ;) {
    const next = node[TARGET] ?? (node.allOf?.length === 1 ? node.allOf[0] : undefined);
    if (!next || constraintsOf(node).length > 1) return node;
    node = next;
  }
}

/** Whether the node's `type` lets some values of a type through. */
export function allowsType({ type: allowed }: SchemaNode, type: ValueType): boolean {
  if (allowed === undefined || allowed === type) return true;
  if (typeof allowed === "string") return allowed === "integer" && type === "number";
  return allowed.includes(type) || (type === "number" && allowed.includes("integer"));
}

export function asksForInteger(node: SchemaNode): boolean {
  const types = typesOf(node);
  return types.includes("integer") && !types.includes("number");
}

export function valueTypeOf(value: JsonValue): ValueType {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as ValueType);
}

/** The subschemas that the nodes give an array's item. */
export function schemasOfItem(nodes: readonly SchemaNode[], at: number): SchemaNode[] {
  return nodes.flatMap(({ prefixItems, items }) => prefixItems?.[at] ?? items ?? []);
}

/** The number that the nodes' strictest keyword of a kind gives, as `highest(nodes, "minLength", 0)`. */
export function highest(nodes: readonly SchemaNode[], keyword: string, otherwise: number): number {
  return nodes.reduce((most, node) => Math.max(most, (node[keyword] as number) ?? most), otherwise);
}

export function lowest(nodes: readonly SchemaNode[], keyword: string): number {
  return nodes.reduce((least, node) => Math.min(least, (node[keyword] as number) ?? least), Infinity);
}
