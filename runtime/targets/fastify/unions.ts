// Fastify's validator changes a value while it tries a branch of an `anyOf`, and keeps the changes if the
// branch fails. So the branch is chosen by tests that change nothing, wherever there are such tests.
import { alternativesOf, kindsOf, ownKinds } from "../alternatives.js";
import { dereference } from "../definitions.js";
import { keepKeywords, restate, without } from "../edit.js";
import { isNativeMark } from "./natives.js";
import { everywhere, type Pass } from "../pass.js";
import { resolverOf, type Resolver } from "../references.js";
import {
  isAnnotation,
  literalsOf,
  typesOf,
  type JsonValue,
  type SchemaObject,
  hasOnly,
} from "../../schema/schema.js";
import { fitsType, keywordsOf } from "../shapes.js";
import { branchesOf, tagFinder } from "../../schema/union-tags.js";
import { anyOf, dispatchWithIf } from "../unions.js";

export const chooseBranchesSafely: Pass = (document, context) => {
  const resolve = resolverOf(document);
  const findTag = tagFinder(resolve);
  return everywhere((schema) => {
    if (!schema.anyOf) return schema;
    const tag = findTag(schema);
    const branches = flatBranches(schema);
    const spelled =
      (tag && dispatchWithIf(tag, resolve)) ??
      mergeTypes(branches) ??
      testLiteralsFirst(branches, resolve) ??
      separateObjects(branches, resolve);
    return spelled ? restate(without(schema, "discriminator"), "anyOf", spelled) : schema;
  })(document, context);
};

function flatBranches(union: SchemaObject): SchemaObject[] {
  return branchesOf(union).flatMap((it) => (it.anyOf && hasOnly(it, "anyOf") ? flatBranches(it) : [it]));
}

/** A list of types leaves a value alone if it has one of them. ajv logs such a list, so it is a last resort. */
function mergeTypes(branches: SchemaObject[]): SchemaObject | undefined {
  const isPlain = (branch: SchemaObject) =>
    branch.type !== undefined && hasOnly(branch, "type", ...typesOf(branch).flatMap(keywordsOf));
  if (!branches.every(isPlain)) return undefined;
  const kinds = branches.flatMap(ownKinds);
  const untestable = kinds.filter((kind) => kind === "string" || kind === "number" || kind === "array");
  const isNullable = kinds.length === 2 && kinds.includes("null");
  if (new Set(kinds).size < kinds.length || (untestable.length < 2 && !isNullable)) return undefined;
  // A format would apply to both strings and numbers, and the serializer would take a Date for an object.
  const hasFormat = branches.some((branch) => branch.format !== undefined);
  if (hasFormat && (kinds.includes("object") || branches.filter((it) => it.format).length > 1))
    return undefined;

  const constraints = branches.map((it) =>
    keepKeywords(it, (keyword) => isNullable || isNativeMark(keyword) || !isAnnotation(keyword)),
  );
  return Object.assign({}, ...constraints, { type: branches.flatMap(typesOf) });
}

/** The values of a schema that accepts only a few and asks nothing else of them. */
export function fewValuesOf(schema: SchemaObject): JsonValue[] | undefined {
  if (!hasOnly(schema, "type", "const", "enum") || ("const" in schema && "enum" in schema)) return undefined;
  const types = typesOf(schema);
  const isFinite = types.length > 0 && types.every((type) => type === "null" || type === "boolean");
  const values = literalsOf(schema) ?? (isFinite ? [true, false, null] : undefined);
  return values?.filter((value) => types.length === 0 || types.some((type) => fitsType(value, type)));
}

/** An `enum` without a `type` coerces nothing. */
function testLiteralsFirst(branches: SchemaObject[], resolve: Resolver): SchemaObject | undefined {
  const valuesOf = (branch: SchemaObject) => fewValuesOf(dereference(branch, resolve));
  let rest = branches.filter((branch) => !valuesOf(branch));
  // The last branch may keep its type, by which a query string is converted.
  if (rest.length === 0) rest = branches.filter((branch) => branch.type !== "null").slice(-1);
  const last = new Set(rest);
  const values = [...new Set(branches.flatMap((branch) => (last.has(branch) ? [] : valuesOf(branch)!)))];
  if (values.length === 0 || rest.length === 0) return undefined;

  const kinds = kindsOf({ anyOf: rest }, resolve);
  if (!kinds.has("object") && !kinds.has("array")) return { anyOf: [{ enum: values }, anyOf(rest)] };
  return { if: { enum: values }, then: { enum: [...values] }, else: anyOf(rest) };
}

/** Nothing is coerced to an object, so `type: "object"` is a safe test. */
function separateObjects(branches: SchemaObject[], resolve: Resolver): SchemaObject | undefined {
  const objects: SchemaObject[] = [];
  const others: SchemaObject[] = [];
  for (const branch of branches) {
    const kinds = kindsOf(branch, resolve);
    if (kinds.has("object") && kinds.size > 1) return undefined;
    (kinds.has("object") ? objects : others).push(branch);
  }
  if (objects.length === 0 || others.length === 0) return undefined;
  // A handler may return a Date or a URL for such a string, and the serializer would take it for an object.
  if (alternativesOf({ anyOf: others }, resolve).some((it) => it.format !== undefined)) return undefined;
  return { if: { type: "object" }, then: anyOf(objects), else: anyOf(others) };
}
