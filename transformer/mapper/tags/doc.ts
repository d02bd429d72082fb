import type { SchemaObject } from "../../../runtime/schema/schema.js";
import { type Compiler, type Node, type StrayComment, textAt } from "../../compiler/port.js";
import { Code, type Place } from "../../diagnostics.js";
import type { Problem } from "../../graph/graph.js";
import {
  type Comment,
  type Mention,
  parseComment,
  splitParam,
  withoutLinks,
  type WrittenTag,
} from "./comment.js";
import { fitOf } from "./constrain.js";
import { KEYWORDS } from "./keywords.js";
import { roleOf } from "./mentions.js";
import { isPeerTag, readPeerTag, UNSUPPORTED } from "./peer-tags.js";
import { isOn, READERS, type Reading } from "./readers.js";
import { type Slip, slipInMention, slipInName, slipInValue, warningOfSlip } from "./slips.js";
import { VALIDATOR_TAGS } from "./validator-tags.js";
import { constraintValue, firstLine, jsonIn, looksLikeCode } from "./values.js";

export interface Constraint {
  keyword: string;
  value: unknown;
  place?: Place;
  /** For a `format` that takes the place of the one that is there, where both would otherwise apply. */
  replaces?: boolean;
  /** From a tag of another generator. Its faults are warnings, since it may have been written for that one. */
  isFromPeer?: boolean;
}

export interface TagProblem extends Problem {
  /** Edits of its file, each of which would mend it. */
  suggestions?: { start: number; end: number; text: string }[];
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
  problems: TagProblem[];
  /** The level of a faulty constraint: only a warning in a dependency, which the user cannot edit. */
  faultLevel: "error" | "warning";
}

export interface DocReading {
  /** Whether `@rule` and the other tags for a validator count. */
  validatorTags?: boolean;
  /** The user's own tags, which become keywords of the same name. */
  extraTags?: readonly string[];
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

/** An empty doc that belongs to no comment. Its node is an arbitrary file. */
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

/** A quick search for the tags that decide what is accepted. In a dependency it finds constraints alone. */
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

/** Reads all that comments say of a declaration. The compiler's own library describes no user's data. */
export function readDoc(compiler: Compiler, node: Node, reading: DocReading): Doc | undefined {
  const origin = compiler.originOf(node);
  if (origin === "library") return undefined;
  const comment = compiler.docCommentOf(node);
  const ofFunction = compiler.paramCommentOf(node);
  const strays = origin === "own" ? compiler.strayCommentsOf(node, TAG_PATTERNS.own) : [];
  if (!comment && !ofFunction && strays.length === 0) return undefined;

  const reader = new DocReader(compiler, node, origin === "own" ? "error" : "warning", reading);
  if (comment) reader.readOwn(comment);
  const hasParamTags = ofFunction !== undefined && reader.readParam(ofFunction.name, ofFunction.comment);
  strays.forEach((stray) => reader.readStray(stray));
  return comment || hasParamTags || reader.doc.problems.length > 0 ? reader.doc : undefined;
}

/** Reads a declaration's doc comment alone, and of its tags `only` those, if they are given. */
export function readOwnComment(
  compiler: Compiler,
  node: Node,
  reading: DocReading,
  only?: readonly WrittenTag[],
): Doc | undefined {
  const origin = compiler.originOf(node);
  const comment = origin === "library" ? undefined : compiler.docCommentOf(node);
  if (!comment) return undefined;
  const reader = new DocReader(compiler, node, origin === "own" ? "error" : "warning", reading);
  reader.readOwn(comment, only);
  return reader.doc;
}

const WHY_IGNORED: Record<StrayComment["reason"], string> = {
  detached:
    "This doc comment belongs to no member or type, so its tags are ignored. Put them in the last comment above a member or a type. Inside a type, use a tagged alias or Annotated.",
  plain:
    "This is no doc comment, so its tags are ignored. Write them between /** and */, above the member or type.",
  typedef:
    "Tags are not read in a JSDoc @typedef, so the schema lacks its constraints. Declare the type in a .ts or .d.ts file.",
};

const ON_NO_PARAMETER =
  "constrains no parameter here. Put it on the line of that parameter's @param, or in a doc comment on the parameter itself.";
const ON_MEMBER =
  "on the @param of a member constrains only a tool's arguments. To have it here too, put it in a doc comment on the member.";

/** A tag with the `@param` before it, if any. It `isInParam` until another tag starts a line. */
interface PlacedTag {
  tag: WrittenTag;
  param: string | undefined;
  isInParam: boolean;
}

function withParams(tags: readonly WrittenTag[]): PlacedTag[] {
  let param: string | undefined;
  let isInParam = false;
  return tags.map((tag) => {
    const endsParams = tag.name === "returns" || tag.name === "return";
    if (tag.name === "param") [param, isInParam] = [splitParam(tag.text).name, true];
    else if (tag.startsLine || endsParams) isInParam = false;
    if (endsParams) param = undefined;
    return { tag, param, isInParam };
  });
}

function placeOfTag(comment: Place, { name, offset }: WrittenTag): Place {
  const start = comment.start + offset;
  return { fileName: comment.fileName, text: comment.text, start, end: start + name.length + 1 };
}

/** Builds the doc of one declaration from the comments around it. */
class DocReader {
  readonly doc: Doc;

