// Where a branch must be tried, it could coerce a value that is valid as it is for a later branch:
// `string[] | number[]` would deliver [1] as ["1"]. These passes find such places and prevent that.
import { alternativesOf, ownKinds } from "../alternatives.js";
import { dereference } from "../definitions.js";
import { withAllOf, without } from "../edit.js";
import { fewValuesOf } from "./unions.js";
import { matchesPattern } from "../keywords.js";
import { everywhere, type Pass, type Rule } from "../pass.js";
import { resolverOf, type Resolver } from "../references.js";
import {
  asObject,
  literalsOf,
  typesOf,
  type SchemaObject,
  type Subschema,
  hasOnly,
  isNever,
  type ValueType,
} from "../../schema/schema.js";
import { keywordsOf } from "../shapes.js";
import { branchesOf } from "../../schema/union-tags.js";

/** A schema that is tried, and a schema for which the same value may be valid. */
type BranchPair = [tried: Subschema, valid: Subschema];

/** Pairs grow with the square of a union's size. */
const MAX_COMPARISONS = 2_000_000;

const ANYTHING: SchemaObject = {};

export const preventCoercion: Pass = (document, context) => {
  const resolve = resolverOf(document);
  const { compare, coercedKinds } = coercionFinder(resolve);
  everywhere((schema, site) => {
    for (const pair of pairsWithin(schema)) {
      if (compare(pair)) continue;
      site.report(
        "widened",
        "The union is too large to make sure that Fastify coerces no value while it tries the branches. " +
          "Give the branches a tag, or turn off coerceTypes.",
      );
      break;
    }
    return schema;
  })(document, context);

  return everywhere((schema) => {
    const kinds = coercedKinds.get(schema);
    return kinds
      ? preventCoercionOf(schema.type === undefined ? dereference(schema, resolve) : schema, kinds)
      : schema;
  }, admitFractions)(document, context);
};

/** Beside a string or an array, `integer` would have 1.5 turned into one of those. */
const admitFractions: Rule = (schema) => {
  const types = typesOf(schema);
  if (!types.includes("integer") || !(types.includes("string") || types.includes("array"))) return schema;
  const type = [...new Set(types.map((it) => (it === "integer" ? "number" : it)))];
  if (types.includes("number") || Number.isInteger(schema.multipleOf)) return { ...schema, type };
  return schema.multipleOf === undefined
    ? { ...schema, type, multipleOf: 1 }
    : withAllOf({ ...schema, type }, { multipleOf: 1 });
};

function* pairsWithin(schema: SchemaObject): Generator<BranchPair> {
  const branches = branchesOf(schema);
  for (let tried = 0; tried < branches.length; tried++) {
    // An `anyOf` stops at the first match, and a `oneOf` tries every branch.
    for (let valid = schema.anyOf ? tried + 1 : 0; valid < branches.length; valid++)
      if (valid !== tried) yield [branches[tried]!, branches[valid]!];
  }
  if (schema.not !== undefined) yield [schema.not, without(schema, "not")];
  const itemsAreKnown = schema.items !== undefined || schema.prefixItems !== undefined;
  for (const part of itemsAreKnown ? [schema, ...(schema.allOf ?? [])] : []) {
    const { contains } = asObject(part);
    if (contains !== undefined) for (const item of itemsOf(schema)) yield [contains, item];
  }
}

/** Collects, for each schema with a `type`, the kinds of valid value that it would coerce. */
function coercionFinder(resolve: Resolver) {
  const coercedKinds = new Map<SchemaObject, Set<ValueType>>();
  const compared = new Map<SchemaObject, Set<SchemaObject>>();
  const expansions = new Map<Subschema, SchemaObject[]>();
  let comparisons = 0;

  /** It is guarded where it is used, so that its definition still converts query strings elsewhere. */
  function isScalarReference(schema: SchemaObject): boolean {
    const target = schema.$ref !== undefined && hasOnly(schema, "$ref") && resolve(schema.$ref);
    if (!target || target.type === undefined) return false;
    return hasOnly(target, "type", "const", "enum", ...keywordsOf("string"), ...keywordsOf("number"));
  }

  function expand(schema: Subschema): SchemaObject[] {
    let alternatives = expansions.get(schema);
    if (!alternatives) {
      alternatives =
        schema === true ? [ANYTHING] : alternativesOf(asObject(schema), resolve, isScalarReference);
      expansions.set(schema, alternatives);
    }
    return alternatives;
  }

  function compareAlternatives(site: SchemaObject, other: SchemaObject): BranchPair[] {
    const [tried, valid] = [site, other].map((it) => (isScalarReference(it) ? resolve(it.$ref!)! : it));
    const types = typesOf(tried!).map((type) => (type === "integer" ? "number" : type));
    const kinds = ownKinds(valid!);
    if (types.some((type) => type !== "object")) {
      for (const kind of kinds) {
        if (kind !== "object" && !types.includes(kind))
          coercedKinds.set(site, (coercedKinds.get(site) ?? new Set()).add(kind));
      }
    }
    const shared = kinds.filter((kind) => types.length === 0 || types.includes(kind));
    const below = [
      ...(shared.includes("object") ? memberPairs(tried!, valid!) : []),
      ...(shared.includes("array") ? itemPairs(tried!, valid!) : []),
    ];
    if (below.length === 0 || compared.get(site)?.has(other)) return [];
    compared.set(site, (compared.get(site) ?? new Set()).add(other));
    return below;
  }

  /** Returns false if it had to give up. */
  function compare(start: BranchPair): boolean {
    const pending = [start];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      if (pair[0] === pair[1]) continue;
      const validAlternatives = expand(pair[1]);
      for (const tried of expand(pair[0])) {
        for (const valid of validAlternatives) {
          if (++comparisons > MAX_COMPARISONS) return false;
          if (tried !== valid) for (const below of compareAlternatives(tried, valid)) pending.push(below);
        }
      }
    }
    return true;
  }

  return { compare, coercedKinds };
}

