// Closed objects cannot be joined with `allOf`, since each refuses the other's members. They are merged.
import { asObject, isAnnotation, setOwn, type Subschema, typesOf } from "../../runtime/schema/schema.js";
import { remember } from "../memoize.js";
import { type Fragment, type Graph, isNever, NEVER, overlay } from "./graph.js";
import { matches, withPatternProperties } from "./pattern-properties.js";
import { jsonTypeOf, oneOfValues, unionOf, withoutRepeats } from "./unions.js";

/** Values that fit each of the schemas, none of which is a closed object. */
export function bothOf(given: readonly Fragment[]): Fragment {
  const schemas = withoutRepeats(given);
  const isBare = (schema: Fragment) => Object.keys(schema).every((keyword) => keyword === "type");
  const isImplied = (schema: Fragment) =>
    isBare(schema) && schemas.some((other) => !isBare(other) && (!schema.type || other.type === schema.type));
  const needed = schemas.filter((schema) => !isImplied(schema));
  if (needed.length === 1) return needed[0]!;
  if (new Set(needed.flatMap((schema) => kindOf(schema) ?? [])).size > 1) return NEVER;
  // Validators in strict mode refuse a part whose type is not within that of the whole.
  const { type } = needed[0]!;
  const isShared = typeof type === "string" && needed.every((schema) => schema.type === type);
  return { ...(isShared && { type }), allOf: needed };
}

const known = new WeakMap<Graph, Map<string, Fragment>>();

/** The intersection of any two schemas, with the annotations of the first. */
export function intersect(
  graph: Graph,
  first: Subschema | undefined,
  second: Subschema | undefined,
): Fragment {
  const [a, b] = [asObject(first ?? true), asObject(second ?? true)];
  if (Object.keys(b).every(isAnnotation) || isNever(a)) return a;
  if (Object.keys(a).length === 0 || isNever(b)) return b;
  const [left, right] = [JSON.stringify(a), JSON.stringify(b)];
  if (left === right) return a;

  const work = () => {
    if (isAnyJson(graph, b, new Set())) return a;
    const others = branchesOf(graph, b);
    const merged = branchesOf(graph, a).flatMap((branch) =>
      others.map((other) => merge(graph, branch, other)),
    );
    return overlay(unionOf(merged), keywordsOf(graph.open(a), isAnnotation));
  };
  if (!known.has(graph)) known.set(graph, new Map());
  // Recursive types meet the same pair again, and refer to it.
  return remember(known.get(graph)!, left + right, () =>
    graph.add({ naming: "none", family: () => undefined }, work),
  );
}

function kindOf({ type }: Fragment): string | undefined {
  return typeof type === "string" ? type.replace("integer", "number") : undefined;
}

function keywordsOf(schema: Fragment, test: (keyword: string) => boolean): Fragment {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => test(keyword)));
}

/** The alternatives of a schema, each of one JSON type where it names any, and without annotations. */
function branchesOf(graph: Graph, schema: Subschema): Fragment[] {
  const opened = keywordsOf(
    graph.open(schema),
    (keyword) => !isAnnotation(keyword) && keyword !== "discriminator",
  );
  const { anyOf, enum: values, type, ...rest } = opened;
  if (anyOf && !type) {
    const branches = anyOf.flatMap((branch) => branchesOf(graph, branch));
    return Object.keys(rest).length > 0 ? branches.map((branch) => overlay(branch, rest)) : branches;
  }
  const types = values ? [...new Set(values.map(jsonTypeOf))] : typesOf(opened);
  if (types.length < 2) return isNever(opened) ? [] : [opened];
  return types.map((it) =>
    it === "null"
      ? { type: it }
      : {
          ...rest,
          ...(values ? oneOfValues(values.filter((value) => jsonTypeOf(value) === it)) : { type: it }),
        },
  );
}

