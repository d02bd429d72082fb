import type { JsonValue, SchemaObject } from "../../../runtime/schema/schema.js";
import type { Compiler, Node } from "../../compiler/port.js";
import { Code, type Place } from "../../diagnostics.js";
import type { Problem } from "../../graph/graph.js";
import { nearest } from "../../suggest.js";
import { isPeerTag, readPeerTag, UNSUPPORTED } from "./peer-tags.js";
import { parseComment, withoutLinks, type WrittenTag } from "./comment.js";
import { joinedTagsIn, likelySlipIn, synonymOf } from "./slips.js";
import { fitOf } from "./constrain.js";
import { isJsonTypeName, KEYWORDS } from "./keywords.js";
import { constraintValue, firstLine, jsonIn, looseValue, withoutRemark } from "./values.js";
import { isRuleName, TIDYING, VALIDATOR_TAGS } from "./validator-tags.js";

export interface Constraint {
  keyword: string;
  value: unknown;
  place?: Place;
  /** For a `format` that takes the place of the one that is there, where both would otherwise apply. */
  replaces?: boolean;
  /** From a tag of another generator. Its faults are warnings, since it may have been written for that one. */
  isFromPeer?: boolean;
}

/** What the doc comment of one declaration says. */
export interface Doc {
  node: Node;
  tags: readonly WrittenTag[];
  /** Annotations about the member or type: `description`, `deprecated` and the like. */
  about: SchemaObject;
  /** `default` and `examples`, which belong to the value. */
  samples: SchemaObject;
  identity: SchemaObject;
  constraints: Constraint[];
  flags: Set<"nullable" | "required" | "ignore">;
  problems: Problem[];
  /** How grave a faulty constraint is: nobody can mend a dependency's comments. */
  faultLevel: "error" | "warning";
}

export interface DocReading {
  /** Whether `@rule` and the other tags for a validator count. */
  validatorTags?: boolean;
}

export function emptyDoc(node: Node, faultLevel: Doc["faultLevel"]): Doc {
  return {
    node,
    tags: [],
    about: {},
    samples: {},
    identity: {},
    constraints: [],
    flags: new Set(),
    problems: [],
    faultLevel,
  };
}

/** An empty doc that stands for no comment, and so hangs on any file. */
export function placelessDoc({ adapter }: Compiler, faultLevel: Doc["faultLevel"]): Doc {
  return emptyDoc(adapter.file(adapter.fileNames()[0]!)!, faultLevel);
}

/** Whether a doc changes which values are accepted. */
export function narrowsOrWidens(doc: Doc): boolean {
  return doc.constraints.length > 0 || doc.flags.has("nullable");
}

/** Whether a doc has a constraint that only a string or a number can meet. */
export function constrainsScalars({ constraints }: Doc): boolean {
  return constraints.some(({ keyword, value }) =>
    keyword === "asType" ? value === "integer" : fitOf(keyword) === "string" || fitOf(keyword) === "number",
  );
}

/** Whether a doc warns that tags were lost on the way to its type. */
export function warnsOfLoss(doc: Doc): boolean {
  return doc.problems.some(({ code }) => code === Code.tagLost);
}

interface Reading {
  doc: Doc;
  text: string;
  /** Reports that the tag's text is not what it `expects`. */
  reject(expects: string, level?: "warning"): void;
  constrain(keyword: string, value: unknown): void;
}

/** `@required if paid` and `@hidden when empty` are notes for people. */
const isOn = (text: string) =>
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

const READERS = new Map<string, (tag: Reading) => unknown>([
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
  ["example", ({ doc, text }) => addExamples(doc, [looseValue(text, { allowSpaces: true })])],
  ["examples", ({ doc, text }) => addExamples(doc, [looseValue(text, { allowSpaces: true })].flat())],
  [
    "default",
    ({ doc, text }) => {
      const value = looseValue(text, { allowSpaces: false });
      if (value !== undefined) doc.samples.default = value;
    },
  ],
]);

