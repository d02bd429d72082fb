import { type BuiltInFormats, type Format, formatFinder } from "./strings/formats.js";
import type { Matcher, ValidatorOptions } from "./options.js";
import { nativeMatcher, stateless } from "./strings/patterns.js";

/** What a JSON value must be like for a `Date`, a `bigint` or the like to be made of it. */
export interface NativeCheck {
  test(value: unknown): boolean;
  message(value: unknown): string;
}

/** The large parts of a vocabulary, which a bundle holds only if a call needs them. */
export interface VocabularyParts {
  re2Matcher?: (pattern: string) => Matcher;
  standardFormats?: BuiltInFormats;
  idnFormats?: BuiltInFormats;
  decoding?: { checkOf(native: string): NativeCheck };
}

/** What the options make of a schema's patterns and formats. */
export interface Vocabulary {
  matcher(pattern: string): Matcher;
  /** `undefined` for a format that is not checked. */
  format(name: string): Format | undefined;
  native(name: string): NativeCheck;
}

export function createVocabulary({ formats, regex }: ValidatorOptions, parts: VocabularyParts): Vocabulary {
  const engine = regex === "re2" ? parts.re2Matcher! : typeof regex === "function" ? regex : nativeMatcher;
  const matchers = new Map<string, Matcher>();
  return {
    matcher(pattern) {
      let matcher = matchers.get(pattern);
      if (matcher) return matcher;
      matcher = engine(pattern);
      if (typeof matcher?.test !== "function")
        throw new TypeError('the option "regex" must give an object with a test method');
      matchers.set(pattern, (matcher = matcher instanceof RegExp ? stateless(matcher) : matcher));
      return matcher;
    },
    format: formatFinder(formats, (name) => parts.standardFormats?.(name) ?? parts.idnFormats?.(name)),
    native: (name) => parts.decoding?.checkOf(name) ?? { test: () => true, message: String },
  };
}
