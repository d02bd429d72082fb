// Likely mistakes in tags and in the keywords of `Annotated`, each with what was probably meant.
import { KEYWORDS as SCHEMA_KEYWORDS } from "../../../runtime/schema/keywords.js";
import { Code, type Place } from "../../diagnostics.js";
import { nearest } from "../../suggest.js";
import type { Mention } from "./comment.js";
import type { TagProblem } from "./doc.js";
import { KEYWORDS } from "./keywords.js";
import { isOurTag, OUR_TAGS, SWITCHES } from "./readers.js";
import { VALIDATOR_TAGS } from "./validator-tags.js";
import { firstLine } from "./values.js";

export interface Slip {
  message: string;
  /** The text at fault, and what may take its place. */
  written: string;
  meant: readonly string[];
}

/** The warning for a slip, whose text is the first of its like from `place` on. */
export function warningOfSlip({ message, written, meant }: Slip, place: Place): TagProblem {
  const start = place.text.indexOf(written, place.start);
  const suggestions = start < 0 ? [] : meant.map((text) => ({ start, end: start + written.length, text }));
  return { level: "warning", code: Code.tagMisspelt, message, place, suggestions };
}

const FORMATS = [
  ...["date-time", "date", "time", "duration", "email", "idn-email", "hostname", "idn-hostname"],
  ...["ipv4", "ipv6", "uri", "uri-reference", "uri-template", "iri", "iri-reference", "url", "uuid"],
  ...["regex", "json-pointer", "relative-json-pointer", "iso-time", "iso-date-time", "password", "binary"],
];

/** Formats of other libraries that happen to look like a standard one. */
const FOREIGN_FORMAT = /^(?:.{1,4}|cuid2|uuid.*|ipv\d.*)$/;

