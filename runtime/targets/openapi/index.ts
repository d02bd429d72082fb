import { inlineDefinitions } from "../definitions.js";
import { without } from "../edit.js";
import { dropRepeatedIdentifiers } from "../identifiers.js";
import { dropTagHint } from "../keywords.js";
import { everywhere, type Pass, type Rule, type Target } from "../pass.js";
import { definitionNameOf, forEachReference } from "../references.js";
import { dispatchWithIf, putTagsFirst, spellUnions } from "../unions.js";
import { discriminateForOpenApi, dropIgnoredDiscriminator, mapDiscriminators } from "./discriminators.js";
import { OPENAPI_30 } from "./rules.js";

const checkComponentNames: Pass = (document, context) => {
  for (const name of context.layout === "set" ? Object.keys(document.$defs ?? {}) : []) {
    if (/^[\w.-]+$/.test(name)) continue;
    const message =
      'An OpenAPI component\'s name may hold only letters, digits, ".", "_" and "-". Rename it.';
    context.report("refused", message, "", name);
  }
  return document;
};

function toComponent(reference: string): string {
  const name = definitionNameOf(reference);
  return name === undefined ? reference : `#/components/schemas/${name}`;
}

const referToComponents: Rule = (schema, site) => {
  if (!site.document.$defs) return schema;
  if (schema.$ref !== undefined) schema = { ...schema, $ref: toComponent(schema.$ref) };
  if (!schema.discriminator?.mapping) return schema;
  const mapping = Object.entries(schema.discriminator.mapping).map(([tag, to]) => [tag, toComponent(to)]);
  return { ...schema, discriminator: { ...schema.discriminator, mapping: Object.fromEntries(mapping) } };
};

/** Below an `$id`, `#/components` would be looked for in that schema and not in the document. */
const dropIdAroundReferences: Rule = (schema, site) => {
  if (schema.$id === undefined) return schema;
  let refers = false;
  forEachReference(schema, (reference) => (refers ||= definitionNameOf(reference) !== undefined));
  if (!refers) return schema;
  site.report(
    "widened",
    `The $id "${schema.$id}" is left out, because it would break the references to other components. ` +
      `Remove the @id.`,
  );
  return without(schema, "$id");
};

export const openApi30: Target = {
  sets: "components",
  passes: [
    checkComponentNames,
    putTagsFirst,
    spellUnions({ discriminator: discriminateForOpenApi }),
    inlineDefinitions,
    mapDiscriminators,
    everywhere(dropTagHint, dropIgnoredDiscriminator, referToComponents, ...OPENAPI_30),
  ],
};

export const openApi31: Target = {
  sets: "components",
  passes: [
    checkComponentNames,
    putTagsFirst,
    spellUnions({ if: dispatchWithIf, discriminator: discriminateForOpenApi }),
    inlineDefinitions,
    mapDiscriminators,
    dropRepeatedIdentifiers,
    everywhere(dropTagHint, dropIgnoredDiscriminator, dropIdAroundReferences, referToComponents),
  ],
};
