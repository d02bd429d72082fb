import { isDeepStrictEqual } from "node:util";
import {
  asObject,
  isAnnotation,
  isSchemaObject,
  type JsonType,
  type JsonValue,
  literalsOf,
  type SchemaObject,
  type Subschema,
  typesOf,
} from "../../../runtime/schema/schema.js";
import { NATIVE, RETYPED } from "../../../runtime/validate/marks.js";
import { type Fragment, type Graph, isNever, NEVER, overlay } from "../../graph/graph.js";
import { jsonTypeOf, oneOfValues, unionOf } from "../../graph/unions.js";
import { withPatternProperties } from "../../graph/pattern-properties.js";
import type { Constraint } from "./doc.js";
import { type Fit, KEYWORDS } from "./keywords.js";
import { isValidatorKeyword } from "./validator-tags.js";

/** Keywords that have no tag of their own name, and the kinds that they are about. */
const OTHER_FITS = new Map<string, Fit>([
  ["items", "array"],
  ["contains", "array"],
  ["required", "object"],
  ["~tidy", "string"],
]);

const ABOUT_EVERY_VALUE = ["type", "asType", "enum", "const", "not", "allOf", "anyOf", "oneOf"];

export function fitOf(keyword: string): Fit | undefined {
  return KEYWORDS.get(keyword)?.fits ?? OTHER_FITS.get(keyword);
}

const TEXT_FORMATS =
  /^(?:date|time|duration|email|hostname|ipv[46]|ur[il]|iri|idn-|uuid|regex|.*json-pointer|byte)/;

/**
 * Adds one constraint to the parts of a schema that it fits; `undefined` if it fits none. A definition
 * that it changes is copied, so that its other uses stay as they are.
 */
export function constrain(
  graph: Graph,
  schema: Fragment,
  { keyword, value, replaces }: Constraint,
): Fragment | undefined {
  if (keyword === "~message" || keyword === "~rules")
    return isNever(schema) ? schema : overlay(schema, { [keyword]: value });
  if (keyword === "expectedType") {
    if (!branchesOf(graph, schema).some((it) => isOfType(it, value as JsonType))) return undefined;
    return mapBranches(graph, schema, (it) => (value === "number" ? withFractions(it) : undefined)) ?? schema;
  }
  if (keyword === "~hidden") return withoutLiterals(graph, schema, value as string[]);
  if (keyword === "discriminator") return withDiscriminator(graph, schema, value as string);
  if (keyword === "type") return narrowedTo(graph, schema, [value].flat() as JsonType[]);
  if (keyword === "asType" && value !== "integer") return replacedBy(graph, schema, value as JsonType);

  const onKind = (kind: Fit | undefined) =>
    mapBranches(graph, schema, (branch) =>
      addTo(
        graph,
        replaces && branch.format ? { ...branch, format: value as string } : branch,
        kind,
        keyword,
        value,
      ),
    );
  if (keyword === "asType") return onKind("number");
  const fitted = onKind(fitOf(keyword));
  return (
    fitted ?? (keyword === "format" && !TEXT_FORMATS.test(value as string) ? onKind("number") : undefined)
  );
}

/** Splits keywords into those that are laid over a schema and those that go to the branches that they fit. */
export function splitKeywords(keywords: SchemaObject): {
  annotations: SchemaObject;
  constraints: Constraint[];
} {
  const entries = Object.entries(keywords).filter(([, value]) => value !== undefined);
  const constrains = ([keyword]: [string, unknown]) =>
    !isAnnotation(keyword) &&
    (fitOf(keyword) !== undefined || isValidatorKeyword(keyword) || ABOUT_EVERY_VALUE.includes(keyword));
  return {
    annotations: Object.fromEntries(entries.filter((entry) => !constrains(entry))),
    constraints: entries.filter(constrains).map(([keyword, value]) => ({ keyword, value })),
  };
}

/** The kind of value comes first, since it decides what the other constraints fit. */
export function inOrder(constraints: readonly Constraint[]): Constraint[] {
  const rank = ({ keyword }: Constraint) => Number(keyword !== "asType" && keyword !== "type");
  return [...constraints].sort((a, b) => rank(a) - rank(b));
}

/** Changes each branch for which `change` has an answer, looking through references and unions. */
function mapBranches(
  graph: Graph,
  given: Subschema,
  change: (branch: Fragment) => Fragment | undefined,
): Fragment | undefined {
  const schema = graph.open(given);
  const { anyOf, enum: values, ...rest } = schema;
  const isMixedEnum = !anyOf && values && schema.type === undefined;
  const branches = isMixedEnum ? byType(values) : anyOf;
  if (!branches) return change(schema);
  const changed = branches.map((branch) => mapBranches(graph, branch, change));
  if (changed.every((branch) => branch === undefined)) return undefined;
  return overlay(unionOf(changed.map((branch, at) => branch ?? branches[at]!)), rest);
}

