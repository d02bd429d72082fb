import { drop } from "./edit.js";
import * as keywords from "./keywords.js";
import { everywhereBut, type Pass, type Rule, type Target } from "./pass.js";
import { isPlainScalar } from "./survey.js";
import { discriminateForAjv, dispatchWithIf, dropTagHint, putTagsFirst, spellUnions } from "./unions.js";

export function settleIdentifiers(definitions: "$defs" | "definitions"): Pass {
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
  keywords.replacePropertyNames,
  keywords.replaceBooleanSchemas,
  keywords.dropEmptyRequirements,
  keywords.useBareId,
  // ajv's class for this draft refuses the later annotations.
  drop("examples", "deprecated", "readOnly", "writeOnly"),
  drop("contentEncoding", "contentMediaType", "contentSchema"),
];

function draft(dialect: string, unions: Pass, definitions: "$defs" | "definitions", rules: Rule[]): Target {
  const passes = [putTagsFirst, unions, settleIdentifiers(definitions), everywhereBut(isPlainScalar, rules)];
  return { dialect, passes, sets: "ids" };
}

export const draft04: Target = draft(
  "http://json-schema.org/draft-04/schema#",
  withoutIf,
  "definitions",
  DRAFT_04,
);
export const draft06: Target = draft(
  "http://json-schema.org/draft-06/schema#",
  withoutIf,
  "definitions",
  DRAFT_06,
);
export const draft07: Target = draft(
  "http://json-schema.org/draft-07/schema#",
  withIf,
  "definitions",
  DRAFT_07,
);
export const draft2019: Target = draft(
  "https://json-schema.org/draft/2019-09/schema",
  withIf,
  "$defs",
  DRAFT_2019,
);
export const draft2020: Target = draft(
  "https://json-schema.org/draft/2020-12/schema",
  withIf,
  "$defs",
  DRAFT_2020,
);