function memberSchemas(object: SchemaObject, name: string): Subschema[] {
  const schemas = Object.entries(object.patternProperties ?? {})
    .filter(([pattern]) => matchesPattern(name, pattern))
    .map(([, schema]) => schema);
  if (object.properties && Object.hasOwn(object.properties, name)) schemas.push(object.properties[name]!);
  return schemas.length > 0 ? schemas : [object.additionalProperties ?? true];
}

function undeclaredSchemas(object: SchemaObject): Subschema[] {
  return [...Object.values(object.patternProperties ?? {}), object.additionalProperties ?? true];
}

function allPairs(tried: Subschema[], valid: Subschema[]): BranchPair[] {
  const checks = tried.filter((schema) => typeof schema !== "boolean");
  return checks.flatMap((first) => valid.map((second): BranchPair => [first, second]));
}

function memberPairs(tried: SchemaObject, valid: SchemaObject): BranchPair[] {
  // ajv looks at the keys before any value.
  const isBarred = (name: string, object: SchemaObject) => memberSchemas(object, name).every(isNever);
  const isUnknown = (name: string) =>
    tried.additionalProperties === false && memberSchemas(tried, name)[0] === false;
  if (tried.required?.some((name) => isBarred(name, valid)) || valid.required?.some(isUnknown)) return [];

  const declared = Object.keys(tried.properties ?? {});
  const pairsAt = (name: string) => allPairs(memberSchemas(tried, name), memberSchemas(valid, name));
  if (declared.length > 0 && failsOn(declared[0]!, tried, valid)) return pairsAt(declared[0]!);
  return [
    ...[...new Set([...declared, ...Object.keys(valid.properties ?? {})])].flatMap(pairsAt),
    ...allPairs(undeclaredSchemas(tried), undeclaredSchemas(valid)),
  ];
}

/** Whether the two ask for different literals in a property, so that `tried` gets no further. */
function failsOn(name: string, tried: SchemaObject, valid: SchemaObject): boolean {
  if (!valid.required?.includes(name) || tried.additionalProperties !== false) return false;
  const [wanted, given] = [tried, valid].map((it) => literalsOf(asObject(it.properties?.[name] ?? true)));
  return !!wanted && !!given && given.every((value) => typeof value !== "object" && !wanted.includes(value));
}

function itemsOf(array: SchemaObject): Subschema[] {
  return [...(array.prefixItems ?? []), array.items ?? true];
}

function itemPairs(tried: SchemaObject, valid: SchemaObject): BranchPair[] {
  const [first, second] = [itemsOf(tried), itemsOf(valid)];
  const pairs = Array.from({ length: Math.max(first.length, second.length) }, (_, at) =>
    allPairs([first[at] ?? first.at(-1)!], [second[at] ?? second.at(-1)!]),
  );
  return [...pairs.flat(), ...allPairs(tried.contains === undefined ? [] : [tried.contains], second)];
}

/** Bounds that no value of a kind meets, and that other kinds ignore. */
const IMPOSSIBLE: Partial<Record<ValueType, SchemaObject>> = {
  string: { minLength: 1, maxLength: 0 },
  number: { minimum: 1, maximum: 0 },
  array: { minItems: 1, maxItems: 0 },
};

/** Admits `kinds` by type, so that they are not coerced, and then rejects them by other means. */
function preventCoercionOf(schema: SchemaObject, kinds: Set<ValueType>): SchemaObject {
  const values = fewValuesOf(schema);
  if (values) return { ...without(schema, "type", "const"), enum: values };

  let guarded: SchemaObject = { ...schema, type: [...typesOf(schema), ...kinds] };
  for (const kind of kinds) guarded = { ...guarded, ...IMPOSSIBLE[kind] };
  const rejected = [...(kinds.has("null") ? [null] : []), ...(kinds.has("boolean") ? [true, false] : [])];
  if (rejected.length === 0) return guarded;
  const not = { enum: rejected };
  return { ...guarded, not: schema.not === undefined ? not : { anyOf: [not, schema.not] } };
}
