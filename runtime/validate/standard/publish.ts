import { dereference } from "../../targets/definitions.js";
import { without } from "../../targets/edit.js";
import { TARGET_NAMES, toTarget } from "../../targets/index.js";
import { mapSubschemas, type SchemaObject, hasOnly, isNever } from "../../schema/schema.js";
import { MARKS } from "../marks.js";
import { conjunctsOf, SITE, type Bundle, type SchemaNode } from "../load/node.js";

/**
 * Writes a bundle for a target, as a self-contained schema that shares nothing with it.
 * The members for which `isFilled` holds are not required.
 */
export function publish(
  bundle: Bundle,
  name: string,
  isFilled?: (member: SchemaNode) => boolean,
): SchemaObject {
  const refusal = (cause: string) => new Error(`Cannot write a schema for the target "${name}". ${cause}`);
  const target = TARGET_NAMES.find((known) => known === name);
  if (!target) throw refusal(`Use one of ${TARGET_NAMES.join(", ")}.`);

  const { schema, findings } = toTarget(toDocument(bundle, isFilled), {
    target,
    unions: "anyOf",
    schemaKeyword: true,
  });
  const refused = findings.find(({ kind }) => kind === "refused");
  if (refused) throw refusal(refused.message);
  return JSON.parse(JSON.stringify(schema));
}

function toDocument({ root, targets }: Bundle, isFilled?: (member: SchemaNode) => boolean): SchemaObject {
  const references = new Set<string>();

  function write(node: SchemaNode): SchemaObject {
    if (node.$ref !== undefined && node.$ref !== "#") references.add(node.$ref);
    const schema = mapSubschemas(withoutForbidden(node), (child) => {
      const written = (child as SchemaNode)[SITE].schema;
      return typeof written === "boolean" ? written : write(child as SchemaNode);
    });
    if (isFilled && node.required) {
      const declared = conjunctsOf(node).flatMap(({ properties = {} }) => Object.entries(properties));
      const filled = new Set(declared.filter(([, member]) => isFilled(member)).map(([name]) => name));
      schema.required = node.required.filter((name) => !filled.has(name));
      if (schema.required.length === 0) delete schema.required;
    }
    // A discriminator's mapping holds references of the old document, and the branches say the same.
    return without(schema, "discriminator", ...MARKS);
  }

  // Consumers look for `type` at the root.
  const top = hasOnly(root, "$ref") ? dereference(root, (reference) => targets.get(reference)) : root;
  const document = write(top as SchemaNode);
  const definitions: [string, SchemaObject][] = [];
  for (const reference of references)
    definitions.push([reference.slice("#/$defs/".length), write(targets.get(reference)!)]);
  return definitions.length > 0 ? { ...document, $defs: Object.fromEntries(definitions) } : document;
}

/** A closed object need not mention a member in order to forbid it, and the LLM APIs refuse `not`. */
function withoutForbidden(node: SchemaNode): SchemaNode {
  const { properties, patternProperties, additionalProperties } = node;
  if (!properties || patternProperties || !additionalProperties || !isNever(additionalProperties))
    return node;
  const allowed = Object.entries(properties).filter(([, member]) => !isNever(member));
  return { ...node, properties: Object.fromEntries(allowed) };
}
