import { isConstraint, KEYWORDS, keywordsWhere } from "../../schema/keywords.js";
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

/** `age` is on the scale of a keyword's `since`. */
function dialect(draft: Draft, age: number, ...dropped: string[]): Dialect {
  const keywords = new Set(
    keywordsWhere(({ since }, name) => isConstraint(name) && since <= age && !dropped.includes(name)),
  ).add("nullable");
  const isOld = age <= 7;
  const folder = isOld
    ? `http://json-schema.org/${draft}`
    : `https://json-schema.org/${draft.replace("-", "/")}`;
  return {
    draft,
    uri: `${folder}/schema`,
    keywords,
    idKeyword: age === 4 ? "id" : "$id",
    refStandsAlone: isOld,
  };
}

const DIALECTS: Record<Draft, Dialect> = {
  "draft-04": dialect("draft-04", 4),
  "draft-06": dialect("draft-06", 6),
  "draft-07": dialect("draft-07", 7),
  "draft-2019-09": dialect("draft-2019-09", 2019),
  "draft-2020-12": dialect("draft-2020-12", 2020, "additionalItems", "$recursiveRef"),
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
  const keywords = [...base.keywords].filter((keyword) => {
    const { role } = KEYWORDS.get(keyword)!;
    return (
      role === "core" || uses(role === "unevaluated" && base.draft === "draft-2019-09" ? "applicator" : role)
    );
  });
  return { ...base, keywords: new Set(keywords) };
}
