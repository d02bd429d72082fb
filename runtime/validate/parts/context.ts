import { mapValues } from "../../targets/edit.js";
import { mapSubschemas } from "../../schema/schema.js";
import { conjunctsOf, requiredBy, SITE, TARGET, type Bundle, type SchemaNode } from "../load/node.js";

/** Forbids the members that have no place in a context, and stops requiring them. */
export function applyContext({ nodes }: Bundle, context: "read" | "write"): void {
  const mark = context === "write" ? "readOnly" : "writeOnly";

  const isMarked = (node: SchemaNode): boolean =>
    conjunctsOf(node).some((part) => {
      const branches = (part.anyOf ?? part.oneOf)?.filter((branch) => branch.type !== "null");
      return part[mark] === true || (branches?.length && branches.every(isMarked));
    });

  const forbidden = (member: SchemaNode): SchemaNode => {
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
  const forbidding = nodes.flatMap((node) => {
    const declared = conjunctsOf(node).flatMap(({ properties = {} }) => Object.entries(properties));
    const names = new Set(declared.filter(([, member]) => member[mark] === true).map(([name]) => name));
    return names.size > 0 ? [{ node, names }] : [];
  });
  // Definitions see to their own members first, so that few need a copy.
  for (const { node, names } of forbidding) dropRequirements(node, names);
  for (const { node, names } of forbidding) stopRequiring(node, names);
}

function dropRequirements(node: SchemaNode, names: ReadonlySet<string>): void {
  const others = (required: string[]) => required.filter((name) => !names.has(name));
  if (node.required) node.required = others(node.required);
  if (node.dependentRequired) node.dependentRequired = mapValues(node.dependentRequired, others);
}

function stopRequiring(node: SchemaNode, names: ReadonlySet<string>): void {
  dropRequirements(node, names);
  const target = node[TARGET];
  if (target && requiredBy(target).some((name) => names.has(name))) {
    // Others may use the definition where the member is allowed, so a copy takes its place.
    node.allOf = [copyOf(target), ...(node.allOf ?? [])];
    delete node.$ref;
    delete node[TARGET];
  }
  for (const part of [node.allOf, node.anyOf, node.then, node.else].flat())
    if (part) stopRequiring(part, names);
}

function copyOf(node: SchemaNode): SchemaNode {
  return mapSubschemas(node, (child) => copyOf(child as SchemaNode)) as SchemaNode;
}
