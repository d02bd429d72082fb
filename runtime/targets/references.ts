import { asObject, forEachSubschema, pathStep, type SchemaObject } from "../schema/schema.js";

export const DEFINITIONS = "#/$defs/";

/** Gives the schema that a `$ref` stands for, or `undefined` if it is not at hand. */
export type Resolver = (reference: string) => SchemaObject | undefined;

function decodeSegment(segment: string): string {
  if (!/[%~]/.test(segment)) return segment;
  return segment
    .replace(/(%[0-9a-f]{2})+/gi, decodeOrKeep)
    .replaceAll("~1", "/")
    .replaceAll("~0", "~");
}

function decodeOrKeep(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

/** The `Name` of `#/$defs/Name`. */
export function definitionNameOf(reference: string | undefined): string | undefined {
  if (!reference?.startsWith(DEFINITIONS) || reference.includes("/", DEFINITIONS.length)) return undefined;
  return decodeSegment(reference.slice(DEFINITIONS.length));
}

export function referenceTo(name: string): string {
  return DEFINITIONS + encodeURIComponent(name.replaceAll("~", "~0").replaceAll("/", "~1"));
}

/** Follows a fragment such as `#/properties/a`. */
export function followPointer(document: SchemaObject, fragment: string): SchemaObject | undefined {
  if (fragment !== "#" && !fragment.startsWith("#/")) return undefined;
  let value: unknown = document;
  for (const segment of fragment.split("/").slice(1)) {
    const key = decodeSegment(segment);
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  if (typeof value === "boolean") return asObject(value);
  return typeof value === "object" && value !== null ? (value as SchemaObject) : undefined;
}

/** Resolves JSON pointers from the root of `document`. */
export function resolverOf(document: SchemaObject): Resolver {
  const resolved = new Map<string, SchemaObject | undefined>();
  return (reference) => {
    if (!resolved.has(reference)) resolved.set(reference, followPointer(document, reference));
    return resolved.get(reference);
  };
}

/** Visits every `$ref` with its member path, leaving definitions aside. */
export function forEachReference(
  schema: SchemaObject,
  visit: (reference: string, path: string) => void,
  path = "",
): void {
  if (typeof schema.$ref === "string") visit(schema.$ref, path);
  forEachSubschema(schema, (child, keyword, key) => {
    if (keyword !== "$defs") forEachReference(child, visit, path + pathStep(keyword, key));
  });
}

/** The definitions of `document` that `start` reaches, each with the shortest member path to it. */
export function reachedDefinitions(start: SchemaObject, document: SchemaObject): Map<string, string> {
  const definitions = document.$defs ?? {};
  const paths = new Map<string, string>();
  const note = (reference: string, path: string) => {
    const name = definitionNameOf(reference);
    if (name !== undefined && !paths.has(name) && Object.hasOwn(definitions, name)) paths.set(name, path);
  };
  forEachReference(start, note);
  // A Map's iterator also yields what is added on the way.
  for (const [name, path] of paths) forEachReference(asObject(definitions[name]!), note, path);
  return paths;
}

/** `wanted` as a definition name that is safe everywhere and not yet in `taken`, to which it is added. */
export function claimName(wanted: string, taken: Set<string>): string {
  const base = wanted.replace(/[^A-Za-z0-9._-]+/g, "_") || "_";
  let name = base;
  for (let count = 2; taken.has(name); count++) name = `${base}_${count}`;
  taken.add(name);
  return name;
}