  constructor(
    private readonly compiler: Compiler,
    node: Node,
    faultLevel: Doc["faultLevel"],
    private readonly reading: DocReading,
  ) {
    this.doc = emptyDoc(node, faultLevel);
  }

  readOwn(comment: Place, only?: readonly WrittenTag[]): void {
    const { prose, tags, unclear } = this.parse(comment);
    if (prose) this.doc.about.description = withoutLinks(prose);
    this.doc.tags = tags;
    for (const { tag, isInParam } of withParams(only ?? tags)) {
      const isForParameter = !only && isInParam && this.parameterNames(this.doc.node, comment).length > 0;
      if (!isForParameter) this.readTag(tag, comment);
    }
    const isRead = ({ last }: Mention) => only?.some(({ offset }) => offset === last.offset) ?? true;
    for (const mention of unclear.filter(isRead))
      this.warnOf(slipInMention(mention), placeOfTag(comment, mention));
  }

  /** Reads the tags within a parameter's `@param`, and says whether there were any. */
  readParam(name: string, comment: Place): boolean {
    const { compiler, doc } = this;
    const { tags, unclear } = this.parse(comment);
    const placed = withParams(tags);
    const own = placed.filter((it) => it.isInParam && it.param === name).map(({ tag }) => tag);
    for (const tag of own) this.readTag(tag, comment);
    for (const mention of unclear.filter(({ last }) => own.includes(last)))
      this.warnOf(slipInMention(mention), placeOfTag(comment, mention));

    // A constructor's comment has nothing else to constrain, but a function's may be about its result.
    const owner = compiler.constructorOf(doc.node)!;
    const statesResult = compiler.declaresFunction(owner) && compiler.hasWrittenType(owner);
    const returnsNothing = statesResult && compiler.valuesOf(compiler.typeOfDeclaration(owner)).length === 0;
    const hasNoResult = returnsNothing || compiler.modifiersOf(doc.node).length > 0;
    const isKnown = (param: string) => this.parameterNames(owner, comment).includes(param);
    const unclaimed = placed.filter(({ tag, param, isInParam }) =>
      isInParam ? tag.name !== "param" && !isKnown(param!) : hasNoResult || param === name,
    );
    for (const { tag, param, isInParam } of unclaimed) {
      if (doc.faultLevel !== "error" || this.scratchDoc([tag], comment).constraints.length === 0) continue;
      const isOnMember = isInParam && isKnown(param!.split(".")[0]!);
      if (isOnMember && !param!.startsWith(`${name}.`)) continue;
      this.ignore(`@${tag.name} ${isOnMember ? ON_MEMBER : ON_NO_PARAMETER}`, placeOfTag(comment, tag));
    }
    return own.length > 1;
  }