function byType(values: readonly JsonValue[]): Fragment[] {
  const types = [...new Set(values.map(jsonTypeOf))];
  return types.map((type) => oneOfValues(values.filter((value) => jsonTypeOf(value) === type)));
}

/** Adds a keyword to one branch, if it fits. `kind` is left out for one that fits any value but null. */
function addTo(
  graph: Graph,
  branch: Fragment,
  kind: Fit | undefined,
  keyword: string,
  value: unknown,
): Fragment | undefined {
  if (isNever(branch) || branch["~problems"]?.some((id) => graph.problems[id]!.level === "relaxable"))
    return branch;
  // No keyword is about a file.
  if (branch["~binary"]) return undefined;
  const types = typesOf(branch);
  if (types.length > 1 && types.includes("null") && kind === undefined) {
    const changed = addTo(graph, withoutNull(branch), kind, keyword, value);
    return changed && unionOf([changed, { type: "null" }]);
  }
  if (types.length === 0 && keyword === "asType") return { ...branch, type: "integer" };
  if (types.length === 0 && kind) {
    // Validators in strict mode want a `type` beside such a keyword.
    return overlay(
      { anyOf: [merge(graph, { type: kind }, keyword, value), { not: { type: kind } }] },
      branch,
    );
  }
  const fits = kind
    ? types.some((type) => (type === "integer" ? "number" : type) === kind)
    : types[0] !== "null";
  return fits ? merge(graph, branch, keyword, value) : undefined;
}

/** The schema, less null wherever it has it. */
export function withoutNullIn(graph: Graph, schema: Fragment): Fragment {
  const change = (branch: Fragment) =>
    isOnlyNull(branch) ? NEVER : isOfType(branch, "null") ? withoutNull(branch) : undefined;
  return mapBranches(graph, schema, change) ?? schema;
}

function withoutNull(branch: Fragment): Fragment {
  const [type] = typesOf(branch).filter((name) => name !== "null");
  const repeatsType = (part: Subschema) => isDeepStrictEqual(asObject(part).type, branch.type);
  return {
    ...branch,
    type,
    ...(branch.enum && { enum: branch.enum.filter((value) => value !== null) }),
    ...(branch.allOf && {
      allOf: branch.allOf.map((part) => (repeatsType(part) ? withoutNull(asObject(part)) : part)),
    }),
  };
}

function merge(graph: Graph, branch: Fragment, keyword: string, value: unknown): Fragment {
  const present = branch[keyword];
  const set = (result: unknown) => ({ ...branch, [keyword]: result });
  const alsoRequire = (parts: Subschema[]) => ({ ...branch, allOf: [...(branch.allOf ?? []), ...parts] });

  switch (keyword) {
    case "asType":
      return { ...branch, type: retype(branch, "integer") };
    case "patternProperties":
      return withPatternProperties(branch, value as Record<string, Subschema>, { coverDeclared: true });
    case "allOf":
      return alsoRequire(value as Subschema[]);
    case "required":
    case "~tidy":
      return set([...new Set([...(branch[keyword] ?? []), ...(value as string[])])]);
    case "const":
    case "enum":
      return restrictedTo(branch, keyword === "enum" ? (value as JsonValue[]) : [value as JsonValue]);
    case "items":
      if (!branch.prefixItems && isSchemaObject(value))
        return set(withKeywords(graph, branch.items ?? {}, value));
      return alsoRequire([{ type: branch.type, items: value as Subschema }]);
  }
  if (present === undefined || present === value) return set(value);
  if (/^(min|exclusiveMin)/.test(keyword)) return set(Math.max(present as number, value as number));
  if (/^(max|exclusiveMax)/.test(keyword)) return set(Math.min(present as number, value as number));
  // A value has one encoding, and an object is either open or closed.
  if (/^(content|additionalProperties)/.test(keyword)) return set(value);
  if (keyword === "uniqueItems") return set(true);
  return alsoRequire([{ ...(branch.type && { type: branch.type }), [keyword]: value }]);
}

function retype(branch: Fragment, type: JsonType): JsonType | JsonType[] {
  return typesOf(branch).includes("null") ? [type, "null"] : type;
}

function restrictedTo(branch: Fragment, values: readonly JsonValue[]): Fragment {
  const { const: _single, enum: _several, type, ...rest } = branch;
  const [types, allowed] = [typesOf(branch), literalsOf(branch)];
  const hasType = (value: JsonValue) =>
    types.length === 0 ||
    types.includes(jsonTypeOf(value)) ||
    (types.includes("integer") && Number.isInteger(value));
  const kept = [...new Set(values)].filter((value) => hasType(value) && (allowed?.includes(value) ?? true));
  return { ...oneOfValues(kept), ...rest, ...(type && { type }) };
}

