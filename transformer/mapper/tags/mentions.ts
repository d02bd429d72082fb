// Tells a tag from a sentence or an example that only speaks of one.
import { isJsonTypeName } from "../../../runtime/schema/schema.js";
import type { Mention, Role } from "./comment.js";
import { KEYWORDS } from "./keywords.js";
import { isPeerTag } from "./peer-tags.js";
import { ANNOTATIONS, isOurTag, SWITCHES } from "./readers.js";
import { nearTag, synonymsOf } from "./slips.js";
import { constraintValue, jsonIn, withoutRemark } from "./values.js";

/** Gives the test of whether a text ends in one of some short words. */
function endsWith(words: string): (text: string) => boolean {
  const pattern = new RegExp(`(?:^|[\\s(])(?:${words.replaceAll(" ", "|")})$`);
  return (text) => pattern.test(text.slice(-20).trimEnd());
}

/** After these words a sentence is speaking of a tag, not giving one. */
const speaksOfTag = endsWith(
  "[Tt]he an? its [Nn]o [Nn]ot [Nn]ever or and as than e\\.g\\.,? i\\.e\\.,? (?:[Uu]n)?like [Ss]ee [Uu]ses? " +
    "marked tagged flagged annotated labell?ed [Hh]onou?rs? [Rr]espects? [Oo]beys? [Ii]gnores? implies lacks?",
);

/** After these it most likely is, but a tag with a value may still be meant. */
const maySpeakOfTag = endsWith(
  "with without has have having is are be of by about via using if when unless add " +
    "(?:[Ss]imilar|[Ee]quivalent)\\sto [Ee]xample:",
);

const ENDS_SENTENCE = /(?:^|[.!?;)|*–—。-])$/;

/** `extraTags` are the user's own, which are copied into the schema. */
export function roleOf(mention: Mention, extraTags: readonly string[]): Role {
  const { name, text, before, last, sharesLine } = mention;
  if (last.name === "example" && !(sharesLine && jsonIn(before) !== undefined)) {
    const role = roleInExample(mention);
    if (role) return role;
  }
  if (/(?:^|\s)[([{]$/.test(before)) {
    const fillsBrackets = /^\S*[)\]}]/.test(text);
    return fillsBrackets && asksForConstraint(mention) ? "unclear" : "prose";
  }
  if (mention.isJoined) return asksForConstraint(mention) && !speaksOfTag(before) ? "unclear" : "prose";
  if (mention.startsLine) {
    const continuesSentence = SWITCHES.has(name) && /^[a-z]/.test(text) && speaksOfTag(last.text);
    return continuesSentence ? "prose" : "tag";
  }

  const isKnown = isOurTag(name) || isPeerTag(name, text) || extraTags.includes(name);
  if (sharesLine && holdsValueAlone(last.name, before))
    return isKnown || last.name !== "pattern" || asksForConstraint(mention) ? "tag" : "prose";
  if (speaksOfTag(before)) return "prose";
  if (isKnown || name === "param" || name === "returns") return roleInSentence(mention);

  // A misspelt tag is taken for a tag wherever the right spelling might be, so that it gets its warning.
  const meant = nearTag(name);
  if (meant) return roleInSentence({ ...mention, name: meant }) === "prose" ? "prose" : "tag";
  return synonymsOf(name, text) && !maySpeakOfTag(before) ? "tag" : "prose";
}

/** `undefined` where the example has ended. */
function roleInExample(mention: Mention): Role | undefined {
  const { name, before, last, sharesLine, startsLine } = mention;
  if (sharesLine) {
    const isQuoted = /["'`]/.test(before);
    if (isQuoted || SWITCHES.has(name)) return "prose";
    return asksForConstraint(mention) ? "unclear" : undefined;
  }
  const isBlock = /^\s*(?:<caption>.*)?\n/.test(last.text);
  if (!startsLine || (isBlock && (mention.isIndented || mention.isJoined))) return "prose";
  // Right below a bare `@example`, it is either the example's first line or the next tag.
  return last.text.trim() === "" && asksForConstraint(mention) ? "unclear" : undefined;
}

function asksForConstraint({ name, text, isJoined }: Mention): boolean {
  const meant = isOurTag(name) ? name : nearTag(name);
  if (meant) return !ANNOTATIONS.has(meant) && (!isJoined || KEYWORDS.has(meant) || /^\(?\)?$/.test(text));
  return synonymsOf(name, isJoined ? text.replace(/^[:(=]\s*|\)$/g, "") : text) !== undefined;
}

/** Whether all that follows a tag so far is its value, so that no sentence has begun. */
function holdsValueAlone(tag: string, text: string): boolean {
  if (text === "") return true;
  if (SWITCHES.has(tag) || tag === "deprecated") return jsonIn(text) !== undefined;
  if (KEYWORDS.has(tag)) return tag === "pattern" || withoutRemark(text) === text;
  const takesOneValue = tag === "default" || tag === "example" || (isOurTag(tag) && !ANNOTATIONS.has(tag));
  return takesOneValue && tag !== "errorMessage" && (!/\s/.test(text) || jsonIn(text) !== undefined);
}

function roleInSentence({ name, text, before, endsLine }: Mention): Role {
  const value = withoutRemark(` ${name} ${text}`).slice(name.length).trim();
  const followsSentence = ENDS_SENTENCE.test(before);
  if (SWITCHES.has(name) && !text.startsWith("[")) {
    if (!/^(?:true|false)?$/.test(value) || maySpeakOfTag(before)) return "prose";
    // Prose has no use for these two, and passing one over could let a secret out.
    if (name === "writeOnly" || name === "readOnly") return "tag";
    // "The user's name @required" and "Skips @hidden" differ only in their grammar.
    return followsSentence || value !== "" || (text === "" && !endsLine) ? "tag" : "unclear";
  }
  const isValid = isValueOf(name, text, value);
  if (isValid === undefined) return maySpeakOfTag(before) ? "prose" : "tag";
  if (isValid) return maySpeakOfTag(before) ? "unclear" : "tag";
  const looksLikeValue = /^[-+]?\d/.test(text) || (followsSentence && !/\s/.test(value));
  return looksLikeValue ? "unclear" : "prose";
}

/** `undefined` for a tag that takes any text. */
function isValueOf(name: string, text: string, value: string): boolean | undefined {
  const rule = KEYWORDS.get(name);
  if (name === "pattern")
    return /^[\^[(\\]|^\S+$/.test(text) && !/^[a-z]+[.,]?$/.test(text) && rule!.accepts(text);
  if (name === "format") return /^[a-z][\w-]*$/.test(`${constraintValue(rule!, text)}`);
  if (rule) return rule.accepts(constraintValue(rule, text));
  if (name === "asType" || name === "TJS-type") return isJsonTypeName(text);
  if (name === "contains") return /^[A-Z][\w$]*$/.test(text);
  if (["id", "$id", "anchor", "discriminator", "rule"].includes(name)) return /^\S*\w$/.test(value);
  return name === "required" || isPeerTag(name, text) ? true : undefined;
}
