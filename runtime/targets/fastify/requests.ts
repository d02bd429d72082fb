// Headers and query strings, which reach Fastify's validator as objects of strings.
import { dereference } from "../definitions.js";
import { keepKeywords } from "../edit.js";
import type { Pass, Rule } from "../pass.js";
import { resolverOf } from "../references.js";
import { asObject, isAnnotation, typesOf, type SchemaObject, hasOnly } from "../../schema/schema.js";
import { keywordsOf, splitByType } from "../shapes.js";
import { branchesOf } from "../../schema/union-tags.js";

/** Headers that are never a member of a body. */
const SURE_HEADER =
  /^(?:x-(?:api-key|.+-(?:id|token)|forwarded-.+)|content-(?:type|length)|accept-.+|if-.+|user-agent|idempotency-key)$/i;

/** Names that suggest headers if an object has no others. */
const LIKELY_HEADER =
  /^(?:x-.+|.+-(?:key|id|token|signature|version)|authorization|cookie|accept|origin|referer)$/i;

function headerAmong(names: string[]): string | undefined {
  if (names.every((name) => LIKELY_HEADER.test(name))) return names[0];
  return names.find((name) => SURE_HEADER.test(name));
}

/** A schema cannot tell where a route uses it, so the names of its members have to. */
export const warnOfClosedHeaders: Pass = (document, context) => {
  const resolve = resolverOf(document);
  const roots: [string | undefined, SchemaObject][] =
    context.layout === "schema"
      ? [[undefined, document]]
      : Object.entries(document.$defs ?? {}).map(([name, member]) => [name, asObject(member)]);
  const canBeHeader = (value: SchemaObject) => !typesOf(dereference(value, resolve)).includes("object");

  for (const [definition, root] of roots) {
    for (const object of [root, ...branchesOf(root).map((branch) => dereference(branch, resolve))]) {
      if (object.additionalProperties !== false || !object.properties) continue;
      const header = headerAmong(Object.keys(object.properties));
      if (header === undefined || !Object.values(object.properties).map(asObject).every(canBeHeader))
        continue;
      const message =
        `"${header}" looks like a header. If this schema is for headers, Fastify will delete every header that ` +
        `it does not list, authorization and host included. Pass additionalProperties: true to keep them.`;
      context.report("widened", message, "", definition);
    }
  }
  return document;
};

/**
 * A union that is spelled to coerce nothing would refuse `?flag=true` for `boolean | "auto"`. Further branches,
 * which only a value that fits nowhere as it is can reach, convert such text.
 */
export const convertTextLast: Rule = (schema) => {
  const body = keepKeywords(schema, (keyword) => !isAnnotation(keyword));
  const branches = hasOnly(body, "anyOf") ? branchesOf(body) : [body];
  const converting = branches.flatMap(convertingBranches);
  if (converting.length === 0) return schema;
  return { ...keepKeywords(schema, isAnnotation), anyOf: [...branches, ...converting] };
};

/** The numbers and booleans of a branch that would take their text for a string, each under its own `type`. */
function convertingBranches(branch: SchemaObject): SchemaObject[] {
  const types = typesOf(branch);
  const isBareEnum = branch.enum !== undefined && hasOnly(branch, "enum");
  const isPickyAboutText =
    types.includes("string") &&
    keywordsOf("string").some((keyword) => keyword in branch) &&
    hasOnly(branch, "type", ...keywordsOf("string"), ...keywordsOf("number"));
  if (!isBareEnum && !isPickyAboutText) return [];
  return (["number", "boolean"] as const)
    .filter((type) => (isBareEnum ? branch.enum!.some((it) => typeof it === type) : types.includes(type)))
    .map((type) => {
      const own = (keyword: string) => keyword === "enum" || keywordsOf(type).includes(keyword);
      return splitByType(keepKeywords(branch, own), [type]);
    });
}
