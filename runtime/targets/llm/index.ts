import { dropUnusedDefinitions, inlineRoot } from "../definitions.js";
import { respellIdentifiers } from "../drafts.js";
import { replaceKeyword, withAllOf, without } from "../edit.js";
import {
  dropTagHint,
  isolateReference,
  replaceBooleanSchemas,
  replaceUnevaluated,
  useEnumForConst,
} from "../keywords.js";
import * as checks from "./checks.js";
import {
  describeQuotedLiterals,
  describeUnsupported,
  noteKeyPatterns,
  noteTuple,
  type Supports,
} from "./descriptions.js";
import * as shapes from "./shapes.js";
import { everywhere, forLoneSchema, type Pass, type Rule, type Target } from "../pass.js";
import { needsFullEngine } from "../patterns.js";
import { literalsOf, typesOf, type SchemaObject, hasOnly, isNever } from "../../schema/schema.js";
import {
  closeTupleByLength,
  dropRedundantPatterns,
  flattenKeyPatterns,
  flattenTuples,
  typeLiterals,
} from "../shapes.js";
import { putTagsFirst } from "../unions.js";

/** MCP's dialect is 2020-12, but clients check results as draft-07, where `items` would cover the whole tuple. */
const useUnevaluatedForRest: Rule = (schema) => {
  const { prefixItems, items: unevaluatedItems } = schema;
  if (!prefixItems || unevaluatedItems === undefined) return schema;
  if (hasOnly(schema, "type", "prefixItems", "items", "minItems", "maxItems", "uniqueItems"))
    return replaceKeyword(schema, "items", { unevaluatedItems });
  // Other keywords, such as `contains`, could evaluate items too.
  return withAllOf(without(schema, "prefixItems", "items"), { prefixItems, unevaluatedItems });
};

export const mcp: Target = {
  sets: "copies",
  passes: [
    putTagsFirst,
    inlineRoot,
    forLoneSchema(checks.declareObjectRoot),
    respellIdentifiers("$defs"),
    everywhere(
      dropTagHint,
      closeTupleByLength,
      useUnevaluatedForRest,
      replaceBooleanSchemas,
      isolateReference,
    ),
  ],
};

/** Kept for every vendor, or left for a check to refuse. */
const STRUCTURE = ["type", "properties", "required", "additionalProperties", "patternProperties", "items"];

/** `isSupported` decides about the keywords in which the vendors differ. */
function vendorKeywords(isSupported: Supports): Rule {
  return describeUnsupported((keyword, schema) => {
    if (["$ref", "$defs", "description", "title"].includes(keyword)) return true;
    if (keyword === "not") return isNever(schema);
    // A reference or a union stands alone, unless it only refines an object.
    if (schema.$ref !== undefined) return false;
    if (schema.anyOf && !schema.properties) return keyword === "anyOf";
    return STRUCTURE.includes(keyword) || isSupported(keyword, schema);
  });
}

const allLiterals = (schema: SchemaObject, ...types: string[]) =>
  literalsOf(schema)!.every((value) => types.includes(value === null ? "null" : typeof value));

const hasScalarLiterals = (schema: SchemaObject) =>
  allLiterals(schema, "string", "number", "boolean", "null");

const FORMATS = ["date-time", "time", "date", "duration", "email", "hostname", "ipv4", "ipv6", "uuid"];

const OPENAI_CONSTRAINTS = [
  ...["minItems", "maxItems"],
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
];

const openAiSupports: Supports = (keyword, schema) => {
  if (keyword === "const" || keyword === "enum") return hasScalarLiterals(schema);
  if (keyword === "pattern") return !needsFullEngine(schema.pattern!);
  return keyword === "format" ? FORMATS.includes(schema.format!) : OPENAI_CONSTRAINTS.includes(keyword);
};

