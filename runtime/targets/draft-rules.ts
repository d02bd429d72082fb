// How each draft spells the keywords of 2020-12. A validator's bundle may hold these without the other passes.
import { COMMON_04, COMMON_07 } from "./common-rules.js";
import * as keywords from "./keywords.js";
import type { Rule } from "./pass.js";
import { replacePropertyNames } from "./property-names.js";

export const DRAFT_2020: Rule[] = [keywords.dropTagHint, keywords.separateMatchingProperties];

export const DRAFT_2019: Rule[] = [...DRAFT_2020, keywords.dropDynamicReferences, keywords.useItemsArray];

export const DRAFT_07: Rule[] = [
  keywords.replaceUnevaluated,
  ...DRAFT_2019,
  keywords.dropContainsCounts,
  keywords.useDependencies,
  keywords.replaceEmptyEnum,
  ...COMMON_07,
];

export const DRAFT_06: Rule[] = [...DRAFT_07, keywords.replaceConditional];

export const DRAFT_04: Rule[] = [
  ...DRAFT_06,
  keywords.replaceContains,
  replacePropertyNames,
  keywords.dropEmptyRequirements,
  ...COMMON_04,
];
