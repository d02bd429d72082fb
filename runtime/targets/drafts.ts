import { datedDialect, earlyDialect } from "./common-rules.js";
import { DRAFT_04, DRAFT_06, DRAFT_07, DRAFT_2019, DRAFT_2020 } from "./draft-rules.js";
import { everywhereBut, type Pass, type Rule, type Target } from "./pass.js";
import { isPlainScalar } from "./survey.js";
import { discriminateForAjv, dispatchWithIf, putTagsFirst, spellUnions } from "./unions.js";

export function respellIdentifiers(definitions: "$defs" | "definitions"): Pass {
  return (document, context) => {
    if (!context.survey.hasIdentifiers) return document;
    const { identifierPasses } = require("./identifiers.js") as typeof import("./identifiers.js");
    return identifierPasses(definitions).reduce((current, pass) => pass(current, context), document);
  };
}

const withIf = spellUnions({ if: dispatchWithIf, discriminator: discriminateForAjv });
const withoutIf = spellUnions({ discriminator: discriminateForAjv });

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
  return { dialect: earlyDialect(number), passes, sets: "ids" };
}

function datedDraft(date: string, rules: Rule[]): Target {
  const passes = [putTagsFirst, withIf, respellIdentifiers("$defs"), respellKeywords(rules)];
  return { dialect: datedDialect(date), passes, sets: "ids" };
}

export const draft04: Target = earlyDraft("04", withoutIf, DRAFT_04);
export const draft06: Target = earlyDraft("06", withoutIf, DRAFT_06);
export const draft07: Target = earlyDraft("07", withIf, DRAFT_07);
export const draft2019: Target = datedDraft("2019-09", DRAFT_2019);
export const draft2020: Target = datedDraft("2020-12", DRAFT_2020);
