import { drop } from "./edit.js";
import * as keywords from "./keywords.js";
import { everywhereBut, type Pass, type Rule, type Target } from "./pass.js";
import { replacePropertyNames } from "./property-names.js";
import { isPlainScalar } from "./survey.js";
import { discriminateForAjv, dispatchWithIf, dropTagHint, putTagsFirst, spellUnions } from "./unions.js";

export function respellIdentifiers(definitions: "$defs" | "definitions"): Pass {
  return (document, context) => {
    if (!context.survey.hasIdentifiers) return document;
    const { identifierPasses } = require("./identifiers.js") as typeof import("./identifiers.js");
    return identifierPasses(definitions).reduce((current, pass) => pass(current, context), document);
  };
}

const withIf = spellUnions({ if: dispatchWithIf, discriminator: discriminateForAjv });
const withoutIf = spellUnions({ discriminator: discriminateForAjv });

const DRAFT_2020: Rule[] = [dropTagHint, keywords.separateMatchingProperties];

const DRAFT_2019: Rule[] = [...DRAFT_2020, keywords.dropDynamicReferences, keywords.useItemsArray];

export const DRAFT_07: Rule[] = [
  keywords.replaceUnevaluated,
  ...DRAFT_2019,
  keywords.dropContainsCounts,
  keywords.useDependencies,
  keywords.replaceEmptyEnum,
  keywords.useDefinitions,
  keywords.isolateReference,
];

const DRAFT_06: Rule[] = [...DRAFT_07, keywords.replaceConditional];

const DRAFT_04: Rule[] = [
  ...DRAFT_06,
  keywords.useEnumForConst,
  keywords.useBooleanExclusiveBounds,
  keywords.replaceContains,
  replacePropertyNames,
  keywords.replaceBooleanSchemas,
  keywords.dropEmptyRequirements,
  keywords.useBareId,
  // ajv's class for this draft refuses the later annotations.
  drop("examples", "deprecated", "readOnly", "writeOnly"),
  drop("contentEncoding", "contentMediaType", "contentSchema"),
];

/** The last walk of a draft. It passes over whatever the survey found to need no respelling. */
function respellKeywords(rules: Rule[]): Pass {
  if (rules === DRAFT_04) return everywhereBut(isPlainScalar, rules);
  return (document, context) => {
    const { portable } = context.survey;
    if (portable.has(document)) return document;
    return everywhereBut((schema) => portable.has(schema) || isPlainScalar(schema), rules)(document, context);
  };
}

function earlyDraft(number: string, unions: Pass, rules: Rule[]): Target {
  const passes = [putTagsFirst, unions, respellIdentifiers("definitions"), respellKeywords(rules)];
  return { dialect: `http://json-schema.org/draft-${number}/schema#`, passes, sets: "ids" };
}

function datedDraft(date: string, rules: Rule[]): Target {
  const passes = [putTagsFirst, withIf, respellIdentifiers("$defs"), respellKeywords(rules)];
  return { dialect: `https://json-schema.org/draft/${date}/schema`, passes, sets: "ids" };
}

export const draft04: Target = earlyDraft("04", withoutIf, DRAFT_04);
export const draft06: Target = earlyDraft("06", withoutIf, DRAFT_06);
export const draft07: Target = earlyDraft("07", withIf, DRAFT_07);
export const draft2019: Target = datedDraft("2019-09", DRAFT_2019);
export const draft2020: Target = datedDraft("2020-12", DRAFT_2020);
