import { inlineIfSmall } from "../definitions.js";
import { DRAFT_07 } from "../draft-rules.js";
import { draft07 } from "../drafts.js";
import { keepKeywords, replaceKeyword, without } from "../edit.js";
import { preventCoercion } from "./coercion.js";
import { separateNullFromBigint, refuseLosses } from "./natives.js";
import { convertTextLast, warnOfClosedHeaders } from "./requests.js";
import {
  hideUnmergeableParts,
  keepKeysOfOpenObjects,
  nameRecursiveConditions,
  putStringAfterArray,
  separateRecursiveContainers,
} from "./serializer.js";
import { chooseBranchesSafely } from "./unions.js";
import { everywhere, forLoneSchema, type Pass, type Rule, type RuleSite, type Target } from "../pass.js";
import { claimName, referenceTo, resolverOf, type Resolver } from "../references.js";
import { forEachSubschema, type SchemaObject } from "../../schema/schema.js";
import { anyOf, putTagsFirst } from "../unions.js";

/** The keywords under which a schema is only tried, and may fail without failing the request. */
const TRIES = new Set(["anyOf", "oneOf", "not", "contains", "if"]);

function triedSchemas(document: SchemaObject, resolve: Resolver): Set<SchemaObject> {
  const tried = new Set<SchemaObject>();
  const search = (schema: SchemaObject): void =>
    forEachSubschema(schema, (child, keyword) => (TRIES.has(keyword) ? tried.add(child) : search(child)));
  search(document);

  // A Set's iterator also yields what is added on the way.
  for (const schema of tried) {
    const target = schema.$ref === undefined ? undefined : resolve(schema.$ref);
    if (target) tried.add(target);
    forEachSubschema(schema, (child, keyword) => keyword !== "$defs" && tried.add(child));
  }
  return tried;
}

/** `additionalProperties: false` strips the keys that it does not know, and `propertyNames` rejects them. */
function closeByNames(schema: SchemaObject): SchemaObject {
  if (schema.additionalProperties !== false) return schema;
  const names = Object.keys(schema.properties ?? {});
  const allowed = [
    ...(names.length > 0 ? [{ enum: names }] : []),
    ...Object.keys(schema.patternProperties ?? {}).map((pattern) => ({ pattern })),
  ];
  if (allowed.length === 0) return replaceKeyword(schema, "additionalProperties", { maxProperties: 0 });
  const { propertyNames: earlier } = schema;
  const propertyNames = earlier === undefined ? anyOf(allowed) : { allOf: [earlier, anyOf(allowed)] };
  return replaceKeyword(schema, "additionalProperties", { propertyNames });
}

/** A branch that is only tried must neither strip keys nor fill in defaults. */
function leaveValueAlone(schema: SchemaObject, site: RuleSite, resolve: Resolver): SchemaObject {
  if (schema.$ref !== undefined && !resolve(schema.$ref)) {
    site.report(
      "widened",
      `"${schema.$ref}" is external, so Fastify may strip or coerce a value while it tries that branch. ` +
        `Use schemasOf, or another "refs" mode than "external".`,
    );
  }
  if (schema.default !== undefined && site.keyword === "properties") {
    site.report(
      "widened",
      "Fastify cannot fill in a default within a union that has no tag, so the default is left out. " +
        "Give the union a tag, or apply the default in the handler.",
    );
  }
  return closeByNames(without(schema, "default"));
}

/** Where the value of a query parameter or a header can stand. */
const HOLDS_TEXT = new Set(["properties", "items", "additionalProperties", "patternProperties", "$defs"]);

/** Applies the rules that depend on whether a schema is only tried. */
const respellTriedSchemas: Pass = (document, context) => {
  const resolve = resolverOf(document);
  const tried = triedSchemas(document, resolve);
  return everywhere(
    refuseLosses((schema) => tried.has(schema)),
    (schema, site) => {
      if (tried.has(site.original)) return leaveValueAlone(schema, site, resolve);
      return HOLDS_TEXT.has(site.keyword ?? "") ? convertTextLast(schema, site) : schema;
    },
  )(document, context);
};

/** ajv fills in defaults of properties, and refuses one at the top of a schema or a definition. */
const dropUnusableDefault: Rule = (schema, site) =>
  site.keyword === "properties" ? schema : without(schema, "default");

/** Fastify's ajv cannot resolve `#` in a schema without an `$id`, so the root is defined once more. */
const defineRecursiveRoot: Pass = (document, context) => {
  if (document.$id !== undefined) return document;
  const name = claimName("Root", new Set(Object.keys(document.$defs ?? {})));
  let isRecursive = false;
  const redirected = everywhere((schema) => {
    if (schema.$ref !== "#") return schema;
    isRecursive = true;
    return { ...schema, $ref: referenceTo(name) };
  })(document, context);
  if (!isRecursive) return document;
  // Later passes tell subschemas apart by identity.
  const copy = structuredClone(without(redirected, "$defs"));
  return { ...redirected, $defs: { ...redirected.$defs, [name]: copy } };
};

const FORMATS = new Set([
  ...["date", "time", "date-time", "iso-time", "iso-date-time", "duration", "regex", "uuid"],
  ...["uri", "uri-reference", "uri-template", "url", "email", "hostname", "ipv4", "ipv6"],
  ...["json-pointer", "json-pointer-uri-fragment", "relative-json-pointer"],
  ...["byte", "binary", "password", "int32", "int64", "float", "double"],
]);

const dropUnknownFormat: Rule = (schema, site) => {
  if (schema.format === undefined || FORMATS.has(schema.format)) return schema;
  site.report(
    "widened",
    `Fastify would not start with the format "${schema.format}", so the schema leaves it unchecked. ` +
      `Use a @pattern, or register the format and use the draft-07 target.`,
  );
  return without(schema, "format");
};

const UNKNOWN_TO_AJV = new Set(["$anchor", "example", "discriminator", "markdownDescription"]);

/** An annotation that ajv does not know stops start-up, and an inner `$id` would misdirect references. */
const dropUnknownAnnotations: Rule = (schema, site) =>
  keepKeywords(schema, (keyword) =>
    keyword === "$id"
      ? site.keyword === undefined
      : !UNKNOWN_TO_AJV.has(keyword) && !keyword.startsWith("x-"),
  );

export const fastify: Target = {
  dialect: draft07.dialect,
  sets: "ids",
  passes: [
    putTagsFirst,
    warnOfClosedHeaders,
    // @fastify/swagger drops a route's own definitions, and keeps the references to them.
    forLoneSchema(inlineIfSmall, defineRecursiveRoot),
    everywhere(dropUnknownFormat, keepKeysOfOpenObjects, separateNullFromBigint),
    chooseBranchesSafely,
    preventCoercion,
    respellTriedSchemas,
    separateRecursiveContainers,
    nameRecursiveConditions,
    everywhere(
      dropUnknownAnnotations,
      dropUnusableDefault,
      putStringAfterArray,
      hideUnmergeableParts,
      ...DRAFT_07,
    ),
  ],
};
