// What the generator must know of a whole schema, to leave out the safeguards that it does not need.
import { type JsonType, literalsOf, typesOf, isNever } from "../../schema/schema.js";
import { MAX_DEPTH } from "../interpret/cursor.js";
import { dispatchOf } from "./dispatch.js";
import { hasType } from "../json.js";
import { childrenOf, choicesOf, TARGET, type SchemaNode } from "../load/node.js";

export class Analysis {
  /** Every cycle in the schema passes through one of these. */
  readonly recursive: Set<SchemaNode> = new Set();
  /** Whether the schema can lead as deep into data as the limit. */
  readonly mayNestTooDeep: boolean;
  /** How many references lie on the longest way down from each node, counted up to 2. */
  private readonly references = new Map<SchemaNode, number>();
  private readonly admitted = new Map<JsonType | undefined, Map<SchemaNode, boolean>>();

  constructor(root: SchemaNode) {
    // Depth first, on a stack of its own, since a chain of references can be longer than the call stack.
    const heights = new Map<SchemaNode, number>();
    const open = new Set([root]);
    const stack = [{ node: root, children: childrenOf(root), at: 0 }];
    let comparesContainers = false;
    for (let top; (top = stack.at(-1));) {
      const { node, children } = top;
      const child = children[top.at++];
      if (!child) {
        const most = (known: Map<SchemaNode, number>) =>
          children.reduce((sum, it) => Math.max(sum, known.get(it) ?? 2), 0);
        heights.set(node, most(heights) + 1);
        this.references.set(node, Math.min(2, most(this.references) + (node[TARGET] ? 1 : 0)));
        comparesContainers ||= node.uniqueItems === true && this.mayHoldContainers(node);
        open.delete(node);
        stack.pop();
      } else if (open.has(child)) this.recursive.add(child);
      else if (!heights.has(child)) {
        open.add(child);
        stack.push({ node: child, children: childrenOf(child), at: 0 });
      }
    }
    this.mayNestTooDeep = this.recursive.size > 0 || comparesContainers || heights.get(root)! >= MAX_DEPTH;
  }

  /** Whether a node may accept a value of a type; `undefined` stands for what JSON cannot hold. */
  admits(node: SchemaNode, type: "object" | "array" | undefined): boolean {
    let known = this.admitted.get(type);
    if (!known) this.admitted.set(type, (known = new Map()));
    let admits = known.get(node);
    if (admits !== undefined) return admits;
    const alsoAdmits = (part: SchemaNode | undefined) => !part || this.admits(part, type);
    admits =
      !isNever(node) &&
      (node.type === undefined || typesOf(node).includes(type!)) &&
      (literalsOf(node)?.some((value) => hasType(value, [type!])) ?? true) &&
      [node[TARGET], ...(node.allOf ?? [])].every(alsoAdmits) &&
      choicesOf(node).every((choice) => choice.some(alsoAdmits));
    known.set(node, admits);
    return admits;
  }

  /**
   * Whether a node may hold one value against several subschemas that each lead far down. Within a recursive
   * schema that takes exponential time, unless verdicts are remembered.
   */
  repeatsWork(node: SchemaNode): boolean {
    return (["object", "array"] as const).some((type) => {
      const count = (parts: (SchemaNode | undefined)[]): number =>
        parts.filter((part) => part && this.references.get(part) === 2 && this.admits(part, type)).length;
      const tried = (branches: SchemaNode[] = []): number => {
        const dispatch = count(branches) > 1 ? dispatchOf(branches) : undefined;
        if (!dispatch) return count(branches);
        return Math.max(...dispatch.groups.map((group) => count(group.branches))) + tried(dispatch.untagged);
      };
      const leadsFar = (parts: (SchemaNode | undefined)[]) =>
        Number(parts.some((part) => part && this.references.get(part) === 2));
      const { properties = {}, patternProperties = {}, dependentSchemas = {}, prefixItems = [] } = node;
      const children =
        type === "array"
          ? [[...prefixItems, node.items], [node.contains]]
          : [
              [...Object.values(properties), node.additionalProperties],
              ...Object.values(patternProperties).map((part) => [part]),
            ];
      const target = node[TARGET];
      const ways =
        children.reduce((sum, parts) => sum + leadsFar(parts), 0) +
        Number(target !== undefined && this.references.get(target) !== 0) +
        count([...(node.allOf ?? []), ...Object.values(dependentSchemas)]) +
        leadsFar([node.not]) +
        leadsFar([node.if]) +
        Math.min(1, count([node.then, node.else])) +
        tried(node.anyOf) +
        tried(node.oneOf);
      // To learn what was evaluated, branches are tested a second time.
      return ways > (node.unevaluatedItems || node.unevaluatedProperties ? 0 : 1);
    });
  }

  private mayHoldContainers({ items, prefixItems }: SchemaNode): boolean {
    return !items || prefixItems !== undefined || this.admits(items, "object") || this.admits(items, "array");
  }
}
