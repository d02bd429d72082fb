import { claimName } from "../../targets/references.js";
import { asObject, isAnnotation, typesOf, type SchemaObject, type Subschema } from "../../schema/schema.js";
import { fromPointer, type Key } from "../json.js";
import { MARKS } from "../marks.js";
import type { Library } from "./library.js";
import { inPlaceOf, mapChildren, SITE, TARGET, type Bundle, type SchemaNode } from "./node.js";
import { invalidSchema, type Site } from "./site.js";

/** For each dynamic anchor, the outermost site that has declared it on the way here. */
type DynamicScope = ReadonlyMap<string, Site>;

const REFERENCES = ["$ref", "$dynamicRef", "$recursiveRef"];
const ALSO_KEPT = new Set(["contentEncoding", "contentMediaType", "discriminator", ...MARKS]);

/**
 * Rewrites a schema of any draft, and all that it refers to, as one 2020-12 schema with plain references.
 * A subschema that is reached under several dynamic scopes is written once for each.
 */
export function lift(library: Library): Bundle {
  const nodes: SchemaNode[] = [];
  const targets = new Map<string, SchemaNode>();
  const references = new Map<string, string>();
  const names = new Set<string>();
  // A queue, since a chain of references can be longer than the stack is deep.
  const pending: [SchemaNode, Site, DynamicScope][] = [];

  function nodeAt(site: Site): SchemaNode {
    const node = { [SITE]: site };
    nodes.push(node);
    return node;
  }

  function entering(site: Site, scope: DynamicScope): DynamicScope {
    const declared = library.dynamicAnchorsAround(site);
    return declared ? new Map([...declared, ...scope]) : scope;
  }

  function referenceTo(site: Site, outer: DynamicScope): string {
    const scope = entering(site, outer);
    const identity = [site.location, ...[...scope.values()].map(({ location }) => location).sort()].join(
      "\n",
    );
    let reference = references.get(identity);
    if (reference === undefined) {
      reference = targets.size === 0 ? "#" : `#/$defs/${claimName(nameOf(site), names)}`;
      const node = nodeAt(site);
      references.set(identity, reference);
      targets.set(reference, node);
      pending.push([node, site, scope]);
    }
    return reference;
  }

  function follow(keyword: string, reference: string, from: Site, scope: DynamicScope): Site {
    const site = library.resolve(reference, from);
    if (keyword === "$ref") return site;
    const anchor = reference.split("#")[1] ?? "";
    const isDynamic = library.dynamicAnchorsAround(site)?.get(anchor) === site;
    return library.vetted((isDynamic && scope.get(anchor)) || site);
  }

  function fill(node: SchemaNode, site: Site, outer: DynamicScope): SchemaNode {
    const scope = entering(site, outer);
    const child = (schema: unknown, ...path: Key[]) => {
      const below = library.below(site, schema as Subschema, ...path);
      if (below.dialect !== site.dialect) library.vetted(below);
      return fill(nodeAt(below), below, scope);
    };
    const keywords = keywordsInForce(site);

    for (const [keyword, value, written] of respell(keywords)) {
      if (!REFERENCES.includes(keyword))
        node[keyword] = mapChildren(keyword, value, (schema, ...key) => child(schema, written, ...key));
    }

    for (const keyword of REFERENCES) {
      const reference = keywords[keyword];
      if (reference === undefined) continue;
      if (typeof reference !== "string")
        throw invalidSchema(`${site.location}/${keyword}`, "must be a string");
      const holder = node.$ref === undefined ? node : nodeAt(site);
      holder.$ref = referenceTo(follow(keyword, reference, site, scope), scope);
      holder[TARGET] = targets.get(holder.$ref);
      if (holder !== node) (node.allOf ??= []).push(holder);
    }
    return node;
  }

  referenceTo(library.root, new Map());
  for (const job of pending) fill(...job);
  refuseLoops(nodes);
  return { root: nodes[0]!, targets, nodes };
}

function keywordsInForce({ schema, dialect }: Site): SchemaObject {
  const written = asObject(schema);
  const isOverridden = dialect.refStandsAlone && written.$ref !== undefined;
  const kept: SchemaObject = {};
  for (const [keyword, value] of Object.entries(written)) {
    const constrains = isOverridden ? keyword === "$ref" : dialect.keywords.has(keyword);
    if (value !== undefined && (constrains || isAnnotation(keyword) || ALSO_KEPT.has(keyword)))
      kept[keyword] = value;
  }
  if (written.example !== undefined) kept.examples ??= [written.example as never];
  return kept;
}

/** Each keyword as 2020-12 has it, with the name under which it was written. */
function* respell(schema: SchemaObject): Generator<[keyword: string, value: unknown, written: string]> {
  for (const [keyword, value] of Object.entries(schema)) {
    switch (keyword) {
      case "items":
        yield [Array.isArray(value) ? "prefixItems" : "items", value, keyword];
        break;
      case "additionalItems":
        if (Array.isArray(schema.items)) yield ["items", value, keyword];
        break;
      case "dependencies": {
        const entries = Object.entries(value as object);
        const names = entries.filter(([, dependency]) => Array.isArray(dependency));
        const schemas = entries.filter(([, dependency]) => !Array.isArray(dependency));
        if (names.length > 0) yield ["dependentRequired", Object.fromEntries(names), keyword];
        if (schemas.length > 0) yield ["dependentSchemas", Object.fromEntries(schemas), keyword];
        break;
      }
      case "minimum":
      case "maximum": {
        const exclusive = keyword === "minimum" ? "exclusiveMinimum" : "exclusiveMaximum";
        yield [schema[exclusive] === true ? exclusive : keyword, value, keyword];
        break;
      }
      case "exclusiveMinimum":
      case "exclusiveMaximum":
        if (typeof value === "number") yield [keyword, value, keyword];
        break;
      case "type":
        yield [
          keyword,
          schema.nullable === true ? [...new Set([...typesOf(schema), "null"])] : value,
          keyword,
        ];
        break;
      case "nullable":
        break;
      default:
        yield [keyword, value, keyword];
    }
  }
}

/** The last step of a location, or else its file. */
function nameOf({ location }: Site): string {
  return fromPointer(`/${location.replace(/(\.json)?#$/, "")}`).at(-1) || "Root";
}

/** A schema that comes back to itself without going into a member or an item would never finish. */
function refuseLoops(nodes: SchemaNode[]): void {
  const isDone = new Map<SchemaNode, boolean>();
  const visit = (node: SchemaNode): void => {
    if (isDone.get(node) === false)
      throw invalidSchema(node[SITE].location, "its references lead back to it in an endless loop.");
    if (isDone.has(node)) return;
    isDone.set(node, false);
    inPlaceOf(node).forEach(visit);
    isDone.set(node, true);
  };
  for (const node of nodes) if (node[TARGET]) visit(node);
}
