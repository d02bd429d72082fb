import { typesOf } from "../../schema/schema.js";
import { isContainer } from "../json.js";
import { conjunctsOf, listedValues, type SchemaNode } from "../load/node.js";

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
    for (const value of new Set(tagsOf(branch).get(tag))) {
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

type TagValues = Map<string, unknown[]>;

const known = new WeakMap<SchemaNode, TagValues>();

/** For a node that accepts only objects: the members that they must have, and the few scalars that will do. */
function tagsOf(node: SchemaNode): TagValues {
  let tags = known.get(node);
  if (tags) return tags;
  known.set(node, (tags = new Map()));
  const parts = conjunctsOf(node);

  // A union has the tags that all of its branches have.
  for (const [first, ...others] of parts.map(({ anyOf, oneOf }) => (anyOf ?? oneOf ?? []).map(tagsOf)))
    for (const [name, values] of first ?? [])
      if (others.every((other) => other.has(name)))
        tags.set(name, [...new Set([values, ...others.map((other) => other.get(name)!)].flat())]);

  if (!parts.some((part) => typesOf(part).join() === "object")) return tags;
  const required = new Set(parts.flatMap((part) => part.required ?? []));
  for (const [name, member] of parts.flatMap(({ properties = {} }) => Object.entries(properties))) {
    const values = required.has(name) ? listedValues(member) : undefined;
    if (values && !values.some(isContainer)) tags.set(name, values);
  }
  return tags;
}
