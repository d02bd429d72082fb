// Patterns as finite automata, which can be searched for a string that matches some and fails others.
import { CharSet, type Concatenation, type Element, JS, NFA, type NoParent, TooManyNodesError } from "refa";
import { nativeMatcher } from "../../../runtime/validate/strings/patterns.js";
import { memoize } from "../../memoize.js";

export const LAST_CODE_POINT = 0x10ffff;
/** Two more characters, which `^` and `$` consume. A text is read with any number of them at its ends. */
export const START: number = LAST_CODE_POINT + 1;
export const END: number = LAST_CODE_POINT + 2;

/** The strings that every automaton accepts, or rejects where it `isNegated`. */
export type Language = readonly { automaton: NFA; isNegated: boolean }[];

/** A language with at most the strings of a pattern, and one with at least those. Mostly they are equal. */
export interface Bounds {
  some: Language;
  all: Language;
}

type Elements = readonly NoParent<Element>[];

const MAX_STATES = 5000;
const OPTIONS = { maxCharacter: END };
const SURROGATES = { min: 0xd800, max: 0xdfff };

export const UNKNOWN_LANGUAGE: Bounds = {
  some: [{ automaton: NFA.empty(OPTIONS), isNegated: false }],
  all: [],
};

export function languageOfWords(words: readonly string[]): Language {
  const codePoints = words.map((word) => [...word].map((character) => character.codePointAt(0)!));
  return [{ automaton: NFA.fromWords(codePoints, OPTIONS, NFA.nodeFactory), isNegated: false }];
}

export const boundsOf: (pattern: string) => Bounds = memoize((pattern) => {
  const { source, flags, unicode } = nativeMatcher(pattern) as RegExp;
  // refa does not know modifiers, as in `(?i:a)`.
  if (/\(\?[ims-]/.test(source)) return UNKNOWN_LANGUAGE;
  try {
    const { expression } = JS.Parser.fromLiteral({ source: withoutProperties(source), flags }).parse({
      backreferences: "unknown",
      maxBackreferenceWords: 0,
      simplify: false,
    });
    const parts = splitLookaheads(expression.alternatives);
    const bound = (isUpper: boolean) =>
      parts.map(({ alternatives, isNegated }) => ({
        automaton: automatonOf(alternatives, isUpper !== isNegated, unicode),
        isNegated,
      }));
    return { some: bound(false), all: bound(true) };
  } catch (error) {
    if (error instanceof TooManyNodesError || error instanceof SyntaxError) return UNKNOWN_LANGUAGE;
    throw error;
  }
});

/** `^(?=a)(?!b)c` is three patterns: `^a` and `^c` must match, and `^b` must not. */
function splitLookaheads(alternatives: NoParent<Concatenation>[]) {
  const [first, ...rest] = alternatives.length === 1 ? alternatives[0]!.elements : [];
  if (!first || anchorOf(first) !== START) return [{ alternatives, isNegated: false }];
  const parts = [];
  for (let next = rest[0]; next?.type === "Assertion" && next.kind === "ahead"; next = rest[0]) {
    const inner: NoParent<Element> = { type: "Alternation", alternatives: next.alternatives };
    parts.push({ alternatives: [sequence([first, inner])], isNegated: next.negate });
    rest.shift();
  }
  return [...parts, { alternatives: [sequence([first, ...rest])], isNegated: false }];
}

/** What an automaton cannot say, such as a backreference, matches always if `isUpper`, and otherwise never. */
function automatonOf(alternatives: NoParent<Concatenation>[], isUpper: boolean, isUnicode: boolean): NFA {
  const oneOf = (characters: CharSet): NoParent<Element> => ({ type: "CharacterClass", characters });
  const anyText: NoParent<Element> = {
    type: "Quantifier",
    alternatives: [sequence([oneOf(CharSet.all(END))])],
    min: 0,
    max: Infinity,
    lazy: false,
  };
  const never = oneOf(CharSet.empty(END));

  const convertAll = (all: NoParent<Concatenation>[]) =>
    all.map(({ elements }) => sequence(elements.flatMap(convert)));
  function convert(element: NoParent<Element>): Elements {
    switch (element.type) {
      case "CharacterClass": {
        const characters = element.characters.resize(END);
        // Without the `u` flag, a class that has surrogates can match half of a character.
        if (isUnicode || characters.isDisjointWith(SURROGATES)) return [oneOf(characters)];
        if (!isUpper) return [oneOf(characters.without(SURROGATES))];
        const widened = oneOf(characters.union([{ min: 0x10000, max: LAST_CODE_POINT }]));
        return [{ ...anyText, alternatives: [sequence([widened])], max: 1 } as NoParent<Element>];
      }
      case "Assertion": {
        const anchor = anchorOf(element);
        if (anchor) return [oneOf(CharSet.fromCharacter(END, anchor))];
        return isUpper ? [] : [never];
      }
      case "Unknown":
        return [isUpper ? anyText : never];
      default:
        return [{ ...element, alternatives: convertAll(element.alternatives) }];
    }
  }

  const whole = sequence([anyText, { type: "Alternation", alternatives: convertAll(alternatives) }, anyText]);
  return NFA.fromRegex(whole, OPTIONS, {}, new NFA.LimitedNodeFactory(MAX_STATES));
}

function sequence(elements: Elements): NoParent<Concatenation> {
  return { type: "Concatenation", elements: [...elements] };
}

/** refa parses `^` as "not after any character", and `$` as "not before any". */
function anchorOf(element: NoParent<Element>): number | undefined {
  if (element.type !== "Assertion" || !element.negate || element.alternatives.length !== 1) return undefined;
  const [only, more] = element.alternatives[0]!.elements;
  if (more || only?.type !== "CharacterClass" || !only.characters.isAll) return undefined;
  return element.kind === "behind" ? START : END;
}

/** Spells out `\p{…}` as this runtime reads it. refa's own tables may be of another version of Unicode. */
function withoutProperties(source: string): string {
  return source.replace(/\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]/gs, (token) => {
    if (token.startsWith("["))
      return token.replace(/\\[pP]\{[^}]*\}|\\./gs, (it) => (it.length > 2 ? rangesOf(it) : it));
    return token.length > 2 ? `[${rangesOf(token)}]` : token;
  });
}

const rangesOf = memoize((property: string): string => {
  const regExp = new RegExp(property, "u");
  const has = (codePoint: number) =>
    codePoint <= LAST_CODE_POINT && regExp.test(String.fromCodePoint(codePoint));
  let ranges = "";
  for (let codePoint = 0; codePoint <= LAST_CODE_POINT; codePoint++) {
    if (!has(codePoint)) continue;
    const first = codePoint;
    while (has(codePoint + 1)) codePoint++;
    ranges += `\\u{${first.toString(16)}}-\\u{${codePoint.toString(16)}}`;
  }
  return ranges;
});
