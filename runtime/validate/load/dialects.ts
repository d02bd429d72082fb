import type { SchemaObject } from "../../schema/schema.js";
import type { Draft, ValidatorOptions } from "../options.js";

/** The rules that a schema is written under. */
export interface Dialect {
  draft: Draft;
  /** The URI of its meta-schema, without a fragment. */
  uri: string;
  /** The keywords that can reject a value. Any other is an annotation, or means nothing. */
  keywords: ReadonlySet<string>;
  idKeyword: "id" | "$id";
  /** Whether `$ref` overrides the keywords beside it. */
  refStandsAlone: boolean;
}

const words = (text: string) => text.split(/\s+/);

/** By the vocabulary that they belong to in 2020-12. */
const VOCABULARIES = {
  validation: words(`type enum const multipleOf minimum maximum exclusiveMinimum exclusiveMaximum
    minLength maxLength pattern minItems maxItems uniqueItems minContains maxContains
    minProperties maxProperties required dependentRequired nullable`),
  applicator: words(`allOf anyOf oneOf not if then else prefixItems items additionalItems contains
    properties patternProperties additionalProperties propertyNames dependentSchemas dependencies`),
  unevaluated: words("unevaluatedItems unevaluatedProperties"),
  core: words("$ref $recursiveRef $dynamicRef format"),
};

const SINCE_2020 = words("prefixItems $dynamicRef");
const SINCE_2019 = words(`minContains maxContains dependentRequired dependentSchemas
  unevaluatedItems unevaluatedProperties $recursiveRef`);
const SINCE_07 = words("if then else");
const SINCE_06 = words("const contains propertyNames");

function dialect(draft: Draft, uri: string, ...lacks: string[][]): Dialect {
  const keywords = new Set(Object.values(VOCABULARIES).flat());
  for (const keyword of lacks.flat()) keywords.delete(keyword);
  const idKeyword = draft === "draft-04" ? "id" : "$id";
  return { draft, uri, keywords, idKeyword, refStandsAlone: draft.startsWith("draft-0") };
}

const OLD = "http://json-schema.org";
const NEW = "https://json-schema.org/draft";

const DIALECTS: Record<Draft, Dialect> = {
  "draft-04": dialect("draft-04", `${OLD}/draft-04/schema`, SINCE_06, SINCE_07, SINCE_2019, SINCE_2020),
  "draft-06": dialect("draft-06", `${OLD}/draft-06/schema`, SINCE_07, SINCE_2019, SINCE_2020),
  "draft-07": dialect("draft-07", `${OLD}/draft-07/schema`, SINCE_2019, SINCE_2020),
  "draft-2019-09": dialect("draft-2019-09", `${NEW}/2019-09/schema`, SINCE_2020),
  "draft-2020-12": dialect("draft-2020-12", `${NEW}/2020-12/schema`, ["additionalItems", "$recursiveRef"]),
};

export const STANDARD_DIALECTS: readonly Dialect[] = Object.values(DIALECTS);

export function dialectNamed(name: ValidatorOptions["draft"] = "draft-07"): Dialect {
  return DIALECTS[name === "openapi-3.0" ? "draft-04" : name === "openapi-3.1" ? "draft-2020-12" : name];
}

/** People mix up the schemes and the trailing `#`, and there is no doubt what they mean. */
export function dialectAt(uri: string, fallback: Dialect): Dialect | undefined {
  const bare = (text: string) => text.replace(/^https?:|#$/g, "");
  if (bare(uri) === "//json-schema.org/schema") return fallback;
  return STANDARD_DIALECTS.find((known) => bare(known.uri) === bare(uri));
}

/** The dialect of a meta-schema of one's own, which may leave out vocabularies of the one that it extends. */
export function customDialect(base: Dialect, { $vocabulary }: SchemaObject): Dialect {
  if (typeof $vocabulary !== "object" || $vocabulary === null) return base;
  const uses = (name: string) => Object.keys($vocabulary).some((uri) => uri.endsWith(`/vocab/${name}`));
  const keywords = new Set(base.keywords);
  for (const [name, members] of Object.entries(VOCABULARIES)) {
    const owner = name === "unevaluated" && base.draft === "draft-2019-09" ? "applicator" : name;
    if (name !== "core" && !uses(owner)) for (const keyword of members) keywords.delete(keyword);
  }
  return { ...base, keywords };
}
