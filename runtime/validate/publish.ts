import { needsInlining, toTarget, type TargetName } from "../targets/index.js";
import { isAnnotation, mapSubschemas, type SchemaObject, type Subschema } from "../targets/schema.js";
import { acceptsNothing, hasOnly, SITE, TARGET, type Bundle, type Node } from "./node.js";

const TARGETS: readonly string[] = [
  ...["draft-04", "draft-06", "draft-07", "draft-2019-09", "draft-2020-12", "openapi-3.0", "openapi-3.1"],
  ...["fastify", "mcp", "openai", "anthropic", "gemini"],
] satisfies string[];

/** Writes a bundle for a target, as a self-contained schema that shares nothing with it. */
export function publish({ root }: Bundle, name: string): SchemaObject {
  if (!TARGETS.includes(name))
    throw new Error(`Cannot write a schema for the target "${name}". Use one of ${TARGETS.join(", ")}.`);
  const target = name as TargetName;
  const definitions = new Map<string, Node>();
  const underway = new Set<Node>();

  function write(node: Node): SchemaObject {
    const { discriminator, ...schema } = mapSubschemas(withoutForbidden(node), (child) =>
      writeChild(child as Node),
    );
    const referred = node[TARGET];
    if (!referred) return schema;
    // Consumers look for `type` at the root.
    if (needsInlining(target) || (node === root && hasOnly(node, "$ref"))) return inline(schema, referred);
    if (referred !== root) definitions.set(node.$ref!.slice("#/$defs/".length), referred);
    return schema;
  }

  function writeChild(node: Node): Subschema {
    const { schema } = node[SITE];
    return typeof schema === "boolean" ? schema : write(node);
  }

  function inline({ $ref, ...siblings }: SchemaObject, referred: Node): SchemaObject {
    if (underway.has(referred))
      throw new Error(
        `Cannot write a schema for the target "${target}": ${referred[SITE].location} is recursive, ` +
          `and a lone OpenAPI schema has nowhere to keep a definition. Use schemasOf to make components.`,
      );
    underway.add(referred);
    const content = write(referred);
    underway.delete(referred);
    return Object.keys(siblings).every(isAnnotation)
      ? { ...content, ...siblings }
      : { ...siblings, allOf: [content, ...(siblings.allOf ?? [])] };
  }

  const lifted = write(root);
  const $defs: [string, SchemaObject][] = [];
  for (const [key, node] of definitions) $defs.push([key, write(node)]);
  if ($defs.length > 0) lifted.$defs = Object.fromEntries($defs);

  const { schema, findings } = toTarget(lifted, { target, unions: "anyOf", schemaKeyword: true });
  const refusal = findings.find(({ kind }) => kind === "refused");
  if (refusal) throw new Error(`Cannot write a schema for the target "${target}": ${refusal.message}`);
  return JSON.parse(JSON.stringify(schema));
}

/** A closed object need not mention a member in order to forbid it, and the LLM APIs refuse `not`. */
function withoutForbidden(node: Node): Node {
  const { properties, patternProperties, additionalProperties } = node;
  if (!properties || patternProperties || !additionalProperties || !acceptsNothing(additionalProperties))
    return node;
  const allowed = Object.entries(properties).filter(([, member]) => !acceptsNothing(member));
  return { ...node, properties: Object.fromEntries(allowed) };
}