function withoutLiterals(graph: Graph, schema: Fragment, hidden: readonly JsonValue[]): Fragment | undefined {
  return mapBranches(graph, schema, (branch) => {
    const values = literalsOf(branch);
    if (!values?.some((value) => hidden.includes(value))) return undefined;
    const shown = values.filter((value) => !hidden.includes(value));
    return shown.length > 0 ? restrictedTo(branch, shown) : NEVER;
  });
}

/** Applies keywords wherever they fit, and passes over the ones that do not. */
function withKeywords(graph: Graph, schema: Subschema, keywords: SchemaObject): Fragment {
  const { annotations, constraints } = splitKeywords(keywords);
  const narrow = (current: Fragment, constraint: Constraint) =>
    constrain(graph, current, constraint) ?? current;
  // The elements may be the very type that is being expanded.
  const base = asObject(schema);
  return graph.defer(base, () => overlay(inOrder(constraints).reduce(narrow, base), annotations));
}

function branchesOf(graph: Graph, schema: Subschema): Fragment[] {
  const opened = graph.open(schema);
  return opened.anyOf ? opened.anyOf.flatMap((branch) => branchesOf(graph, branch)) : [opened];
}

const isOnlyNull = (branch: Fragment) => branch.type === "null";
const isOfType = (branch: Fragment, type: JsonType) =>
  typesOf(branch).some((own) => own === type || (own === "integer" && type === "number"));

/** Keeps the branches of the given types, and null. With none of them, the given types take over. */
function narrowedTo(graph: Graph, schema: Fragment, types: readonly JsonType[]): Fragment {
  const branches = branchesOf(graph, schema).flatMap((it) => (it.enum && !it.type ? byType(it.enum) : [it]));
  const fits = (branch: Fragment) => types.some((type) => isOfType(branch, type));
  if (branches.every((branch) => fits(branch) || isOnlyNull(branch))) return schema;
  const kept = branches.flatMap((branch) => {
    if (fits(branch)) return [branch];
    return types.includes("integer") && isOfType(branch, "number")
      ? [merge(graph, branch, "asType", "integer")]
      : [];
  });
  const nulls = branches.some((branch) => isOfType(branch, "null")) ? [{ type: "null" as const }] : [];
  return unionOf([
    ...(kept.length > 0 ? kept : types.map((type) => ({ type, ...retypedMark(graph, branches[0]) }))),
    ...nulls,
  ]);
}

/** `@asType string` says how a type is really serialized, whatever it looks like. */
function replacedBy(graph: Graph, schema: Fragment, type: JsonType): Fragment {
  const replace = (branch: Fragment) => {
    if (isOnlyNull(branch) || isOfType(branch, type))
      return type === "number" ? withFractions(branch) : undefined;
    return {
      type: retype(branch, type),
      ...retypedMark(graph, branch),
      ...validatorKeywordsOf(graph, branch),
    };
  };
  return mapBranches(graph, schema, replace) ?? schema;
}

/** Undoes the module `integers`. */
function withFractions(branch: Fragment): Fragment | undefined {
  const isWhole = typesOf(branch).includes("integer") && !branch[NATIVE];
  return isWhole ? { ...branch, type: retype(branch, "number") } : undefined;
}

/** Rules and a message are about the value, however it is serialized. */
function validatorKeywordsOf(graph: Graph, branch: Fragment): Fragment {
  const { "~message": message, "~rules": rules, "~problems": problems = [] } = branch;
  const demands = problems.filter((id) => graph.problems[id]!.rule !== undefined);
  return { ...(message && { "~message": message }), ...(rules && { "~rules": rules, "~problems": demands }) };
}

function retypedMark(graph: Graph, branch: Fragment | undefined): Fragment {
  // `unknown` holds a value of any JSON type.
  const isUnknown = branch !== undefined && Object.keys(branch).every(isAnnotation) && !branch[NATIVE];
  return graph.marksNatives && !isUnknown ? { [NATIVE]: branch?.[NATIVE] ?? RETYPED } : {};
}

function withDiscriminator(graph: Graph, schema: Fragment, propertyName: string): Fragment | undefined {
  const objects = branchesOf(graph, schema).filter((branch) => isOfType(branch, "object"));
  const isTagged = ({ properties = {}, required = [] }: Fragment) =>
    required.includes(propertyName) &&
    branchesOf(graph, properties[propertyName] ?? {}).every(
      (tag) => literalsOf(tag) ?? tag.type === "boolean",
    );
  if (objects.length === 0 || !objects.every(isTagged)) return undefined;
  const opened = graph.open(schema);
  return opened.anyOf ? { ...opened, discriminator: { propertyName } } : schema;
}
