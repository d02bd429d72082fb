// Small subschemas that put questions to the solver, and what the solver reads from any subschema.
import { isConstraint, keywordsWhere } from "../../runtime/schema/keywords.js";
import { type JsonValue, typesOf, VALUE_TYPES, type ValueType } from "../../runtime/schema/schema.js";
import { SITE, type SchemaNode, TARGET } from "../../runtime/validate/load/node.js";
import { prepare } from "../../runtime/validate/load/prepare.js";

function keywordsAbout(type: ValueType): string[] {
  return keywordsWhere(
    ({ about }, name) => about === type && isConstraint(name) && !name.startsWith("dependent"),
  );
}

/** The keywords that restrict the values of one type. The dependent ones become rules, as `if` does. */
export const KEYWORDS_OF: Record<ValueType, readonly string[]> = {
  null: [],
  boolean: [],
  number: keywordsAbout("number"),
  string: [...keywordsAbout("string"), "format"],
  array: keywordsAbout("array"),
  object: keywordsAbout("object"),
};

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
  Object.keys(node).filter((keyword) => isConstraint(keyword) && node[keyword] !== undefined),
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
