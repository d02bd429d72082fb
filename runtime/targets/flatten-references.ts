import { without } from "./edit.js";
import { claimName, followPointer, referenceTo } from "./references.js";
import {
  asObject,
  forEachSubschema,
  mapSubschemas,
  setOwn,
  type SchemaObject,
  type Subschema,
} from "../schema/schema.js";
import { resolveUri, shortUri, UNKNOWN_BASE } from "./uris.js";

/** The schema whose `$id` is in force, and that `$id` made absolute. */
interface BaseScope {
  resource: SchemaObject;
  uri: string;
}

/**
 * Moves every definition, and everything else that a reference points at, into the root's `$defs`.
 * Afterwards a local reference is `#` or `#/$defs/Name` from the root, whatever `$id` surrounds it,
 * so that passes can move and rename anything else.
 *
 * Unless `scoped`, a pointer starts at the root where the surrounding resource cannot be meant.
 */
export function flattenReferences(document: SchemaObject, scoped: boolean): SchemaObject {
  const rootUri = resolveUri(document.$id ?? "", UNKNOWN_BASE) ?? UNKNOWN_BASE;
  const scopes = new Map<SchemaObject, BaseScope>();
  const identified = new Map<string, SchemaObject>([[rootUri, document]]);
  const referrers: SchemaObject[] = [];

  const taken = new Set(Object.keys(document.$defs ?? {}));
  const names = new Map<SchemaObject, string>();
  const $defs: Record<string, Subschema> = {};

  function index(schema: SchemaObject, scope: BaseScope): void {
    if (scopes.has(schema)) return;
    if (schema !== document && typeof schema.$id === "string") {
      scope = { resource: schema, uri: resolveUri(schema.$id, scope.uri) ?? schema.$id };
      if (!identified.has(scope.uri)) identified.set(scope.uri, schema);
    }
    scopes.set(schema, scope);
    for (const anchor of [schema.$anchor, schema.$dynamicAnchor])
      if (typeof anchor === "string") identified.set(`${scope.uri}#${anchor}`, schema);
    if (typeof schema.$ref === "string") referrers.push(schema);
    forEachSubschema(schema, (child, keyword, key) => {
      if (keyword === "$defs" && schema === document) names.set(child, `${key}`);
      else if (keyword === "$defs" || keyword === "definitions") names.set(child, claimName(`${key}`, taken));
      index(child, scope);
    });
  }

  function targetOf(reference: string, scope: BaseScope): SchemaObject | undefined {
    const uri = resolveUri(reference, scope.uri);
    const fragment = reference.includes("#") ? reference.slice(reference.indexOf("#")) : "#";
    if (fragment !== "#" && !fragment.startsWith("#/")) return identified.get(uri + fragment);
    if (reference === "#" && !scoped && !scope.resource.$defs && !scope.resource.$schema) return document;
    const resource = reference.startsWith("#") ? scope.resource : identified.get(uri ?? reference);
    const target = resource && followPointer(resource, fragment);
    // What lies under an unknown keyword has not been seen yet.
    if (target) index(target, scopes.get(resource)!);
    return target ?? (reference.startsWith("#") && !scoped ? followPointer(document, fragment) : undefined);
  }

  index(document, { resource: document, uri: rootUri });

  const references = new Map<SchemaObject, string>();
  for (const referrer of referrers) {
    const reference = referrer.$ref!;
    const scope = scopes.get(referrer)!;
    const target = targetOf(reference, scope);
    if (target && target !== document && !names.has(target)) {
      index(target, scopes.get(document)!);
      names.set(target, claimName(reference.split(/[#/]/).findLast(Boolean) ?? "", taken));
    }
    if (target) references.set(referrer, target === document ? "#" : referenceTo(names.get(target)!));
    else if (scoped && scope.uri !== rootUri && !reference.startsWith("#")) {
      const uri = resolveUri(reference, scope.uri);
      if (uri) references.set(referrer, shortUri(uri) + reference.replace(/^[^#]*/, ""));
    }
  }

  function rewrite(schema: SchemaObject): SchemaObject {
    const copy = mapSubschemas(without(schema, "$defs", "definitions", "$schema"), (child) =>
      names.has(child) ? { $ref: referenceTo(names.get(child)!) } : rewrite(child),
    );
    if (references.has(schema)) copy.$ref = references.get(schema);
    if (!scoped || schema === document || !scopes.has(schema)) return copy;
    // A schema that moves must not take on another base, nor bring its anchor into another resource.
    const { resource, uri } = scopes.get(schema)!;
    if (resource === schema) copy.$id = shortUri(uri);
    return resource === document ? copy : without(copy, "$anchor");
  }

  for (const [name, definition] of Object.entries(document.$defs ?? {}))
    setOwn($defs, name, rewrite(asObject(definition)));
  for (const [schema, name] of names) if (!Object.hasOwn($defs, name)) setOwn($defs, name, rewrite(schema));
  return taken.size > 0 ? { ...rewrite(document), $defs } : rewrite(document);
}
