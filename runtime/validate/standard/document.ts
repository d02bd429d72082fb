import { asObject, hasOnly, isNever, mapSubschemas, type SchemaObject } from "../../schema/schema.js";
import { dereference } from "../../targets/definitions.js";
import { without } from "../../targets/edit.js";
import { claimName, DEFINITIONS } from "../../targets/references.js";
import { type Bundle, conjunctsOf, type SchemaNode, SITE } from "../load/node.js";
import { MARKS, ROOT_NAME } from "../marks.js";

/** What a validator takes beyond its schema. */
export interface Tolerance {
  /** Whether a member that is missing gets a default. */
  isFilled?: (member: SchemaNode) => boolean;
  /** Whether undeclared members are dropped. */
  strips?: boolean;
}

/**
 * A bundle as one 2020-12 schema. Consumers embed that in documents of their own, where `#` would mean something
 * else, so a root that holds itself is repeated as a definition.
 */
export function toDocument({ root, targets }: Bundle, { isFilled, strips }: Tolerance): SchemaObject {
  const names = new Set([...targets.keys()].map((reference) => reference.slice(DEFINITIONS.length)));
  /** The name of each definition that is used, by its reference in the bundle. */
  const used = new Map<string, string>();
  const ids = new Set<string>();
  let referenceCount = 0;

  function referTo(reference: string): string {
    if (!used.has(reference))
      used.set(
        reference,
        reference === "#" ? claimName(nameOf(root), names) : reference.slice(DEFINITIONS.length),
      );
    referenceCount++;
    return DEFINITIONS + used.get(reference);
  }

  function write(node: SchemaNode, isRoot: boolean = false): SchemaObject {
    const countBefore = referenceCount;
    const $ref = node.$ref === undefined ? undefined : referTo(node.$ref);
    const schema = mapSubschemas(withoutForbidden(node), (child) => {
      const written = (child as SchemaNode)[SITE].schema;
      return typeof written === "boolean" ? written : write(child as SchemaNode);
    });
    if ($ref) schema.$ref = $ref;
    if (node["~binary"]) Object.assign(schema, { type: "string", format: "binary" });
    if (isFilled && node.required) {
      const declared = conjunctsOf(node).flatMap(({ properties = {} }) => Object.entries(properties));
      const filled = new Set(declared.filter(([, member]) => isFilled(member)).map(([name]) => name));
      schema.required = node.required.filter((name) => !filled.has(name));
    }
    if (strips && schema.additionalProperties === false) delete schema.additionalProperties;
    if (schema.required?.length === 0) delete schema.required;
    // A discriminator's mapping holds references of the old document, and the branches say the same.
    const plain = without(schema, "discriminator", ...MARKS);
    // Below the root, an `$id` would misdirect the references within its schema.
    const $id = idOf(node);
    if ($id === undefined || ids.has($id) || !(isRoot || referenceCount === countBefore)) return plain;
    ids.add($id);
    return { $id, ...plain };
  }

  // Consumers look for `type` at the root.
  const top = hasOnly(root, "$ref") ? dereference(root, (reference) => targets.get(reference)) : root;
  const document = write({ ...top, [SITE]: root[SITE] } as SchemaNode, true);
  const definitions: [string, SchemaObject][] = [];
  for (const [reference, name] of used) definitions.push([name, write(targets.get(reference)!)]);
  return definitions.length > 0 ? { ...document, $defs: Object.fromEntries(definitions) } : document;
}

/** Before 2019-09 an anchor is an `$id` too, and that names no schema. */
function idOf(node: SchemaNode): string | undefined {
  const { $id } = asObject(node[SITE].schema);
  return typeof $id === "string" && !/#./.test($id) ? $id : undefined;
}

/** Consumers merge definitions of one name, so a root without a name gets one from its content. */
function nameOf(root: SchemaNode): string {
  const name = root[ROOT_NAME] ?? idOf(root)?.match(/([^/:#]+?)(?:\.schema)?(?:\.json)?#?$/)?.[1];
  if (typeof name === "string") return name;
  let hash = 0;
  for (const char of JSON.stringify(root)) hash = (hash * 31 + char.charCodeAt(0)) >>> 0;
  return `${root.title ?? "Root"}_${hash.toString(36)}`;
}

/** A closed object need not mention a member in order to forbid it, and the LLM APIs refuse `not`. */
function withoutForbidden(node: SchemaNode): SchemaNode {
  const { properties, patternProperties, additionalProperties } = node;
  if (!properties || patternProperties || !additionalProperties || !isNever(additionalProperties))
    return node;
  const allowed = Object.entries(properties).filter(([, member]) => !isNever(member));
  return { ...node, properties: Object.fromEntries(allowed) };
}
