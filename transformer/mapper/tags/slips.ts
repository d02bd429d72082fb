import { nearest } from "../../suggest.js";
import { KEYWORDS } from "./keywords.js";

const FORMATS = [
  ...[
    "date-time",
    "date",
    "time",
    "duration",
    "email",
    "idn-email",
    "hostname",
    "idn-hostname",
    "ipv4",
    "ipv6",
  ],
  ...["uri", "uri-reference", "uri-template", "iri", "iri-reference", "url", "uuid", "regex", "json-pointer"],
  ...["relative-json-pointer", "iso-time", "iso-date-time", "password", "binary"],
];

/** Formats of other libraries that happen to look like a standard one. */
const FOREIGN_FORMAT = /^(?:.{1,4}|cuid2|uuid.*|ipv\d.*)$/;

/** Why a constraint's value, though valid, is most likely a slip. */
export function likelySlipIn(keyword: string, value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  if (keyword === "pattern" && /^[/"']\^.*[/"'][a-z]*$|[^\\]\$(?:[/"'][a-z]*$| )/.test(value))
    return "@pattern takes the rest of the line as it is, and this matches nothing. Leave out slashes, quotes, flags and remarks.";
  if (keyword !== "format" || FORMATS.includes(value) || FOREIGN_FORMAT.test(value)) return undefined;
  const meant = nearest(value, FORMATS, 1);
  return (
    meant && `Validators do not know the format "${value}", and may check nothing. Did you mean "${meant}"?`
  );
}

/** What other tools call our constraints, as a whole tag with its value. */
const SYNONYMS: readonly [written: RegExp, ours: string][] = [
  [/^(?:integer\b|is(?:Int|Long)\b|type u?int\d*$)/, "@asType integer"],
  [/^min -?\d/, "@minimum, @minLength or @minItems"],
  [/^max -?\d/, "@maximum, @maxLength or @maxItems"],
  [/^length \d/, "@minLength and @maxLength"],
  [/^regexp? \S/, "@pattern"],
];

/** Our way to say a tag that is another tool's name for a constraint. */
export function synonymOf(name: string, value: string): string | undefined {
  return SYNONYMS.find(([written]) => written.test(`${name} ${value}`))?.[1];
}

const JOINED_TAG = /(?<=^[ \t]*\*?[ \t]*)@(\w+)[:(=]/gm;

/** The constraints in a comment that are no tags, since no space follows the name: `@minimum(1)`, `@format: uuid`. */
export function joinedTagsIn(comment: string): { offset: number; written: string; keyword: string }[] {
  // Sample code may hold decorators, which look the same.
  if (!comment.includes("@") || /```|@example/.test(comment)) return [];
  return [...comment.matchAll(JOINED_TAG)].flatMap(({ 0: written, 1: name, index: offset }) => {
    const keyword = nearest(name!, KEYWORDS.keys(), 0);
    return keyword ? { offset, written, keyword } : [];
  });
}