  readStray({ reason, ...comment }: StrayComment): void {
    const { constraints, flags, about, samples } = this.scratchDoc(this.parse(comment).tags, comment);
    // A validator acts on these three, and a lost `@writeOnly` would let a secret out.
    const decidesUse = about.readOnly || about.writeOnly || samples.default !== undefined;
    if (constraints.length + flags.size > 0 || decidesUse) this.ignore(WHY_IGNORED[reason], comment);
  }

  private parse(comment: Place): Comment {
    return parseComment(textAt(comment), (mention) => roleOf(mention, this.reading.extraTags ?? []));
  }

  /** The parameters inside `node` that `comment` may describe. */
  private parameterNames(node: Node, comment: Place): string[] {
    const described = this.compiler.declarationsIn(node).map(this.compiler.paramCommentOf);
    return described.flatMap((it) => (it?.comment.start === comment.start ? it.name : []));
  }

  /** What some tags would say, if they were read. */
  private scratchDoc(tags: readonly WrittenTag[], comment: Place): Doc {
    const reader = new DocReader(this.compiler, this.doc.node, "warning", this.reading);
    for (const tag of tags) reader.readTag(tag, comment);
    return reader.doc;
  }

  private readTag(tag: WrittenTag, comment: Place): void {
    const { doc } = this;
    const { name, text } = tag;
    if (!this.reading.validatorTags && VALIDATOR_TAGS.includes(name)) return;
    const place = placeOfTag(comment, tag);
    const reading: Reading = {
      doc,
      text,
      constrain: (keyword, value) => void doc.constraints.push({ keyword, value, place }),
      reject(expects, level) {
        const message = `@${name} needs ${expects}, but has ${text ? `"${firstLine(text)}"` : "none"}. Correct the tag.`;
        doc.problems.push({ level: level ?? doc.faultLevel, code: Code.tagValue, message, place });
      },
      isCode: (word) => this.isCode(word),
    };
    const rule = KEYWORDS.get(name);
    const reader = READERS.get(name);

    if (isPeerTag(name, text)) readPeerTag(doc, name, text, place);
    else if (reader) {
      reader(reading);
      const isBareRequired = name === "required" && isOn(text) && !text.startsWith("[");
      if (
        isBareRequired &&
        doc.faultLevel === "error" &&
        this.compiler.kindOfDeclaration(doc.node) !== "other"
      )
        this.ignore('@required does nothing on a type. Name the members, as in @required ["id"].', place);
    } else if (rule) {
      // A bare `@format` is Prettier's mark on a file.
      if (name === "format" && text === "") return;
      const value = constraintValue(rule, text);
      if (!rule.accepts(value)) return reading.reject(rule.expects);
      reading.constrain(name, value);
      this.warnOf(slipInValue(name, value), place);
    } else if (name.startsWith("x-") || this.reading.extraTags?.includes(name)) {
      const json = jsonIn(text);
      doc.about[name] = json !== undefined ? json : text || true;
    } else if (doc.faultLevel === "error") this.warnOf(slipInName(name, text), place);
  }

  /** A word that the type lists as one of its values is text, whatever else has that name. */
  private isCode(word: string): boolean {
    const { compiler, doc } = this;
    if (!looksLikeCode(word) && !compiler.namesOwnValue(word, doc.node)) return false;
    const values = compiler.unionMembers(compiler.typeOfDeclaration(doc.node)).map(compiler.shapeOf);
    return !values.some((shape) => shape.kind === "literal" && shape.value === word);
  }

  private warnOf(slip: Slip | undefined, place: Place): void {
    if (slip && this.doc.faultLevel === "error") this.doc.problems.push(warningOfSlip(slip, place));
  }

  private ignore(message: string, place: Place): void {
    this.doc.problems.push({ level: "warning", code: Code.tagIgnored, message, place });
  }
}
