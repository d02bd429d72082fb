import type { NativeCodec } from "./convert/natives.js";
import { OncePerCheck } from "./once.js";
import type { BuildOptions, Codec, Matcher, ValidatorOptions } from "./options.js";
import { type BuiltInFormats, type Format, formatFinder } from "./strings/formats.js";
import { nativeMatcher, stateless } from "./strings/patterns.js";

/** The large parts of a vocabulary, which a bundle holds only if a call needs them. */
export interface VocabularyParts {
  re2Matcher?: (pattern: string) => Matcher;
  standardFormats?: BuiltInFormats;
  idnFormats?: BuiltInFormats;
  decoding?: { nativeCodecs: Record<string, NativeCodec> };
}

/** Tells the values that a codec decodes to from all others. The build writes one for each codec. */
export type Ownership = (value: unknown) => boolean;

/** What the options make of a schema's patterns, formats and marks. */
export interface Vocabulary {
  matcher(pattern: string): Matcher;
  /** `undefined` for a format that is not checked. */
  format(name: string): Format | undefined;
  native(name: string): NativeCodec;
  codecs: (Codec & { owns: Ownership })[];
  once: OncePerCheck;
}

/** Without `decode` a mark means nothing. */
const NO_CODEC = { test: () => true, owns: () => false } as unknown as NativeCodec;

export function createVocabulary(
  { formats, regex, codecs = [] }: ValidatorOptions & BuildOptions,
  parts: VocabularyParts,
  ownerships: Ownership[] = [],
): Vocabulary {
  const engine = regex === "re2" ? parts.re2Matcher! : typeof regex === "function" ? regex : nativeMatcher;
  const matchers = new Map<string, Matcher>();
  const once = new OncePerCheck();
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
    format: formatFinder(formats, (name) => parts.standardFormats?.(name) ?? parts.idnFormats?.(name), once),
    native: (name) => parts.decoding?.nativeCodecs[name] ?? NO_CODEC,
    codecs: codecs.map((codec, at) => ({
      decode: (wire) => codec.decode(wire),
      encode: once.wrap((value) => codec.encode(value)),
      owns: ownerships[at]!,
    })),
    once,
  };
}