/** `type Json = string | number | … | Json[]` rules nothing out, and is no reason to copy a definition. */
function isAnyJson(graph: Graph, schema: Subschema = true, assumed: Set<string>): boolean {
  const key = JSON.stringify(keywordsOf(asObject(schema), (keyword) => !isAnnotation(keyword)));
  if (key === "{}" || assumed.has(key)) return true;
  assumed.add(key);
  const isWhole = ({ type, items, additionalProperties, ...rest }: Fragment) =>
    type !== "integer" &&
    Object.keys(rest).length === 0 &&
    isAnyJson(graph, items ?? additionalProperties, assumed);
  const types = new Set(
    branchesOf(graph, schema)
      .filter(isWhole)
      .map(({ type }) => type),
  );
  return types.size === 6 || types.has(undefined);
}

const STRUCTURE = new Set([
  "type",
  "properties",
  "required",
  "patternProperties",
  "additionalProperties",
  "prefixItems",
  "items",
  "minItems",
  "maxItems",
  "uniqueItems",
]);

function merge(graph: Graph, a: Fragment, b: Fragment): Fragment {
  const kind = kindOf(a);
  if (kind !== kindOf(b) || (kind !== "object" && kind !== "array")) return bothOf([a, b]);
  const [own, other] = [a, b].map((schema) => keywordsOf(schema, (keyword) => !STRUCTURE.has(keyword))) as [
    Fragment,
    Fragment,
  ];
  const merged = { type: a.type, ...(kind === "array" ? mergeLists : mergeObjects)(graph, a, b), ...own };
  if (Object.keys(other).every((keyword) => !(keyword in own))) return { ...merged, ...other };
  return { ...merged, allOf: [...(own.allOf ?? []), { type: a.type, ...other }] };
}

function mergeLists(graph: Graph, a: Fragment, b: Fragment): Fragment {
  const length = Math.max(a.prefixItems?.length ?? 0, b.prefixItems?.length ?? 0);
  const prefixItems = Array.from({ length }, (_, at) =>
    intersect(graph, a.prefixItems?.[at] ?? a.items, b.prefixItems?.[at] ?? b.items),
  );
  const items = intersect(graph, a.items, b.items);
  const minItems = Math.max(a.minItems ?? 0, b.minItems ?? 0);
  const maxItems = Math.min(a.maxItems ?? Infinity, b.maxItems ?? Infinity);
  return {
    ...(length > 0 && { prefixItems }),
    items: isNever(items) ? false : items,
    ...(minItems > 0 && { minItems }),
    ...(maxItems < Infinity && { maxItems }),
    ...(Boolean(a.uniqueItems || b.uniqueItems) && { uniqueItems: true }),
  };
}

/** The result declares what either declares, and is closed if one is. */
function mergeObjects(graph: Graph, a: Fragment, b: Fragment): Fragment {
  const forAnyKey = ({ additionalProperties }: Fragment) =>
    additionalProperties === false ? true : additionalProperties;
  const forName = (object: Fragment, name: string) => {
    if (Object.hasOwn(object.properties ?? {}, name)) return object.properties![name];
    const rules = Object.entries(object.patternProperties ?? {}).filter(([pattern]) =>
      matches(pattern, name),
    );
    return rules.reduce((all, [, rule]) => intersect(graph, rule, all), forAnyKey(object));
  };
  const properties: Record<string, Subschema> = {};
  for (const name of Object.keys({ ...a.properties, ...b.properties }))
    setOwn(properties, name, intersect(graph, forName(a, name), forName(b, name)));
  const patterns: Record<string, Subschema> = {};
  for (const pattern of Object.keys({ ...a.patternProperties, ...b.patternProperties })) {
    const [own, other] = [a, b].map((object) => object.patternProperties?.[pattern] ?? forAnyKey(object));
    setOwn(patterns, pattern, intersect(graph, own, other));
  }
  const required = [...new Set([...(a.required ?? []), ...(b.required ?? [])])];
  const others = intersect(graph, a.additionalProperties, b.additionalProperties);
  const object: Fragment = {
    ...(Object.keys(properties).length > 0 && { properties }),
    ...(required.length > 0 && { required }),
    ...(Object.keys(others).length > 0 && { additionalProperties: isNever(others) ? false : others }),
  };
  return Object.keys(patterns).length > 0
    ? withPatternProperties(object, patterns, { coverDeclared: false })
    : object;
}