/** Why a constraint's value, though valid, is most likely a mistake. */
export function slipInValue(keyword: string, written: unknown): Slip | undefined {
  if (typeof written !== "string") return undefined;
  if (keyword === "pattern" && /^[/"']\^.*[/"'][a-z]*$|[^\\]\$(?:[/"'][a-z]*$| )/.test(written)) {
    const message =
      "A pattern is taken as it is, and this one matches nothing. Leave out slashes, quotes, flags and remarks.";
    const [, , bare] = /^([/"'])(.*)\1$/.exec(written) ?? [];
    return { message, written, meant: bare ? [bare] : [] };
  }
  if (keyword !== "format" || FORMATS.includes(written)) return undefined;
  const meant = nearest(written, FORMATS, FOREIGN_FORMAT.test(written) ? 0 : 1);
  const message = `Validators do not know the format "${written}", and may check nothing. Did you mean "${meant}"?`;
  return meant ? { message, written, meant: [meant] } : undefined;
}

/** What other tools call our constraints, in lower case and with a value, and our tags for each. */
const SYNONYMS: readonly [written: RegExp, ours: string[]][] = [
  [/^(?:(?:int|integer|u?int\d+|long) $|type u?int\d*$)/, ["asType integer"]],
  [/^positive $/, ["exclusiveMinimum 0"]],
  [/^negative $/, ["exclusiveMaximum 0"]],
  [/^(?:no[nt]-?negative|unsigned) $/, ["minimum 0"]],
  [/^no[nt]-?positive $/, ["maximum 0"]],
  [/^no[nt]-?(?:empty|blank) $/, ["minLength 1", "minItems 1"]],
  [/^(?:unique|distinct) $/, ["uniqueItems"]],
  [/^ip $/, ["format ipv4", "format ipv6"]],
  [/^guid $/, ["format uuid"]],
  [/^base64 $/, ["contentEncoding base64"]],
  [/^alpha $/, ["pattern ^[A-Za-z]*$"]],
  [/^alphanum(?:eric)? $/, ["pattern ^[A-Za-z0-9]*$"]],
  [/^(?:cuid2?|ulid|nanoid|jwt|slug|hex|numeric|digits|phone|e164) $/, ["pattern with its syntax"]],
  [/^min(?:imum)?-?(?:length|chars) \d/, ["minLength"]],
  [/^max(?:imum)?-?(?:length|chars) \d/, ["maxLength"]],
  [/^min(?:size|count|len)? -?\d/, ["minimum", "minLength", "minItems"]],
  [/^max(?:size|count|len)? -?\d/, ["maximum", "maxLength", "maxItems"]],
  [/^(?:minvalue|gte?|ge|greaterthan) -?\d/, ["minimum", "exclusiveMinimum"]],
  [/^(?:maxvalue|lte?|le|lessthan) -?\d/, ["maximum", "exclusiveMaximum"]],
  [/^(?:step|divisibleby) \d/, ["multipleOf"]],
  [/^(?:regexp?|matches) \S/, ["pattern"]],
  [/^(?:length|len|size) (?:\d|m(?:in|ax) ?=)/, ["minLength and @maxLength", "minItems and @maxItems"]],
  [/^(?:range|between) [[(]?-?\d/, ["minimum and @maximum"]],
  [/^(?:starts|ends)with \S/, ["pattern with ^ or $"]],
];

/** Our ways to say another tool's constraint, such as `format email` for `@email` or `@IsEmail`. */
export function synonymsOf(written: string, value: string): string[] | undefined {
  const name = written.replace(/^[Ii]s(?=[A-Z])/, "").toLowerCase();
  // `@email ada@example.com` and `@date 2024-01-01` tell of the author.
  const isBare = name !== written.toLowerCase() || !/[@/\d]|\w\.\w/.test(value);
  const synonymsFor = (text: string) => SYNONYMS.find(([pattern]) => pattern.test(`${name} ${text}`))?.[1];
  const found = synonymsFor(value) ?? (isBare ? synonymsFor("") : undefined);
  const format = isBare && FORMATS.find((it) => it.replaceAll("-", "") === name.replaceAll("-", ""));
  return found ?? (format ? [`format ${format}`] : undefined);
}

/** JSDoc, TSDoc and tools' tags that happen to look like ours. */
const FOREIGN_TAGS = new Set([
  ...["readonly", "requires", "require", "const", "constant", "constructs", "enum", "type", "author", "file"],
  ...["content", "context", "component", "defaultValue", "noformat", "module", "private", "index", "inner"],
  ...["role", "rules"],
]);

/** The one of `names` that an unknown name is a misspelling of. */
export function nearTag(name: string, names: readonly string[] = OUR_TAGS): string | undefined {
  if (FOREIGN_TAGS.has(name) || name.length <= 3) return undefined;
  return nearest(name.replace(/^TJS-(?!type)/, ""), names, name.length > 7 ? 2 : 1);
}

/** The slip in a tag that is none of ours, if it resembles one. */
export function slipInName(name: string, text: string): Slip | undefined {
  const near = nearTag(name);
  const tags = (synonymsOf(name, firstLine(text)) ?? (near ? [near] : [])).map((tag) => `@${tag}`);
  if (tags.length === 0) return undefined;
  const written = name === "type" ? `@type ${firstLine(text)}` : `@${name}`;
  const message = `${written} is no tag of schema-of, and is ignored. Did you mean ${tags.join(" or ")}?`;
  // Advice such as "@minimum and @maximum" cannot replace a name.
  return { message, written, meant: tags.filter((tag) => tag.split(" ").length <= 2) };
}

/** The keywords that `Annotated` acts on. */
const KEYWORD_NAMES = [...SCHEMA_KEYWORDS.keys(), ...VALIDATOR_TAGS, "asType"];

/** The slip in a keyword of `Annotated`. Any other unknown keyword is the user's own. */
export function slipInKeyword(name: string, value: unknown): Slip | undefined {
  if (KEYWORD_NAMES.includes(name) || name.startsWith("x-")) return slipInValue(name, value);
  const near = nearTag(name, KEYWORD_NAMES);
  const ours = synonymsOf(name, value === true ? "" : `${value}`) ?? (near ? [near] : []);
  if (ours.length === 0) return undefined;
  const asKeyword = (tag: string) =>
    tag.replace(
      /^(\w+) (\S+)$/,
      (_, keyword, text) => `${keyword}: ${text === "0" || text === "1" ? text : `"${text}"`}`,
    );
  const advice = ours.map(asKeyword).join(" or ").replaceAll("@", "");
  const message = `${name} is no keyword of JSON Schema, and constrains nothing. Did you mean ${advice}?`;
  return { message, written: name, meant: ours.filter((tag) => !tag.includes(" ")) };
}

/** The slip in what looks like a constraint, but is read as text. */
export function slipInMention({ name, text, isJoined }: Mention): Slip {
  const problem = `@${name} is read as text here, and constrains nothing.`;
  if (!isJoined || text.startsWith(")")) {
    const what = SWITCHES.has(name) ? "it" : "it and its value";
    const message = `${problem} If it is a tag, give ${what} a line of its own. If not, put it in backticks.`;
    return { message, written: `@${name}`, meant: [`\`@${name}\``] };
  }
  const value = text.replace(/^[:=]\s*|^\((.*)\)$/, "$1");
  const other = isOurTag(name) ? undefined : slipInName(name, value);
  const tags = other?.meant ?? [`@${name}`];
  const cure =
    tags.length === 0 ? other?.message : `Write ${tags.join(" or ")}, with a space before any value.`;
  const takesValue = (tag: string) => KEYWORDS.has(tag.slice(1)) && value !== "";
  const meant = tags.map((tag) => (takesValue(tag) ? `${tag} ${value}` : tag));
  return { message: `${problem} ${cure}`, written: `@${name}${text}`, meant };
}
