// Two things that generated schemas are full of, and that ajv does the long way.
import { isContainer, isObject } from "./json.js";
import { conjunctsOf, listedValues, type SchemaNode } from "./node.js";

/** Tests that an object has no members but those named. */
export function closedTo(names: string[]): (value: unknown) => boolean {
  const declared = new Set(names);
  // Objects of one kind tend to list their members in one order, and to compare is cheaper than to look up.
  const lastOrder = [...names];
  return (value) => {
    if (!isObject(value)) return true;
    let at = 0;
    for (const name in value) {
      if (name !== lastOrder[at]) {
        if (!declared.has(name)) return false;
        lastOrder[at] = name;
      }
      at++;
    }
    return true;
  };
}

/**
 * Gives the branches of a union that a value's tag does not rule out. Branches without the tag always remain.
 * There is no shortlist unless two branches have a tag in common.
 */
export function shortlistOf<Branch>(
  nodes: SchemaNode[],
  toBranch: (node: SchemaNode) => Branch,
): ((value: unknown) => Branch[]) | undefined {
  const tags = nodes.map(tagsOf);
  const name = mostTelling(tags);
  if (name === undefined) return undefined;

  const all = nodes.map(toBranch);
  const untagged = all.filter((_branch, at) => !tags[at]!.has(name));
  const byValue = new Map<unknown, Branch[]>();
  for (const [at, branch] of all.entries()) {
    for (const value of new Set(tags[at]!.get(name))) {
      if (!byValue.has(value)) byValue.set(value, []);
      byValue.get(value)!.push(branch);
    }
  }
  for (const tagged of byValue.values()) tagged.push(...untagged);
  return (value) => (isObject(value) ? (byValue.get(value[name]) ?? untagged) : all);
}

/** The members that an object must have, and for which only a few scalars will do. */
function tagsOf(node: SchemaNode): Map<string, unknown[]> {
  const parts = conjunctsOf(node);
  const required = new Set(parts.flatMap((part) => part.required ?? []));
  const tags = new Map<string, unknown[]>();
  for (const [name, member] of parts.flatMap(({ properties = {} }) => Object.entries(properties))) {
    const values = required.has(name) ? listedValues(member) : undefined;
    if (values && !values.some(isContainer)) tags.set(name, values);
  }
  return tags;
}

/** The tag with the most values, among those that several branches have. */
function mostTelling(tags: Map<string, unknown[]>[]): string | undefined {
  const uses = new Map<string, unknown[][]>();
  for (const [name, values] of tags.flatMap((ofBranch) => [...ofBranch])) {
    if (!uses.has(name)) uses.set(name, []);
    uses.get(name)!.push(values);
  }
  return [...uses]
    .filter(([, lists]) => lists.length > 1)
    .map(([name, lists]) => ({ name, variety: new Set(lists.flat()).size }))
    .sort((a, b) => b.variety - a.variety)[0]?.name;
}
