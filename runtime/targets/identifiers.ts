// `$id` and `$anchor` below the root.
import { keepKeywords, replaceKeyword, without } from "./edit.js";
import { everywhere, type PassContext, type Pass, type Rule } from "./pass.js";
import { claimName, definitionNameOf, DEFINITIONS, reachedDefinitions } from "./references.js";
import {
  asObject,
  forEachSubschema,
  isAnnotation,
  mapSubschemas,
  pathStep,
  setOwn,
  type SchemaObject,
} from "../schema/schema.js";
import { resolveUri, spellUri, UNKNOWN_BASE } from "./uris.js";

export function identifierPasses(definitions: "$defs" | "definitions"): Pass[] {
  const passes = [dropRepeatedIdentifiers, rebaseReferences(definitions)];
  return definitions === "$defs" ? passes : [...passes, everywhere(useIdForAnchor)];
}

/** A type that is written out twice brings its identifier twice, which validators refuse. */
export const dropRepeatedIdentifiers: Pass = (document, context) => {
  const owners = new Map<string, SchemaObject>();
  const constraintsOf = (schema: SchemaObject) =>
    JSON.stringify(keepKeywords(schema, (keyword) => !isAnnotation(keyword)));

  return everywhere((schema, site) => {
    for (const keyword of ["$id", "$anchor"] as const) {
      if (schema[keyword] === undefined) continue;
      const scope = context.layout === "set" && keyword === "$anchor" ? site.definition : "";
      const key = `${scope} ${keyword} ${schema[keyword]}`;
      const owner = owners.get(key);
      if (!owner) {
        owners.set(key, site.original);
        continue;
      }
      if (constraintsOf(owner) !== constraintsOf(site.original)) {
        site.report(
          "widened",
          `Two different schemas have the ${keyword} "${schema[keyword]}", so only the first keeps it. ` +
            `Give each its own.`,
        );
      }
      schema = without(schema, keyword);
    }
    return schema;
  })(document, context);
};

/** A schema with an `$id`, within which `#` no longer means the root of the document. */
interface IdentifiedSchema {
  uri: string;
  /** The definition that the resource is, if it is one. */
  name?: string;
  /** Definitions that it must hold copies of, because it cannot name the originals. */
  copies: Set<string>;
}

/** Keeps each reference pointing where it did, although an `$id` around it changes its base. */
function rebaseReferences(definitionsKeyword: string): Pass {
  return (document, context) =>
    context.layout === "set"
      ? checkSetBases(document, context)
      : rebase(document, definitionsKeyword, context);
}

function rebase(document: SchemaObject, definitionsKeyword: string, context: PassContext): SchemaObject {
  const rootUri = resolveUri(document.$id ?? "", UNKNOWN_BASE) ?? UNKNOWN_BASE;
  const definitionOf = (name: string) => asObject(document.$defs?.[name] ?? true);

  function spell(reference: string, resource: IdentifiedSchema): string | undefined {
    const name = definitionNameOf(reference);
    if (name === undefined && reference !== "#") return reference;
    if (name !== undefined && name === resource.name) return "#";
    const id = name === undefined ? undefined : definitionOf(name).$id;
    if (id !== undefined) return spellUri(resolveUri(id, rootUri) ?? id, resource.uri);
    const root = document.$id === undefined ? undefined : spellUri(rootUri, resource.uri);
    if (name === undefined) return root;
    if (root !== undefined) return `${root}#/${definitionsKeyword}/${reference.slice(DEFINITIONS.length)}`;
    resource.copies.add(name);
    return reference;
  }

  function rewrite(schema: SchemaObject, outer: IdentifiedSchema | undefined, path: string, owner?: string) {
    let resource = outer;
    if (schema !== document && schema.$id !== undefined) {
      const uri = resolveUri(schema.$id, outer?.uri ?? rootUri) ?? schema.$id;
      const name = owner !== undefined && schema === definitionOf(owner) ? owner : undefined;
      resource = { uri, name, copies: new Set() };
    }
    const copy: SchemaObject = mapSubschemas(schema, (child, keyword, key) =>
      rewrite(child, resource, path + pathStep(keyword, key), keyword === "$defs" ? `${key}` : owner),
    );
    if (resource && schema.$ref !== undefined) {
      const reference = spell(schema.$ref, resource);
      if (reference === undefined) context.report("refused", UNREACHABLE, path, owner);
      else copy.$ref = reference;
    }
    if (resource && resource !== outer) {
      // A Set's iterator also yields what is added on the way.
      for (const name of resource.copies)
        setOwn((copy.$defs ??= {}), name, rewrite(anonymous(definitionOf(name)), resource, "", name));
    }
    return copy;
  }

  return rewrite(document, undefined, "");
}

const UNREACHABLE =
  "This reference lies inside a schema with its own $id, from where its target has no address. " +
  'Give the root an absolute $id, with @id or the "id" option, or remove the inner @id.';

function anonymous(schema: SchemaObject): SchemaObject {
  return mapSubschemas(without(schema, "$id", "$anchor"), anonymous);
}

/** The members of a set refer to each other by relative `$id`, which an inner one must not redirect. */
function checkSetBases(document: SchemaObject, context: PassContext): SchemaObject {
  function check(schema: SchemaObject, path: string, owner: string): void {
    const base = resolveUri(schema.$id ?? "", UNKNOWN_BASE) ?? "";
    if (resolveUri("x", base) !== `${UNKNOWN_BASE}x` && reachedDefinitions(schema, document).size > 0) {
      const message =
        `The $id "${schema.$id}" changes what the references inside it point at, since schemas in a set ` +
        `refer to each other by name. Remove the @id, or make it a plain name.`;
      context.report("refused", message, path, owner);
    }
    forEachSubschema(schema, (child, keyword, key) => check(child, path + pathStep(keyword, key), owner));
  }
  forEachSubschema(document, (member, _keyword, name) => check(member, "", `${name}`));
  return document;
}

/** Before 2019-09 an anchor is an `$id`, so a schema that needs both keeps the anchor in a definition. */
const useIdForAnchor: Rule = (schema, site) => {
  if (schema.$anchor === undefined) return schema;
  const $id = `#${schema.$anchor}`;
  if (schema.$id === undefined && site.keyword !== undefined)
    return replaceKeyword(schema, "$anchor", { $id });
  const name = claimName(schema.$anchor, new Set(Object.keys(schema.$defs ?? {})));
  return {
    ...without(schema, "$anchor"),
    $defs: { ...schema.$defs, [name]: { $id, allOf: [{ $ref: "#" }] } },
  };
};