const OUR_TAGS = [...KEYWORDS.keys(), ...READERS.keys()];

const CONSTRAINING = [
  ...KEYWORDS.keys(),
  "asType",
  "TJS-type",
  "type integer",
  "nullable",
  "contains",
  "discriminator",
  "items",
  "required \\[",
  ...VALIDATOR_TAGS,
];
const anyOfTags = (names: readonly string[]) =>
  new RegExp(`@(?:${names.join("|").replaceAll("$", "\\$")})`, "g");

/** A quick test for the tags that decide what is accepted. In a package, the others are mostly meant for its API docs. */
export const TAG_PATTERNS: { own: RegExp; dependency: RegExp } = {
  own: anyOfTags([
    ...CONSTRAINING,
    ...UNSUPPORTED.keys(),
    "required",
    "ignore",
    "hidden",
    "default",
    "readOnly",
    "writeOnly",
  ]),
  dependency: anyOfTags(CONSTRAINING),
};

const TAKES_NO_TEXT = new Set([
  "deprecated",
  "readOnly",
  "writeOnly",
  "nullable",
  "required",
  "ignore",
  "hidden",
  ...TIDYING,
]);

/** JSDoc, TSDoc and tools' tags that happen to look like ours. */
const FOREIGN_TAGS = new Set([
  ...["readonly", "requires", "require", "const", "constant", "constructs", "enum", "type", "author", "file"],
  ...["content", "context", "component", "defaultValue", "noformat", "module", "private", "index", "inner"],
  ...["role", "rules"],
]);

/** In the middle of a line, `@word` is a tag only if it reads as one: sentences mention tags too. */
function startsInline(name: string, text: string, follows: string | undefined): boolean {
  const rule = KEYWORDS.get(name);
  const isOurs = rule !== undefined || READERS.has(name) || name.startsWith("x-");
  const afterValue = follows !== undefined && (KEYWORDS.has(follows) || TAKES_NO_TEXT.has(follows));
  if (isPeerTag(name, text)) return follows !== "pattern";
  if (afterValue) return isOurs || follows !== "pattern";
  if (!isOurs) return follows === "asType" || follows === "TJS-type" || follows === "default";
  if (name === "pattern") return /^\^|^\S+$/.test(text) && !/^[a-z]+[.,]?$/.test(text) && rule!.accepts(text);
  if (name === "format") return /^[a-z][\w-]*$/.test(text);
  if (rule) return rule.accepts(constraintValue(rule, text));
  if (name === "asType" || name === "TJS-type") return isJsonTypeName(text);
  if (name === "contains") return /^[A-Z][\w$]*$/.test(text);
  if (TAKES_NO_TEXT.has(name)) return name === "deprecated" || /^(true|false)?$/.test(text);
  return ["id", "$id", "anchor", "discriminator", "rule"].includes(name) ? /^\S*\w$/.test(text) : true;
}

/** Reads a declaration's doc comment. The compiler's own library describes no user's data. */
export function readDoc(compiler: Compiler, node: Node, reading: DocReading): Doc | undefined {
  const origin = compiler.originOf(node);
  if (origin === "library") return undefined;
  const comment = compiler.docCommentOf(node);
  const doc =
    comment && readComment(compiler, node, comment, origin === "own" ? "error" : "warning", reading);
  if (origin !== "own") return doc;

  const strays = compiler.strayCommentsOf(node, TAG_PATTERNS.own);
  const problems = strays.flatMap((stray) =>
    warningOfStray(readComment(compiler, node, stray, "error", reading), stray),
  );
  if (problems.length === 0) return doc;
  return { ...(doc ?? emptyDoc(node, "error")), problems: [...(doc?.problems ?? []), ...problems] };
}

