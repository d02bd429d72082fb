import type { Options } from "../index.js";
import { isSchemaObject } from "../schema/schema.js";

export type Draft = "draft-04" | "draft-06" | "draft-07" | "draft-2019-09" | "draft-2020-12";

/** Tells the strings of a format from all others. */
export type FormatTest = RegExp | ((text: string) => boolean);

export interface CustomFormat {
  validate: FormatTest;
  /** What is wrong, as in "must look like ABC-123". A function is given the string that failed. */
  message?: string | ((text: string) => string);
}

/** A pattern that is ready to run. A `RegExp` is one. */
export interface Matcher {
  test(text: string): boolean;
}

/** Gives the schema at a URI, or `undefined` if it knows of none. */
export type Loader<Loaded = object | boolean | undefined> = (
  uri: string,
  /** The reference as it is written, and the URI by which the document that holds it was loaded. */
  from: { reference: string; document: string },
) => Loaded;

export interface ValidationEvent {
  /** `"reference"` when one is followed. Otherwise, whether the value fitted a branch. */
  type: "reference" | "match" | "mismatch";
  keyword: "$ref" | "allOf" | "anyOf" | "oneOf" | "if" | "then" | "else";
  value: unknown;
  /** Where the value is. */
  pointer: string;
  /** Where the branch is, or where the reference leads. */
  schemaPointer: string;
}

/** One fault, as the option `messages` gets it. */
export interface ValidationFault {
  /** The keyword that was not met. It is `"rule"` for a rule, and `"decode"` for what cannot be decoded. */
  keyword: string;
  /** The keyword's value, such as the 3 of `minLength: 3`, or the name of the rule. */
  expected: unknown;
  /** Where the value is. For a member that is missing, where its object is. */
  path: readonly (string | number)[];
  /** The member that is missing, or that is there and must not be. */
  member?: string;
  /** Our own wording. */
  reason: string;
}

/** Gives `true`, or says what is wrong. The build checks that it can take the values that its `@rule` is on. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the build can see which type has the tag
export type Rule = (value: any, parent: any) => boolean | string;

/** The way between a value and the JSON that stands for it. */
export interface Codec<Value = unknown, Wire = unknown> {
  /** What it throws is reported as a fault of the data. */
  decode(wire: Wire): Value;
  encode(value: Value): Wire;
}

export interface ValidatorOptions {
  /** The dialect of a schema that has no `$schema`. Default: the one that its keywords show, or `"draft-07"`. */
  draft?: Draft | "openapi-3.0" | "openapi-3.1";
  /** Stop at the first fault. */
  failEarly?: boolean;
  /** Take what forms, queries and the environment give: text for other types, a blank for a missing member, and so on. */
  lenient?: boolean;
  /** Fill in the `default` of each missing member. */
  defaults?: boolean;
  /** Drop a null from an optional member that does not allow it. */
  nullAsAbsent?: boolean;
  /** Drop the members that are not declared. */
  strip?: boolean;
  /** Words or translates a fault. `undefined` keeps our wording. */
  messages?: (fault: ValidationFault) => string | undefined;
  /** `"write"` rejects `readOnly` members, and `"read"` rejects `writeOnly` ones. */
  context?: "read" | "write";
  /** Formats to add or replace, by name. `false` turns off one format, or all of them. */
  formats?: boolean | Record<string, FormatTest | CustomFormat | false>;
  /** `"re2"` matches patterns in linear time. A function brings another engine. */
  regex?: "native" | "re2" | ((pattern: string) => Matcher);
  /** `false` leaves the Standard JSON Schema converter out of a bundle, and `"all"` adds the targets beyond the drafts and OpenAPI. */
  jsonSchema?: boolean | "all";
  /** Is told of each reference that is followed and each branch that is tried. */
  listener?: (event: ValidationEvent) => void;
  /** Schemas that may be referred to, by URI. */
  schemas?: Record<string, object | boolean>;
  /** The URI of the schema itself, against which its references are resolved. */
  baseUri?: string;
  /** Is asked, once for each, for the documents that `schemas` lacks. */
  load?: Loader;
}

/** The options that the build reads, which only `validatorOf` has. */
export interface BuildOptions {
  decode?: boolean;
  additionalProperties?: boolean;
  codecs?: readonly Codec[];
  rules?: Record<string, Rule>;
  warnings?: Options["warnings"];
}

const FLAG = ["boolean"];

/** The `typeof`s, or the quoted strings, that each option takes. */
const ALLOWED: Record<keyof (ValidatorOptions & BuildOptions), string[]> = {
  draft: [
    ...['"draft-04"', '"draft-06"', '"draft-07"', '"draft-2019-09"', '"draft-2020-12"'],
    ...['"openapi-3.0"', '"openapi-3.1"'],
  ],
  failEarly: FLAG,
  lenient: FLAG,
  defaults: FLAG,
  nullAsAbsent: FLAG,
  strip: FLAG,
  messages: ["function"],
  codecs: ["array"],
  rules: ["object"],
  context: ['"read"', '"write"'],
  formats: ["boolean", "object"],
  regex: ['"native"', '"re2"', "function"],
  jsonSchema: ["boolean", '"all"'],
  decode: FLAG,
  additionalProperties: FLAG,
  warnings: ["string", "object"],
  listener: ["function"],
  schemas: ["object"],
  baseUri: ["string"],
  load: ["function"],
};

/** A misspelt option would otherwise leave data less checked than its author believes. */
export function checkOptions(options: unknown): void {
  if (!isSchemaObject(options)) throw new TypeError("The options of a validator must be an object.");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(ALLOWED, name))
      throw new TypeError(`Unknown option "${name}". A validator takes ${Object.keys(ALLOWED).join(", ")}.`);
    const allowed = ALLOWED[name as keyof ValidatorOptions];
    const kind = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    const given = kind === "string" ? JSON.stringify(value) : kind;
    if (value !== undefined && !allowed.includes(kind) && !allowed.includes(given))
      throw new TypeError(`The option "${name}" takes ${allowed.join(" | ")}, not ${given}.`);
  }
}
