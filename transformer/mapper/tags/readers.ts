// What each tag does to its doc. The constraints that are named after a keyword are in keywords.ts.
import { isJsonTypeName, type JsonValue } from "../../../runtime/schema/schema.js";
import { withoutLinks } from "./comment.js";
import type { Doc } from "./doc.js";
import { KEYWORDS } from "./keywords.js";
import { isRuleName, TIDYING } from "./validator-tags.js";
import { firstLine, jsonIn, looseValue, withoutRemark } from "./values.js";

/** One tag that is being read into its doc. */
export interface Reading {
  doc: Doc;
  text: string;
  /** Reports that the tag's text is not what it `expects`. */
  reject(expects: string, level?: "warning"): void;
  constrain(keyword: string, value: unknown): void;
  /** Whether a bare word is code, such as the name of a constant. */
  isCode(word: string): boolean;
}

/** `@required if paid` and `@hidden when empty` are notes for people. */
export const isOn = (text: string): boolean =>
  !/^(?:\{?(?:false|no)\}?$|(?:only )?(?:if|when|unless)\b)/i.test(firstLine(text));
const flag = (name: "nullable" | "required" | "ignore") => (tag: Reading) =>
  isOn(tag.text) && tag.doc.flags.add(name);
const marker = (keyword: string) => (tag: Reading) => (tag.doc.about[keyword] = isOn(tag.text));
const prose = (keyword: string) => (tag: Reading) =>
  tag.text && (tag.doc.about[keyword] = withoutLinks(tag.text));

function identity(keyword: string, valid: RegExp, expects: string): (tag: Reading) => void {
  return ({ doc, text, reject }) =>
    valid.test(firstLine(text)) ? (doc.identity[keyword] = firstLine(text)) : reject(expects, "warning");
}

function word(keyword: string, valid: (text: string) => boolean, expects: string): (tag: Reading) => void {
  return ({ text, constrain, reject }) =>
    valid(firstLine(text)) ? constrain(keyword, firstLine(text)) : reject(expects);
}

function addExamples({ samples }: Doc, values: (JsonValue | undefined)[]): void {
  const examples = [...(samples.examples ?? []), ...values.filter((value) => value !== undefined)];
  if (examples.length > 0) samples.examples = examples;
}

function defaultValue({ doc, text, isCode }: Reading): void {
  const value = looseValue(text, (bare) => !/\s/.test(bare) && !isCode(bare));
  if (value !== undefined) doc.samples.default = value;
}

function requiredNames({ text, constrain, reject }: Reading): void {
  const names = jsonIn(text);
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) constrain("required", names);
  else reject('a list of names, such as ["id"]', "warning");
}

function errorMessage({ text, constrain, reject }: Reading): void {
  const paragraph = text.split("\n\n", 1)[0]!.replace(/\s*\n\s*/g, " ");
  const json = /^["{]/.test(paragraph) ? jsonIn(paragraph) : undefined;
  if (paragraph === "" || typeof json === "object") reject("some text", "warning");
  else constrain("~message", json ?? paragraph);
}

function deprecation({ doc: { about }, text }: Reading): void {
  about.deprecated = firstLine(text) !== "false";
  if (about.deprecated && text !== "" && text !== "true") about.deprecationMessage = withoutLinks(text);
}

function ruleName({ text, constrain, reject }: Reading): void {
  const name = withoutRemark(text);
  if (isRuleName(name)) constrain("~rules", [name]);
  else reject("the name of one rule");
}

const tidying = (name: string) => (tag: Reading) => isOn(tag.text) && tag.constrain("~tidy", [name]);

const readId = identity("$id", /^[^\s#"<>\\^`{|}]+$/, "a URI with no fragment");
const asType = word("asType", isJsonTypeName, "a JSON type, such as integer");

export const READERS: ReadonlyMap<string, (tag: Reading) => unknown> = new Map<
  string,
  (tag: Reading) => unknown
>([
  ["title", prose("title")],
  ["description", prose("description")],
  ["comment", prose("$comment")],
  ["deprecated", deprecation],
  ["readOnly", marker("readOnly")],
  ["writeOnly", marker("writeOnly")],
  ["nullable", flag("nullable")],
  ["required", (tag) => (tag.text.startsWith("[") ? requiredNames(tag) : flag("required")(tag))],
  ["ignore", flag("ignore")],
  ["hidden", flag("ignore")],
  ["asType", asType],
  ["TJS-type", asType],
  ["discriminator", word("discriminator", (text) => /^\S+$/.test(text), "a member's name")],
  ["contains", word("containsType", (text) => /^[\p{ID_Continue}$.]+$/u.test(text), "a type's name")],
  ["errorMessage", errorMessage],
  ["rule", ruleName],
  ...TIDYING.map((name) => [name, tidying(name)] as const),
  ["id", readId],
  ["$id", readId],
  ["$comment", prose("$comment")],
  ["anchor", identity("$anchor", /^[A-Za-z][\w.-]*$/, "a name of letters, digits, dots and dashes")],
  ["example", ({ doc, text }) => addExamples(doc, [looseValue(text)])],
  ["examples", ({ doc, text }) => addExamples(doc, [looseValue(text)].flat())],
  ["default", defaultValue],
]);

export const OUR_TAGS: readonly string[] = [...KEYWORDS.keys(), ...READERS.keys()];

export function isOurTag(name: string): boolean {
  return KEYWORDS.has(name) || READERS.has(name) || name.startsWith("x-");
}

/** The tags that change what is accepted by their presence alone. */
export const SWITCHES: ReadonlySet<string> = new Set([
  ...["readOnly", "writeOnly", "nullable", "required", "ignore", "hidden", "uniqueItems"],
  ...TIDYING,
]);

/** The tags that describe a value, with text that may be a sentence. */
export const ANNOTATIONS: ReadonlySet<string> = new Set([
  ...["title", "description", "comment", "$comment", "deprecated"],
  ...["default", "example", "examples", "id", "$id", "anchor"],
]);
