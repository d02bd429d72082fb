import { without } from "../edit.js";
import type { Pass, Rule } from "../pass.js";
import { claimName, referenceTo, resolverOf } from "../references.js";
import {
  asObject,
  mapSubschemas,
  setOwn,
  type SchemaObject,
  type Subschema,
  hasOnly,
} from "../../schema/schema.js";
import { branchesOf, tagFinder } from "../../schema/union-tags.js";
import { anyOf, discriminate, type UnionSpelling } from "../unions.js";

const isReference = (branch: SchemaObject) => branch.$ref !== undefined && hasOnly(branch, "$ref");

export const discriminateForOpenApi: UnionSpelling = (tag) => discriminate(tag, (it) => anyOf(it.branches));

/** The specification has a discriminator choose among references, and pass over any other branch. */
export const dropIgnoredDiscriminator: Rule = (schema, site) => {
  if (!schema.discriminator || !schema.oneOf || branchesOf(schema).every(isReference)) return schema;
  site.report(
    "widened",
    "OpenAPI ignores a discriminator over branches that are written in place, so the union is a plain oneOf. " +
      "Use schemasOf, which makes each branch a component.",
  );
  return without(schema, "discriminator");
};

/** A mapping can only name components, so in a set a branch that is written in place becomes one. */
export const mapDiscriminators: Pass = (document, context) => {
  if (context.layout !== "set" || context.unions !== "discriminator") return document;
  const findTag = tagFinder(resolverOf(document));
  const taken = new Set(Object.keys(document.$defs ?? {}));
  const added: Record<string, Subschema> = {};

  function componentFor(branch: SchemaObject, wantedName: string): string {
    if (isReference(branch)) return branch.$ref!;
    const name = claimName(wantedName, taken);
    setOwn(added, name, rewrite(branch, name));
    return referenceTo(name);
  }

  function rewrite(schema: SchemaObject, owner: string): SchemaObject {
    const tag = schema.oneOf && schema.discriminator && !schema.discriminator.mapping && findTag(schema);
    if (!tag || tag.groups.length !== schema.oneOf!.length || tag.name !== schema.discriminator!.propertyName)
      return mapSubschemas(schema, (child) => rewrite(child, owner));

    const mapping: Record<string, string> = {};
    const oneOf = tag.groups.map(({ values, branches }) => {
      const $ref = componentFor(asObject(branches[0]!), `${owner}_${values[0]}`);
      for (const value of values) setOwn(mapping, `${value}`, $ref);
      return { $ref };
    });
    const rest = mapSubschemas({ ...schema, oneOf: [] }, (child) => rewrite(child, owner));
    return { ...rest, oneOf, discriminator: { propertyName: tag.name, mapping } };
  }

  const { $defs } = mapSubschemas(document, (member, _keyword, name) => rewrite(member, `${name}`));
  return { $defs: { ...$defs, ...added } };
};
