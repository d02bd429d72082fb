import { KEYWORDS } from "../../../runtime/schema/keywords.js";
import { SITE, type SchemaNode, TARGET } from "../../../runtime/validate/load/node.js";
import { remember } from "../../memoize.js";
import { ANYTHING, constraintsOf, isNegation, resolved } from "../nodes.js";

const UNORDERED_VALUES = new Set(["type", "enum", "required"]);

/**
 * Gives one number to the subschemas that are written alike, apart from names, annotations and order,
 * recursive ones too. The parts that two schemas have in common then need no comparing.
 */
export class Shapes {
  private readonly ids = new WeakMap<SchemaNode, number>();
  private readonly madeLater = new Map<string, number>();
  private count = 0;

  constructor(nodes: readonly SchemaNode[]) {
    this.partition([ANYTHING, ...nodes].filter((node) => resolved(node) === node));
  }

  /** A positive number, or for `{ not: x }` the negative of that of `x`. */
  idOf(given: SchemaNode): number {
    const node = resolved(given);
    if (isNegation(node)) return -this.idOf(node.not);
    let id = this.ids.get(node);
    if (id === undefined) {
      const { text, groups } = outlineOf(node);
      const signature = text + signatureOf(groups, (child) => this.idOf(child));
      this.ids.set(node, (id = remember(this.madeLater, signature, () => ++this.count)));
    }
    return id;
  }

  /** Partition refinement: nodes with equal keywords share a class until their subschemas tell them apart. */
  private partition(nodes: SchemaNode[]): void {
    const byText = new Map<string, number>();
    const sizes: number[] = [];
    const entries = new Map<SchemaNode, ShapeEntry>();
    const outlines = nodes.map((node) => {
      const outline = outlineOf(node);
      const id = remember(byText, outline.text, () => ++this.count);
      sizes[id] = (sizes[id] ?? 0) + 1;
      entries.set(node, { id, groups: [], parents: [] });
      return outline;
    });
    for (const [at, node] of nodes.entries()) {
      const entry = entries.get(node)!;
      entry.groups = outlines[at]!.groups.map((group) => group.map((child) => entries.get(resolved(child))!));
      for (const group of entry.groups) for (const child of group) child.parents.push(entry);
    }

    for (let suspects = new Set(entries.values()); suspects.size > 0;) {
      const classes = new Map<number, Map<string, ShapeEntry[]>>();
      for (const entry of suspects) {
        const signature = signatureOf(entry.groups, (child) => child.id);
        const parts = remember(classes, entry.id, () => new Map<string, ShapeEntry[]>());
        remember(parts, signature, () => []).push(entry);
      }
      suspects = new Set();
      for (const [id, bySignature] of classes) {
        const parts = [...bySignature.values()].sort((a, b) => b.length - a.length);
        // Members that were no suspects keep the number. If there are none, the largest part does.
        if (parts.reduce((sum, part) => sum + part.length, 0) === sizes[id]) parts.shift();
        for (const part of parts) {
          sizes[id]! -= part.length;
          sizes[++this.count] = part.length;
          for (const entry of part) {
            entry.id = this.count;
            for (const parent of entry.parents) suspects.add(parent);
          }
        }
      }
    }
    for (const [node, { id }] of entries) this.ids.set(node, id);
  }
}

interface ShapeEntry {
  id: number;
  groups: ShapeEntry[][];
  parents: ShapeEntry[];
}

/** A node's own keywords as text, and its subschemas in groups within which order does not matter. */
function outlineOf(node: SchemaNode): { text: string; groups: SchemaNode[][] } {
  let text = "";
  const groups: SchemaNode[][] = [];
  for (const keyword of constraintsOf(node).toSorted()) {
    const value = node[keyword];
    const { holds } = KEYWORDS.get(keyword)!;
    text += ` ${keyword}`;
    if (keyword === "$ref") groups.push([node[TARGET]!]);
    else if (keyword === "prefixItems") {
      text += node.prefixItems!.length;
      for (const item of node.prefixItems!) groups.push([item]);
    } else if (holds === "schemas") groups.push(value as SchemaNode[]);
    else if (holds === "named schemas") {
      const names = Object.keys(value as object).sort();
      text += JSON.stringify(names);
      for (const name of names) groups.push([(value as Record<string, SchemaNode>)[name]!]);
    } else if (UNORDERED_VALUES.has(keyword) && Array.isArray(value))
      text += `[${value.map((item) => JSON.stringify(item)).sort()}]`;
    else if (holds === "schema") groups.push([value as SchemaNode]);
    else text += JSON.stringify(value);
  }
  // Only in 2020-12 does `unevaluatedItems` pass over the items that `contains` has matched.
  if (node.contains) text += node[SITE].dialect.draft === "draft-2020-12";
  return { text, groups };
}

function signatureOf<Child>(groups: Child[][], idOf: (child: Child) => number): string {
  let signature = "";
  for (const group of groups)
    signature += `|${group.length === 1 ? idOf(group[0]!) : group.map(idOf).sort((a, b) => a - b)}`;
  return signature;
}
