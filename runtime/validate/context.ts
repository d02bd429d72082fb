import { conjunctsOf, SITE, type Bundle, type Node } from "./node.js";

/** Forbids the members that have no place in a context, and stops requiring them. */
export function applyContext({ nodes }: Bundle, context: "read" | "write"): void {
  const mark = context === "write" ? "readOnly" : "writeOnly";

  const isMarked = (node: Node): boolean =>
    conjunctsOf(node).some((part) => {
      const branches = (part.anyOf ?? part.oneOf)?.filter((branch) => branch.type !== "null");
      return part[mark] === true || (branches?.length && branches.every(isMarked));
    });

  const forbidden = (member: Node): Node => {
    const origin = { [SITE]: member[SITE] };
    return { ...origin, not: origin, [mark]: true };
  };

  for (const node of nodes) {
    for (const members of [node.properties ?? {}, node.patternProperties ?? {}])
      for (const [name, member] of Object.entries(members))
        if (isMarked(member)) members[name] = forbidden(member);
    if (node.additionalProperties && isMarked(node.additionalProperties))
      node.additionalProperties = forbidden(node.additionalProperties);
  }

  // One subschema may declare a member and another require it, as in `allOf: [Base, { required }]`.
  for (const node of nodes) {
    const declared = conjunctsOf(node).flatMap(({ properties = {} }) => Object.entries(properties));
    const names = new Set(declared.filter(([, member]) => member[mark] === true).map(([name]) => name));
    if (names.size > 0) stopRequiring(node, names);
  }
}

/** Leaves referenced schemas alone, since others may use them where the member is allowed. */
function stopRequiring(node: Node, names: ReadonlySet<string>): void {
  const others = (required: string[]) => required.filter((name) => !names.has(name));
  if (node.required) node.required = others(node.required);
  if (node.dependentRequired)
    node.dependentRequired = Object.fromEntries(
      Object.entries(node.dependentRequired).map(([name, required]) => [name, others(required)]),
    );
  for (const part of [node.allOf, node.anyOf, node.then, node.else].flat())
    if (part) stopRequiring(part, names);
}
