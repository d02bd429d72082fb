import { type SchemaObject, typesOf } from "../../schema/schema.js";
import { DRAFT_04, DRAFT_06, DRAFT_07, DRAFT_2019, DRAFT_2020 } from "../../targets/draft-rules.js";
import { useDefinitions } from "../../targets/keywords.js";
import { OPENAPI_30 } from "../../targets/openapi/rules.js";
import { everywhere, type PassContext, type Rule } from "../../targets/pass.js";

const RULES: Record<string, Rule[]> = {
  "draft-04": DRAFT_04,
  "draft-06": DRAFT_06,
  "draft-07": DRAFT_07,
  "draft-2019-09": DRAFT_2019,
  "draft-2020-12": DRAFT_2020,
  "openapi-3.0": [...OPENAPI_30, useDefinitions],
};

/** Applies all the rules of a draft or of OpenAPI, and not the common ones alone. */
export function respellRare(
  document: SchemaObject,
  context: Pick<PassContext, "target" | "report">,
): SchemaObject {
  return everywhere(...(RULES[context.target] ?? []))(document, context);
}

const RARE =
  /^(?:prefixItems|contains|m..Contains|unevaluated.*|dependent.*|patternProperties|propertyNames|if|then|else)$/;

/** Whether the common rules fall short of a lifted subschema. */
export function hasRareKeyword(schema: SchemaObject): boolean {
  const hasSeveralTypes = typesOf(schema).filter((type) => type !== "null").length > 1;
  return hasSeveralTypes || schema.enum?.length === 0 || Object.keys(schema).some((it) => RARE.test(it));
}