function readComment(
  compiler: Compiler,
  node: Node,
  comment: Place,
  faultLevel: Doc["faultLevel"],
  { validatorTags }: DocReading,
): Doc {
  const text = comment.text.slice(comment.start, comment.end);
  const placeAt = (offset: number, length: number) => ({
    ...comment,
    start: comment.start + offset,
    end: comment.start + offset + length,
  });
  const { prose, tags } = parseComment(text, startsInline);
  const doc = emptyDoc(node, faultLevel);
  doc.tags = tags;
  if (prose) doc.about.description = withoutLinks(prose);
  for (const tag of validatorTags ? tags : tags.filter(({ name }) => !VALIDATOR_TAGS.includes(name)))
    readTag(doc, tag, placeAt(tag.offset, tag.name.length + 1), compiler.kindOfDeclaration(node) !== "other");
  for (const { offset, written, keyword } of faultLevel === "error" ? joinedTagsIn(text) : []) {
    const message = `${written} is read as text, and constrains nothing. Write @${keyword}, a space and the value.`;
    doc.problems.push({
      level: "warning",
      code: Code.tagMisspelt,
      message,
      place: placeAt(offset, written.length),
    });
  }
  return doc;
}

function warningOfStray({ constraints, flags }: Doc, place: Place): Problem[] {
  if (constraints.length + flags.size === 0) return [];
  const message =
    "This doc comment belongs to no member or type, so its tags are ignored. Put them in the last comment above a member or a type. Inside a type, use a tagged alias or Annotated.";
  return [{ level: "warning", code: Code.tagIgnored, message, place }];
}

const LEAVE_OUT =
  "Put it on each member that holds the type. If it is meant for API docs alone, write @internal.";
const ON_A_TYPE: Record<string, string | undefined> = {
  hidden: LEAVE_OUT,
  ignore: LEAVE_OUT,
  required: 'Name the members, as in @required ["id"].',
};

function readTag(doc: Doc, { name, text }: WrittenTag, place: Place, isOnType: boolean): void {
  const reading: Reading = {
    doc,
    text,
    constrain: (keyword, value) => void doc.constraints.push({ keyword, value, place }),
    reject(expects, level) {
      const message = `@${name} needs ${expects}, but has ${text ? `"${firstLine(text)}"` : "none"}. Correct the tag.`;
      doc.problems.push({ level: level ?? doc.faultLevel, code: Code.tagValue, message, place });
    },
  };
  const rule = KEYWORDS.get(name);
  const reader = READERS.get(name);

  if (isPeerTag(name, text)) readPeerTag(doc, name, text, place);
  else if (reader) {
    reader(reading);
    const idle = doc.faultLevel === "error" && isOnType ? ON_A_TYPE[name] : undefined;
    if (idle && isOn(text) && !text.startsWith("["))
      doc.problems.push({
        level: "warning",
        code: Code.tagIgnored,
        message: `@${name} is for members, and does nothing on a type. ${idle}`,
        place,
      });
  } else if (rule) {
    // A bare `@format` is Prettier's mark on a file.
    if (name === "format" && text === "") return;
    const value = constraintValue(rule, text);
    if (!rule.accepts(value)) return reading.reject(rule.expects);
    reading.constrain(name, value);
    const slip = doc.faultLevel === "error" ? likelySlipIn(name, value) : undefined;
    if (slip) doc.problems.push({ level: "warning", code: Code.tagMisspelt, message: slip, place });
  } else if (name.startsWith("x-")) {
    const json = jsonIn(text);
    doc.about[name] = json !== undefined ? json : text || true;
  } else if (doc.faultLevel === "error") {
    const meant = synonymOf(name, firstLine(text)) ?? nearTag(name);
    const written = name === "type" ? `@type ${firstLine(text)}` : `@${name}`;
    const message = `${written} is no tag of schema-of, and is ignored. Did you mean ${meant}?`;
    if (meant) doc.problems.push({ level: "warning", code: Code.tagMisspelt, message, place });
  }
}

function nearTag(name: string): string | undefined {
  if (FOREIGN_TAGS.has(name) || name.length <= 3) return undefined;
  const meant = nearest(name.replace(/^TJS-(?!type)/, ""), OUR_TAGS, name.length > 7 ? 2 : 1);
  return meant && `@${meant}`;
}
