// What a model's API cannot enforce, the model can still read.
import { keepKeywords, without } from "../edit.js";
import type { Rule } from "../pass.js";
import { isAnnotation, literalsOf, type SchemaObject } from "../../schema/schema.js";

export function withNote(schema: SchemaObject, note: string): SchemaObject {
  return { ...schema, description: schema.description ? `${schema.description}\n${note}` : note };
}

export function noteTuple(schema: SchemaObject, elements: unknown[]): SchemaObject {
  return withNote(
    schema,
    `The first items, in order: ${elements.map((it) => JSON.stringify(it)).join(", ")}.`,
  );
}

export function noteKeyPatterns(schema: SchemaObject, patterns: string[]): SchemaObject {
  return withNote(schema, `Undeclared keys must match ${patterns.join(" or ")}`);
}

function list(schema: SchemaObject, keywords: string[]): string {
  return keywords.map((keyword) => `${keyword}: ${JSON.stringify(schema[keyword])}`).join(", ");
}

const HELPFUL_ANNOTATIONS = new Set([
  "default",
  "examples",
  "deprecated",
  "contentEncoding",
  "contentMediaType",
]);
const BOOKKEEPING = new Set(["$id", "$anchor", "$dynamicAnchor", "discriminator", "contentSchema"]);

/** OpenAI's strict mode answers a literal that holds a quote or a line break with an error. */
export const describeQuotedLiterals: Rule = (schema, site) => {
  const literals = literalsOf(schema);
  const refused = literals?.find((value) => typeof value === "string" && /["\n\r]/.test(value));
  if (refused === undefined) return schema;
  site.report(
    "widened",
    `The ${site.target} target takes no quote or line break in a literal, as in ${JSON.stringify(refused)}, ` +
      `so only the description lists the values. Change the value, or validate what the model returns.`,
  );
  return withNote(without(schema, "const", "enum"), `Must be one of ${JSON.stringify(literals)}`);
};

export type Supports = (keyword: string, schema: SchemaObject) => boolean;

/** Moves every keyword that the target lacks into the description. */
export function describeUnsupported(supports: Supports): Rule {
  return (schema, site) => {
    const lacking = Object.keys(schema).filter((keyword) => !supports(keyword, schema));
    if (lacking.length === 0) return schema;
    const hints = lacking.filter((keyword) => HELPFUL_ANNOTATIONS.has(keyword));
    const constraints = lacking.filter(
      (it) => !hints.includes(it) && !isAnnotation(it) && !BOOKKEEPING.has(it),
    );

    let described = keepKeywords(schema, (keyword) => !lacking.includes(keyword));
    if (hints.length > 0) described = withNote(described, `(${list(schema, hints)})`);
    if (constraints.length === 0) return described;
    site.report(
      "widened",
      `The ${site.target} target cannot enforce ${constraints.map((it) => `"${it}"`).join(", ")} here, ` +
        `so only the description states it. Validate what the model returns.`,
    );
    return withNote(described, `Must satisfy ${list(schema, constraints)}`);
  };
}
