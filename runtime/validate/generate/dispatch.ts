import type { Tags } from "../../schema/union-tags.js";
import { summaryOf, type SchemaNode } from "../load/node.js";

/** The member by which generated code picks the branches of a union to try. */
export interface Dispatch {
  tag: string;
  /** No value is in two groups, but a branch may be. */
  groups: { values: unknown[]; branches: SchemaNode[] }[];
  /** The branches that have to be tried whatever the tag is. */
  untagged: SchemaNode[];
}

/** There is none unless two branches have a tag in common. Of several tags, the one with most values wins. */
export function dispatchOf(branches: SchemaNode[]): Dispatch | undefined {
  const uses = new Map<string, { branches: number; values: Set<unknown> }>();
  for (const [name, values] of branches.flatMap((branch) => [...tagsOf(branch)])) {
    const use = uses.get(name) ?? { branches: 0, values: new Set() };
    uses.set(name, use);
    use.branches++;
    for (const value of values) use.values.add(value);
  }
  const [tag] =
    [...uses]
      .filter(([, use]) => use.branches > 1 && use.values.size > 1)
      .sort(([, a], [, b]) => b.values.size - a.values.size)[0] ?? [];
  if (tag === undefined) return undefined;

  const positions = new Map<unknown, number[]>();
  for (const [at, branch] of branches.entries()) {
    for (const value of tagsOf(branch).get(tag) ?? []) {
      if (!positions.has(value)) positions.set(value, []);
      positions.get(value)!.push(at);
    }
  }
  const groups = new Map<string, Dispatch["groups"][number]>();
  for (const [value, list] of positions) {
    const key = list.join();
    if (!groups.has(key)) groups.set(key, { values: [], branches: list.map((at) => branches[at]!) });
    groups.get(key)!.values.push(value);
  }
  return { tag, groups: [...groups.values()], untagged: branches.filter((it) => !tagsOf(it).has(tag)) };
}

/** A branch that accepts more than objects has to be tried whatever its tags are. */
function tagsOf(node: SchemaNode): Tags {
  const { tags, acceptsOthers } = summaryOf(node);
  return tags && !acceptsOthers ? tags : new Map();
}
