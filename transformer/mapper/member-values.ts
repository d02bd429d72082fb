// Changes to the values that a member may hold. Its annotations stay on the outside, where they describe it.
import {
  asObject,
  isAnnotation,
  isSchemaObject,
  literalsOf,
  type SchemaObject,
  type Subschema,
  typesOf,
} from "../../runtime/schema/schema.js";
import { type Fragment, type Graph, isNever, NEVER, overlay } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import type { Mapper } from "./mapper.js";
import { applyKeywords } from "./tags/apply.js";
import { withoutNullIn } from "./tags/constrain.js";

type Adjustment = (value: Fragment) => Fragment;

function partition(
  schema: Fragment,
  test: (keyword: string) => boolean,
): [passing: Fragment, rest: Fragment] {
  const those = (wanted: boolean) =>
    Object.fromEntries(Object.entries(schema).filter(([keyword]) => test(keyword) === wanted));
  return [those(true), those(false)];
}

/** Changes a schema, and keeps its annotations on the outside. */
function around(schema: Fragment, change: Adjustment): Fragment {
  const [annotations, value] = partition(schema, isAnnotation);
  return overlay(change(value), annotations);
}

/** The alternatives of a schema, as they are written. */
function branchesOf(graph: Graph, schema: Subschema): Fragment[] {
  const { anyOf, type } = graph.open(schema);
  return anyOf && !type ? anyOf.flatMap((branch) => branchesOf(graph, branch)) : [asObject(schema)];
}

/** Decorators often say again what an enum says, which is no reason to copy its definition. */
const MAY_RESTATE = ["type", "enum", "const", "minLength"];

export function withKeywords(
  mapper: Mapper,
  schema: Fragment,
  { properties, ...given }: SchemaObject,
): Fragment {
  const { graph } = mapper;
  const [annotations, bare] = partition(schema, isAnnotation);
  const [restating, others] = partition(given, (keyword) => MAY_RESTATE.includes(keyword));
  const isIndirect = bare.$ref ?? bare.anyOf;
  let value = bare;
  if (Object.keys(restating).length > 0) {
    const narrow = () =>
      isUnresolved(graph, bare) || (isIndirect && restates(graph, bare, restating))
        ? bare
        : applyKeywords(mapper, bare, restating, "skip");
    value = isIndirect ? graph.defer(bare, narrow) : narrow();
  }
  if (properties) value = withProperties(graph, value, properties);
  return applyKeywords(mapper, value, { ...annotations, ...others }, "skip");
}

/** A `type` may take over from one that has no JSON form, but must not hide one that the compiler cannot resolve. */
function isUnresolved(graph: Graph, schema: Fragment): boolean {
  const problems = branchesOf(graph, schema).flatMap((branch) => graph.open(branch)["~problems"] ?? []);
  return problems.some((id) => graph.problems[id]!.level === "error");
}

function restates(graph: Graph, schema: Fragment, keywords: SchemaObject): boolean {
  const { fits } =
    require("../../runtime/validate/fits.js") as typeof import("../../runtime/validate/fits.js");
  return branchesOf(graph, schema).every((branch) => {
    const opened = graph.open(branch);
    const values = opened.type === "null" ? [] : literalsOf(opened);
    return values?.every((value) => value === null || fits(keywords, value));
  });
}

/** Declares more members on each object, or other schemas for those that it has. */
function withProperties(graph: Graph, schema: Fragment, properties: Record<string, Subschema>): Fragment {
  const extend = (branch: Fragment) => {
    const opened = graph.open(branch);
    if (!typesOf(opened).includes("object")) return branch;
    return { ...opened, properties: { ...opened.properties, ...properties } };
  };
  return graph.defer(schema, () => unionOf(branchesOf(graph, schema).map(extend)));
}

/** Changes the elements of each list, and whatever else the member may hold but null. A `Map` is a list of values. */
export function withElements(
  { graph }: Mapper,
  schema: Fragment,
  isMap: boolean,
  change: Adjustment,
): Fragment {
  const changed = (inner: Subschema = true) => (inner === false ? inner : change(asObject(inner)));
  const inList = (list: Fragment): Fragment | undefined => {
    const { prefixItems, items, additionalProperties } = list;
    if (isMap && typesOf(list).includes("object"))
      return { ...list, additionalProperties: changed(additionalProperties) };
    if (!typesOf(list).includes("array")) return undefined;
    if (!prefixItems) return { ...list, items: changed(items) };
    return {
      ...list,
      prefixItems: prefixItems.map(changed),
      ...(isSchemaObject(items) && { items: changed(items) }),
    };
  };
  const work = (value: Fragment): Fragment => {
    const branches = branchesOf(graph, value).flatMap((branch): Fragment[] =>
      Object.keys(branch).length === 0 ? [branch, { type: "array" }] : [branch],
    );
    const lists = branches.map((branch) => inList(graph.open(branch)));
    const lone = branches.filter((branch, at) => !lists[at] && branch.type !== "null");
    const mayBeNull = branches.some(
      (branch, at) => !lists[at] && typesOf(graph.open(branch)).includes("null"),
    );
    const onlyLone = lone.length === branches.length ? value : unionOf(lone);
    return unionOf([
      ...(lone.length > 0 ? [change(onlyLone)] : []),
      ...lists.filter((list) => list !== undefined),
      ...(mayBeNull ? [{ type: "null" as const }] : []),
    ]);
  };
  return isNever(schema) ? schema : around(schema, (value) => graph.defer(value, () => work(value)));
}

export function orNull(schema: Fragment): Fragment {
  return around(schema, (value) => unionOf([value, { type: "null" }]));
}

export function notNull({ graph }: Mapper, schema: Fragment): Fragment {
  const acceptsAnything = (branch: Fragment): boolean => {
    const opened = graph.open(branch);
    return !["type", "enum", "const", "$ref"].some((keyword) => keyword in opened) && !isNever(opened);
  };
  const refuseNull: Adjustment = (value) =>
    value.not === undefined
      ? { ...value, not: { type: "null" } }
      : { allOf: [value, { not: { type: "null" } }] };
  return around(schema, (value) =>
    graph.defer(value, () => {
      const narrowed = withoutNullIn(graph, value);
      return branchesOf(graph, narrowed).some(acceptsAnything) ? refuseNull(narrowed) : narrowed;
    }),
  );
}

export function orBareItem({ graph }: Mapper, schema: Fragment): Fragment {
  const itemsIn = (branch: Fragment): Subschema[] => {
    const opened = graph.open(branch);
    const { items = {}, prefixItems, minItems = 0, maxItems } = opened;
    return typesOf(opened).includes("array") && !prefixItems && minItems <= 1 && maxItems !== 0
      ? [items]
      : [];
  };
  if (schema === NEVER) return schema;
  return around(schema, (value) =>
    graph.defer(value, () => unionOf([value, ...branchesOf(graph, value).flatMap(itemsIn)])),
  );
}