/** The API takes simple patterns too, but the SDK's helpers turn them into text, and would do so unannounced. */
const anthropicSupports: Supports = (keyword, schema) => {
  if (keyword === "const" || keyword === "enum") return hasScalarLiterals(schema);
  if (keyword === "minItems") return schema.minItems! <= 1;
  return keyword === "format" && [...FORMATS, "uri"].includes(schema.format!);
};

const GEMINI_KEYWORDS = [
  "format",
  "prefixItems",
  "minItems",
  "maxItems",
  "minimum",
  "maximum",
  "propertyOrdering",
];

const geminiSupports: Supports = (keyword, schema) =>
  keyword === "enum" ? allLiterals(schema, "string", "number") : GEMINI_KEYWORDS.includes(keyword);

/** Gemini honours an `$id`, but one below the root would change what its references mean. */
function keepingRootId(pass: Pass): Pass {
  return (document, context) => {
    const { $id } = document;
    return $id === undefined ? pass(document, context) : { $id, ...pass(without(document, "$id"), context) };
  };
}

const PREPARE: Pass[] = [putTagsFirst, inlineRoot, shapes.mergeCompositions];

const SIMPLIFY: Rule[] = [
  replaceUnevaluated,
  closeTupleByLength,
  replaceBooleanSchemas,
  dropRedundantPatterns,
  shapes.dropRepeatedType,
  typeLiterals,
];

const CLOSED_SHAPES: Rule[] = [
  flattenTuples(noteTuple),
  shapes.giveEmptyArrayItems,
  shapes.closeObjects,
  shapes.dropForbiddenProperties,
];

const refuseOpenShapes = everywhere(
  checks.refuseExternalReference,
  checks.refuseNever,
  checks.refuseRecord,
  checks.refuseUntyped,
);

const hasSeveralTypes = (schema: SchemaObject) =>
  typesOf(schema).filter((type) => type !== "null").length > 1;

export const openAi: Target = {
  sets: "copies",
  passes: [
    ...PREPARE,
    everywhere(
      ...SIMPLIFY,
      shapes.splitTypes(hasSeveralTypes),
      ...CLOSED_SHAPES,
      vendorKeywords(openAiSupports),
      describeQuotedLiterals,
    ),
    dropUnusedDefinitions,
    forLoneSchema(checks.requireObjectRoot),
    refuseOpenShapes,
    shapes.requireEveryProperty,
    everywhere(shapes.wrapDescribedReference),
    forLoneSchema(checks.warnOfSize(checks.OPENAI_LIMITS)),
  ],
};

/** Beside a list of types, the API refuses an `enum`, and the SDK loses `items`. */
const splitForAnthropic = shapes.splitTypes(
  (it) => hasSeveralTypes(it) || literalsOf(it) !== undefined || typesOf(it).includes("array"),
);

export const anthropic: Target = {
  sets: "copies",
  passes: [
    ...PREPARE,
    everywhere(...SIMPLIFY, splitForAnthropic, ...CLOSED_SHAPES, vendorKeywords(anthropicSupports)),
    dropUnusedDefinitions,
    forLoneSchema(checks.requireObjectRoot),
    refuseOpenShapes,
    checks.refuseRecursion,
    everywhere(checks.warnOfAnthropicKeys),
    forLoneSchema(checks.warnOfSize(checks.ANTHROPIC_LIMITS)),
  ],
};

export const gemini: Target = {
  sets: "copies",
  passes: [
    ...PREPARE,
    keepingRootId(
      everywhere(
        ...SIMPLIFY,
        shapes.splitTypes((it) => hasSeveralTypes(it) || literalsOf(it) !== undefined),
        useEnumForConst,
        shapes.addInclusiveBounds,
        shapes.dropForbiddenProperties,
        flattenKeyPatterns(noteKeyPatterns),
        shapes.describeNever,
        vendorKeywords(geminiSupports),
        shapes.wrapDescribedReference,
      ),
    ),
    dropUnusedDefinitions,
    everywhere(checks.refuseExternalReference),
    checks.refuseRequiredRecursion,
  ],
};
